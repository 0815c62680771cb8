//! Posing a problem, and settling it with a proof or a state.

mod problem;
mod prover;
mod translations;

pub use problem::Problem;
pub use prover::{Difference, Verdict};
