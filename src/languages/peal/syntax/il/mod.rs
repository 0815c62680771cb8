//! Intermediate code, and its listings.

mod code;
mod printer;
mod reader;

pub use code::Code;
pub(crate) use code::{Descriptor, Instruction, LINK_CELLS, Location, Operand, Operation, Rhs};
