//! The meaning of intermediate code.

mod check;
mod flow;
mod machine;

pub(crate) use check::Contexts;
pub(crate) use machine::Stack;
