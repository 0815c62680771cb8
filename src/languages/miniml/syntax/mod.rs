//! Mini-ML's expressions and machine code, and their text and JSON forms.

mod code;
mod dialect;
mod json;
mod level;
mod lexicon;
mod listing;
mod operator;
mod parser;
mod printer;
#[cfg(test)]
mod tests;
mod tree;

pub use code::{BigSecd, Code, Instr, Machine, Secd};
pub use level::Level;
pub(crate) use level::{Binder, Sealed, ValueSyntax};
pub(crate) use lexicon::LEXICON;
pub use listing::listing;
pub(crate) use listing::parse_code_in;
pub use operator::Operator;
pub use parser::parse;
pub(crate) use parser::parse_in;
pub(crate) use tree::Syntax;
pub use tree::{Expr, Named, Nameless, Source};
