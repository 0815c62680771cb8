//! The syntax trees of Peal and of its intermediate code, and their text and JSON.

mod data;
pub(crate) mod il;
mod json;
mod lexicon;
mod parser;
mod precedence;
mod printer;
mod tree;
mod types;

pub use data::{Arithmetic, DataType, Datum, Relation};
pub(crate) use lexicon::{LEXICON, MAX_SIZE};
pub(crate) use parser::{Positions, parse_with_positions};
pub use tree::{Connective, Form, Operator, Phrase};
pub use types::Type;
