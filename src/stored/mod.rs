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

mod file;
mod json_format;
mod line;
#[cfg(test)]
mod mutants;
mod outline;
mod sketch;
mod spelling;
mod text_reader;
mod text_writer;

use std::any::Any;
use std::io::{self, Write};

pub use file::Stored;
pub(crate) use json_format::write as write_any_json;
pub(crate) use line::statement;
#[cfg(test)]
pub(crate) use mutants::Mutator;
pub(crate) use sketch::{HOLE, Sketch};
pub(crate) use text_writer::{blackboard_text, goal_text, write as write_any_text};

use crate::base::{InputError, Numbers, bail};
pub use crate::kernel::calculus::Storable;
use crate::kernel::{Calculus, Derivation};

/// Writes a derivation in the text format. Every premise must be a node of it.
pub fn write_text<S: Storable>(
    derivation: &Derivation<S>,
    numbers: Numbers,
    out: &mut impl Write,
) -> io::Result<()> {
    write_any_text(derivation, numbers, out)
}

/// Writes a derivation in the JSON format, a node a line.
pub fn write_json<S: Storable>(
    derivation: &Derivation<S>,
    numbers: Numbers,
    out: &mut impl Write,
) -> io::Result<()> {
    write_any_json(derivation, numbers, out)
}

/// The language that a derivation in either format says it is of.
pub fn language(text: &str) -> Result<String, InputError> {
    let header = if is_json(text) { json_format::header(text) } else { text_reader::header(text) };
    Ok(header?.language)
}

/// Reads a derivation in either format. A `?` may stand for a rule, which the kernel will refuse,
/// but not for part of a statement.
pub fn read<S: Storable>(text: &str) -> Result<Stored<S>, InputError> {
    let Stored { derivation, numbers, lines } = read_stated(S::CALCULUS, text)?;
    let typed = |sketch| match sketch {
        Sketch::Stated(claim) => *(claim as Box<dyn Any>).downcast().expect("a claim of `S`"),
        Sketch::Vague(_) => unreachable!("every statement is whole"),
    };
    Ok(Stored { derivation: derivation.map(typed), numbers, lines })
}

/// Reads a derivation in which every statement is whole.
fn read_stated(calculus: &Calculus, text: &str) -> Result<Stored<Sketch>, InputError> {
    let stored = read_sketch(calculus, text)?;
    let vague = stored.derivation.nodes().find(|(_, node)| node.conclusion.stated().is_none());
    match vague.map(|(id, _)| stored.lines[id.index()]) {
        Some(line) => bail!("the statement on line {line} has a `?`"),
        None => Ok(stored),
    }
}

/// Reads a derivation that may have holes.
pub(crate) fn read_sketch(calculus: &Calculus, text: &str) -> Result<Stored<Sketch>, InputError> {
    match is_json(text) {
        true => json_format::read(calculus, text),
        false => text_reader::read(calculus, text),
    }
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}
