//! Finding evidence that a run diverges. Only [`engine`], which puts it to the kernel, is trusted.
//!
//! An engine watches its own run. It notices an exact repetition with [`Repeats`], and
//! from time to time, by a [`Schedule`], it asks for a recurrent set. Either gives
//! [`Evidence`], from which the engine's producer builds a coinductive derivation.

mod area;
mod engine;
mod search;
mod sequence;
mod templates;
mod watch;

pub use engine::Underivable;
pub(crate) use engine::{
    End, Evidence, Run, Semantics, WRONG_EVIDENCE, Witness, of_divergence, offered_fuel,
};
pub(crate) use search::{Landmark, Terrain, find_recurrent_set};
pub(crate) use sequence::{Stepper, chain_steps, derive_sequence, derive_sequence_by};
pub(crate) use watch::{Repeats, Schedule};
