//! The rules of the machine AM.

mod flow;
mod transition;

pub(crate) use flow::FlowGraph;
pub(crate) use transition::unfolded;
pub use transition::{Config, TransitionRule};
