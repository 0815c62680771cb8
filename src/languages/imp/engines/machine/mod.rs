//! The stack machine.

mod producer;
mod runner;
mod search;
mod superinstruction;

pub(crate) use producer::transition;
pub(crate) use runner::Machine;
