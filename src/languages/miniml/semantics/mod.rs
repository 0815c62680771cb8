//! The rules of Mini-ML. This folder is trusted, and nothing else in the language is.
//!
//! The engines share three things with the rules, all in `value`: looking up a variable, applying
//! an operator, and building the environment of a call.

mod claim;
pub(super) mod machine;
pub(super) mod natural;
pub(super) mod recurrence;
#[cfg(test)]
mod tests;
pub(super) mod translation;
mod value;
mod value_terms;

pub use claim::Claim;
pub(crate) use value::{Activation, equal_within};
pub use value::{Binding, Closure, Env, Value};
