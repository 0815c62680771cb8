//! Interpreters and producers of derivations.

mod big_step;
mod conversions;
mod engine;
mod expressions;
mod interpreter;
pub(crate) mod machine;
mod small_step;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod values;
mod watch;

pub use conversions::{big_to_small, small_to_big};
pub use engine::Engine;
pub(crate) use interpreter::{BigStep, run_watched};
pub(crate) use small_step::reduce;
pub(crate) use trace::transitions;
pub(crate) use values::Values;
