//! Derivations as files, in a text format for people and a JSON format for programs.
//!
//! Both carry their version, their language and their number domain. Reading does not
//! check: it gives a derivation for the kernel.
//!
//! ```
//! use juicio::imp::{self, Case, Claim, Engine};
//! use juicio::{Budget, Numbers, State, stored};
//!
//! let case = Case::new(imp::parse("while true do skip end")?, State::new(), Numbers::Nat);
//! let proof = Engine::BigStep.derive(&case, Budget::default())?;
//! let mut text = Vec::new();
//! stored::write_text(&proof, proof.numbers(), &mut text)?;
//!
//! let read = stored::read::<Claim>(std::str::from_utf8(&text)?)?;
//! assert_eq!(read.derivation.check(read.numbers)?.conclusion(), proof.conclusion());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json_format;
mod line;
#[cfg(test)]
mod mutants;
mod outline;
mod sketch;
mod spelling;
mod text_reader;
mod text_writer;

pub use json_format::write_json;
pub(crate) use line::statement;
#[cfg(test)]
pub(crate) use mutants::Mutator;
pub(crate) use sketch::{HOLE, Sketch};
pub use text_writer::write_text;
pub(crate) use text_writer::{blackboard_text, goal_text};

use crate::base::{InputError, Numbers, Var, quoted};
pub use crate::kernel::Storable;
use crate::kernel::{Derivation, NodeId};

/// The newest version of both formats.
const VERSION: u64 = 1;

/// A derivation read from a file, not yet checked.
#[derive(Debug)]
#[non_exhaustive]
pub struct Stored<S> {
    /// The derivation.
    pub derivation: Derivation<S>,
    /// The domain that the file says it holds in.
    pub numbers: Numbers,
    lines: Vec<usize>,
}

impl<S> Stored<S> {
    /// For the text format, the line that a node is on, counted from 1.
    pub fn line(&self, node: NodeId) -> Option<usize> {
        self.lines.get(node.index()).copied()
    }

    fn try_map<T>(self, convert: impl Fn(S) -> Option<T>) -> Result<Stored<T>, InputError> {
        let Stored { derivation, numbers, lines } = self;
        let vague = |node: NodeId| {
            InputError::new(format!("the statement on line {} has a `?`", lines[node.index()]))
        };
        let derivation =
            derivation.try_map(|node, claim| convert(claim).ok_or_else(|| vague(node)))?;
        Ok(Stored { derivation, numbers, lines })
    }
}

/// The language that a derivation in either format says it is of.
pub fn language(text: &str) -> Result<String, InputError> {
    let header = if is_json(text) { json_format::header(text) } else { text_reader::header(text) };
    Ok(header?.language)
}

/// Reads a derivation in either format. A `?` may stand for a rule, which the kernel will refuse,
/// but not for part of a statement.
pub fn read<S: Storable>(text: &str) -> Result<Stored<S>, InputError> {
    read_sketch(text)?
        .try_map(|sketch| if let Sketch::Stated(claim) = sketch { Some(claim) } else { None })
}

/// Reads a derivation that may have holes.
pub(crate) fn read_sketch<S: Storable>(text: &str) -> Result<Stored<Sketch<S>>, InputError> {
    match is_json(text) {
        true => json_format::read(text)?.try_map(|claim| Some(Sketch::Stated(claim))),
        false => text_reader::read(text),
    }
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

struct Header {
    language: String,
    numbers: Numbers,
}

impl Header {
    fn numbers_for<S: Storable>(&self) -> Result<Numbers, InputError> {
        if self.language == S::LANGUAGE {
            return match S::ONLY_NUMBERS {
                Some(only) if only != self.numbers => {
                    Err(InputError::new(format!("the numbers of `{}` are `{only}`", S::LANGUAGE)))
                }
                _ => Ok(self.numbers),
            };
        }
        let found = quoted(&self.language);
        Err(InputError::new(format!("this derivation is of {found}, not of `{}`", S::LANGUAGE)))
    }
}

/// Any name is kept: it is for the kernel to say that there is no such rule.
fn rule_name(name: &str) -> &'static str {
    Var::new(name).name()
}
