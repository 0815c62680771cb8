//! Interpreters and producers of derivations.
//!
//! The kernel checks what they derive. That a list of outcomes is complete rests on the explorer.

mod am;
mod certified;
pub(crate) mod denotational;
mod engine;
mod explorable;
mod explorer;
mod forks;
mod hash_consing;
mod natural;
mod natural_machine;
mod search;
mod structural;
#[cfg(test)]
mod tests;
pub(crate) mod trace;
mod watch;

pub(crate) use am::transition;
pub(crate) use certified::outcomes;
pub use engine::{Engine, approximate};
pub(crate) use explorer::Exploration;
