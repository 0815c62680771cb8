//! Generating and shrinking cases, and judging other implementations.

pub(crate) mod bounded;
mod cases;
mod fingerprints;
pub(crate) mod generator;
mod inputs;
mod quick_run;
pub(crate) mod roles;
pub(crate) mod shrinker;
mod solving;
mod states;
pub mod subject;
mod trial;

pub(super) use cases::Cases;
pub(crate) use inputs::Translation;
pub(crate) use roles::{judge_translation, prelude, read_state};
pub(crate) use states::{Clues, telling_states};
pub(crate) use trial::Cache;
