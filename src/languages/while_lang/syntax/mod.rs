//! The syntax trees of WHILE and of AM's code, and their text and JSON.

pub(crate) mod am;
mod json;
mod lexicon;
mod parser;
mod printer;
mod tree;

pub(crate) use lexicon::LEXICON;
pub(crate) use parser::read;
pub use parser::{parse, parse_with};
pub use tree::{Block, Declaration, Procedure, Stm};
