//! The rules. This is the trusted part of the language.

mod claim;
pub(crate) mod machine;
pub(crate) mod natural;
pub(crate) mod recurrence;
#[cfg(test)]
mod tests;
pub(crate) mod translation;
mod value;
mod value_terms;

pub use claim::Claim;
pub(crate) use value::{Activation, equal_within};
pub use value::{Binding, Closure, Env, Value};
