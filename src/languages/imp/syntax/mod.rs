//! The syntax trees of IMP and of its stack code, and their text and JSON.

mod code;
pub(crate) mod command;
pub(crate) mod dialect;
mod json;
mod lexicon;
mod listing;
pub(crate) mod parser;
mod printer;
mod substitution;
#[cfg(test)]
mod tests;
mod tree;

pub use code::{Code, Instr};
pub(crate) use code::{ahead, behind};
pub(crate) use command::{Command, Shape, translated};
pub(crate) use json::flat_sequence;
pub(crate) use lexicon::LEXICON;
pub(crate) use parser::{loop_body, parse_in, read, statement_around};
pub use parser::{parse, parse_with};
pub(crate) use printer::{display, lay_out, lay_out_body};
pub use tree::{Aexp, Bexp, Com};
