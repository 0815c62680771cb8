//! Hoare logic's rules, and all that decides whether a triple is proved. This folder is trusted.
//!
//! It starts no process and tries no random states. A [`Backend`] does both for it.

mod answer;
mod assertion;
mod audit;
mod claim;
mod implication;
mod judgment;
mod like_terms;
mod smt;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Solver, Verdict};
pub(crate) use assertion::{TRIAL_BUDGET, total};
pub(crate) use audit::{Auditor, Backend, Obligation};
pub use claim::Claim;
pub use implication::Implication;
pub(crate) use implication::{FULL_EFFORT, values};
pub use judgment::TripleRule;
pub(crate) use like_terms::collected;
