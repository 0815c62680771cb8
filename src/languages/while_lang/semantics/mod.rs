//! WHILE's semantics as judgments. This folder is trusted, and nothing else in the language is.
//!
//! Each `check` is a judgment of `spec/rules/while`, with an arm for each rule.

pub(crate) mod am;
mod claim;
mod declarations;
mod divergence;
mod environment;
#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod goal;
mod natural;
mod notation;
mod recurrence;
mod store;
mod structural;
mod stuck;
#[cfg(test)]
mod tests;
#[deny(clippy::wildcard_enum_match_arm)]
mod unfolding;

pub use claim::Claim;
pub use declarations::{Declares, DeclaresRule};
pub use divergence::{Diverges, DivergesRule, ScopedDivergesRule};
pub use environment::Environment;
pub(crate) use flow::FlowGraph;
pub(crate) use goal::Goal;
pub use natural::{Natural, NaturalRule, ScopedRule};
pub use recurrence::Resolved;
pub(crate) use recurrence::with_snapshot;
pub use store::Store;
pub use structural::{Config, StructuralRule};
