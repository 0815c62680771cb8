//! Generating and shrinking cases, and judging other implementations.

mod bounded;
mod cases;
mod editing;
pub(crate) mod generator;
pub(crate) mod roles;
pub(crate) mod shrinker;
pub mod subject;
mod trial;

pub(super) use cases::Cases;
pub(crate) use trial::Cache;
