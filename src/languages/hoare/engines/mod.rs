//! The prover: it builds derivations, runs solvers, and looks for runs that refute a triple.

mod inference;
mod producer;
mod prover;
mod report;
mod report_text;
mod runs;
mod translation;

pub use producer::Purpose;
pub use prover::Prover;
pub use report::{Condition, Report};
pub use runs::Witness;
pub(crate) use runs::search;
