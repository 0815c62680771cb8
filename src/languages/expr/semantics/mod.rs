//! The rules. This is the trusted part of the language.

mod judgment;

pub(crate) use judgment::lookup;
pub use judgment::{Claim, Evaluates, EvaluatesRule, Sign};
