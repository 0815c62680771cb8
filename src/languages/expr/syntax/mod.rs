//! Syntax trees, and their text and JSON forms.

mod notation;
mod tree;

pub(crate) use notation::LEXICON;
pub use tree::{Expr, Instr, Operator, Sign};
