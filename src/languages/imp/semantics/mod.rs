//! IMP's semantics as judgments. This folder is trusted, and nothing else in the language is.
//!
//! Each `check` is the file of the same name in `spec/rules/imp`, with an arm for each rule.

pub(crate) mod allocation;
mod big_step;
mod claim;
mod divergence;
mod expressions;
#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
pub(crate) mod machine;
mod small_step;
#[cfg(test)]
mod tests;

pub use big_step::{Exec, ExecRule};
pub use claim::Claim;
pub use divergence::{Diverges, DivergesRule};
pub use expressions::{EvalA, EvalARule, EvalB, EvalBRule};
pub(crate) use expressions::{has_no_value, test_is, value_of};
pub(crate) use flow::{Compare, FlowGraph, evaluate, link_test};
pub use small_step::{Config, ReduceRule};
