//! The rules of the machine AM.

#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod transition;

pub(crate) use flow::FlowGraph;
pub(crate) use transition::unfolded;
pub use transition::{Config, TransitionRule};
