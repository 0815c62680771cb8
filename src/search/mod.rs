//! Finding evidence, in any language. Nothing here is trusted: the kernel checks what is found.
//!
//! An engine watches its own run. It notices an exact repetition with [`Repeats`], and
//! from time to time, by a [`Schedule`], it asks for a recurrent set. Either gives
//! [`Evidence`](crate::kernel::Evidence), from which the engine's producer builds a coinductive derivation.

mod abstract_state;
mod arithmetic;
mod dice;
mod interpreter;
pub(crate) mod invariants;
mod ranges;
mod recurrent_set;
mod sequence;
mod templates;
mod watch;

pub(crate) use dice::Dice;
pub(crate) use interpreter::{InterpreterExt, offered_fuel};
pub(crate) use ranges::seems_closed;
pub(crate) use recurrent_set::{PointKind, find_recurrent_set};
pub(crate) use sequence::{Stepper, chain_steps, derive_sequence, derive_sequence_by};
pub(crate) use watch::{Repeats, Schedule};
