//! The machine.

mod flow;
mod transition;

pub use transition::{MachineConfig, TransitionRule};
