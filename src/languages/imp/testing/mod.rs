//! Generating and shrinking cases, and judging other implementations.

pub(crate) mod bounded;
mod cases;
pub(crate) mod generator;
pub(crate) mod roles;
pub(crate) mod shrinker;
mod states;
pub mod subject;
mod trial;

pub(super) use cases::Cases;
pub(crate) use roles::{from_several_states, prelude, read_state};
pub(crate) use states::{Clues, telling_states};
pub(crate) use trial::Cache;
