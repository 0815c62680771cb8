//! Triples and their assertions, with their text and JSON forms.

mod annotated;
mod notation;
mod parser;
mod triple;

pub use annotated::Annotated;
pub(crate) use annotated::{Position, address};
pub(crate) use notation::{LEXICON, Precedence, written};
pub use parser::parse;
pub(crate) use parser::read;
pub(crate) use triple::implies;
pub use triple::{Assertion, Triple};
