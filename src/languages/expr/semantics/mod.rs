//! The rules of `spec/rules/expr.rules`. This is the trusted part of the language.

mod claim;
mod evaluation;

pub use claim::Claim;
pub(crate) use evaluation::lookup;
pub use evaluation::{Evaluates, EvaluatesRule};
