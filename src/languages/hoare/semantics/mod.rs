//! The rules. This is the trusted part of the language.

mod audit;
mod implication;
mod judgment;
mod like_terms;
mod prover;
mod smt;
#[cfg(test)]
mod tests;

pub(crate) use audit::{Auditor, Obligation};
pub(crate) use implication::values;
pub use implication::{Answer, Implication};
pub use judgment::{Triple, TripleRule};
pub(crate) use like_terms::collected;
pub use prover::Prover;
pub use smt::Solver;
