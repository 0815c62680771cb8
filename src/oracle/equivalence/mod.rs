//! Comparing two programs: by runs from many inputs, and with the prover.

mod allowance;
mod campaign;
mod inputs;
mod pairs;
mod search;
mod statements;

pub(crate) use pairs::{Closed, Functions};
pub(crate) use search::{Difference, Options, Search, search};
pub(crate) use statements::{Settled, Side, Statements};
