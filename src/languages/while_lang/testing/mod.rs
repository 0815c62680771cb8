//! Generating and shrinking cases, and judging other implementations.

pub(crate) mod generator;
pub(crate) mod roles;
pub(crate) mod shrinker;
pub mod subject;
mod trial;

pub(crate) use trial::{Cache, gap, lists, some_outcomes};
