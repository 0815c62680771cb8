//! The languages that cases are exported to, and what each can take.

use crate::corpus::features::Survey;
use crate::languages::interface::Language;
use crate::{Var, imp, miniml, while_lang};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Target {
    C,
    Rust,
    Java,
    Javascript,
    Python,
    Wat,
    Ocaml,
}

/// Why a case is left out.
pub(super) type Unfit = &'static str;

const TOO_WIDE: Unfit = "a number is not known to fit the target's integers";
const STUCK: Unfit = "it gets stuck, which targets treat differently";
const MAY_DROP_THE_LOOP: Unfit = "it diverges, and the target does not promise to keep the loop";
pub(super) const TOO_LARGE: Unfit = "it is larger or deeper than some compilers allow";

impl Target {
    pub(super) fn extension(self) -> &'static str {
        ["c", "rs", "java", "js", "py", "wat", "ml"][self as usize]
    }

    /// The bits of its integers, unless they are unbounded.
    pub(super) fn width(self) -> Option<u32> {
        match self {
            Target::C | Target::Rust | Target::Java | Target::Wat => Some(64),
            Target::Ocaml => Some(63),
            Target::Javascript | Target::Python => None,
        }
    }

    /// C may assume that a loop ends, and OCaml's endless recursion may run out of stack.
    fn keeps_loops(self) -> bool {
        !matches!(self, Target::C | Target::Ocaml)
    }

    /// The languages that it takes, the usual one first.
    pub(crate) fn languages(self) -> Vec<&'static Language> {
        match self {
            Target::Ocaml => vec![&miniml::LANGUAGE],
            _ => vec![&imp::LANGUAGE, &while_lang::LANGUAGE],
        }
    }

    pub(super) fn admits(self, survey: &Survey) -> Result<(), Unfit> {
        let has = |word| survey.outcome.has(word);
        match self.width() {
            _ if has("unknown") => Err("its outcome is unknown"),
            _ if has("stuck") => Err(STUCK),
            _ if has("diverges") && !self.keeps_loops() => Err(MAY_DROP_THE_LOOP),
            Some(width) if survey.extent.bits > width => Err(TOO_WIDE),
            _ => Ok(()),
        }
    }
}

/// The start of a user's name, with `_` for whatever is not an ASCII letter or digit.
pub(super) fn ascii_letters(name: &str, most: usize) -> String {
    name.chars().take(most).map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect()
}

/// The name of the variable at this position. The position keeps it apart from every other, and
/// from every word of the target.
pub(super) fn identifier(position: usize, name: Var) -> String {
    format!("v{position}_{}", ascii_letters(name.name(), 20))
}
