//! Interpreters and producers of derivations.
//!
//! The kernel checks what they derive. That a list of outcomes is complete rests on the explorer.

mod am;
mod certified;
pub(crate) mod denotational;
mod engine;
mod explorer;
mod forks;
mod natural;
mod producer;
mod reducing;
mod search;
mod structural;
pub(crate) mod trace;
mod walk;
mod watch;

pub(crate) use am::transition;
pub(crate) use certified::outcomes;
pub use engine::{Engine, approximate};
pub(crate) use explorer::Exploration;
