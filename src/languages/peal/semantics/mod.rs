//! The rules. This is the trusted part of the language.

mod claim;
mod data;
mod direct;
pub(crate) mod il;
mod program;
pub(crate) mod runs;
#[cfg(test)]
mod tests;
pub(crate) mod typing;

pub use claim::Claim;
pub(crate) use program::Located;
pub use program::{Program, parse};
