//! Generating and shrinking cases, and judging other implementations.

mod cases;
pub(crate) mod generator;
pub(crate) mod roles;
pub(crate) mod shrinker;
pub(crate) mod stack_code;
pub mod subject;
mod trial;

pub(super) use cases::Cases;
pub(crate) use trial::{Cache, has_outcome, some_outcomes, why_incomplete};
