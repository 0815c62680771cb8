//! The rules of the stack machine.

mod flow;
mod transition;

pub use transition::{MachineConfig, TransitionRule};
