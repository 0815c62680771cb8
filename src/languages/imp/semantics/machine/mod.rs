//! The rules of the stack machine.

#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod transition;

pub use transition::{MachineConfig, TransitionRule};
