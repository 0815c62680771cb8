//! Derivations as files, in a text format for people and a JSON format for programs.
//!
//! Both carry their version, their language and their number domain. Reading does not
//! check: it gives a derivation for the kernel.
//!
//! ```
//! use juicio::imp::{self, Claim, Engine};
//! use juicio::{Budget, Numbers, State, stored};
//!
//! let program = imp::parse("while true do skip end")?;
//! let proof = Engine::BigStep.derive(&program, &State::new(), Numbers::Nat, Budget::default())?;
//! let mut text = Vec::new();
//! stored::write_text(&proof, proof.numbers(), &mut text)?;
//!
//! let read = stored::read::<Claim>(std::str::from_utf8(&text)?)?;
//! assert_eq!(read.derivation.check(read.numbers)?.conclusion(), proof.conclusion());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod json_format;
#[cfg(test)]
pub(crate) mod mutants;
mod text_reader;
mod text_writer;

pub use json_format::write_json;
pub use text_writer::write_text;

use crate::base::{InputError, Numbers, Var, quoted};
use crate::kernel::{Derivation, NodeId};
pub use crate::language::Storable;

/// The newest version of both formats.
const VERSION: u64 = 1;

/// A derivation read from a file, not yet checked.
#[non_exhaustive]
pub struct Stored<S> {
    /// The derivation.
    pub derivation: Derivation<S>,
    /// The domain that the file says it holds in.
    pub numbers: Numbers,
    lines: Vec<usize>,
}

impl<S> Stored<S> {
    /// For the text format, the line of each node, counted from 1.
    pub fn lines(&self) -> impl Fn(NodeId) -> Option<usize> + use<S> {
        let lines = self.lines.clone();
        move |node| lines.get(node.index()).copied()
    }
}

/// The language that a derivation in either format says it is of.
pub fn language(text: &str) -> Result<String, InputError> {
    let header = if is_json(text) { json_format::header(text) } else { text_reader::header(text) };
    Ok(header?.language)
}

/// Reads a derivation in either format.
pub fn read<S: Storable>(text: &str) -> Result<Stored<S>, InputError> {
    if is_json(text) { json_format::read(text) } else { text_reader::read(text) }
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
