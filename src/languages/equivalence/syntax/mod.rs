//! What can be compared.

mod program;

pub use program::Program;
