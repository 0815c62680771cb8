//! Syntax trees, and their text and JSON forms.

mod annotated;
mod assertion;
mod notation;
mod parser;

pub use annotated::Annotated;
pub(crate) use annotated::{Position, address};
pub use assertion::Assertion;
pub(crate) use assertion::{TRIAL_BUDGET, implies, total};
pub(crate) use notation::{Precedence, written};
pub use parser::parse;
pub(crate) use parser::{LEXICON, read};
