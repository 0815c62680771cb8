//! The rules of Peal, and the two machines that define its runs. This folder is trusted, and
//! nothing else in the language is.

mod claim;
mod data;
mod direct;
pub(super) mod il;
mod program;
pub(super) mod runs;
#[cfg(test)]
mod tests;
pub(super) mod typing;

pub(crate) use claim::checked;
pub use claim::{Claim, Program};
pub(crate) use program::command_typing;
