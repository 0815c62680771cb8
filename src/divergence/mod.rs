//! Finding evidence that a run diverges. Nothing here is trusted: the kernel checks it all.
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
pub(crate) use engine::{End, Evidence, Run, Semantics, Witness};
pub(crate) use search::{Landmark, Terrain, find_recurrent_set};
pub(crate) use sequence::{Stepper, chain_steps, derive_sequence, derive_sequence_by};
pub(crate) use watch::{Repeats, Schedule};
