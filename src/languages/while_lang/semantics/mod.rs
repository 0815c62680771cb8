//! WHILE's semantics as judgments. This folder is trusted, and nothing else in the language is.
//!
//! Each `check` is a judgment of `spec/rules/while`, with an arm for each rule.

pub(crate) mod am;
mod claim;
mod declarations;
mod divergence;
mod environment;
mod flow;
mod natural;
mod notation;
mod recurrence;
mod store;
mod structural;
mod stuck;
#[cfg(test)]
mod tests;
mod unfolding;

pub use claim::Claim;
pub use declarations::{Declares, DeclaresRule};
pub use divergence::{Diverges, DivergesRule, ScopedDivergesRule};
pub use environment::Environment;
pub(crate) use flow::FlowGraph;
pub use natural::{Natural, NaturalRule, ScopedRule};
pub use recurrence::Resolved;
pub(crate) use recurrence::with_snapshot;
pub use store::Store;
pub use structural::{Config, StructuralRule};
