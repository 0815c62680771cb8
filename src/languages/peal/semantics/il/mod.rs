//! The meaning of intermediate code: its machine, its static check, and its flowchart.

mod check;
#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod machine;

pub(crate) use check::StackMap;
pub(crate) use machine::StackMachine;
