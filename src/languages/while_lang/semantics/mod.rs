//! WHILE's semantics as judgments. This is the trusted part: each `check` is a judgment of
//! `spec/rules/while`, an arm a rule, and calls no producer.

pub(crate) mod am;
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

pub use declarations::{Declares, DeclaresRule};
pub use divergence::{Diverges, DivergesRule, ScopedDivergesRule};
pub(crate) use environment::Binding;
pub use environment::Environment;
pub(crate) use flow::FlowGraph;
pub use natural::{Natural, NaturalRule, ScopedRule};
pub use recurrence::Resolved;
pub(crate) use recurrence::with_snapshot;
pub use store::Store;
pub use structural::{Config, StructuralRule};
