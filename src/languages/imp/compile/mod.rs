//! The compiler to the stack machine, and the two optimisations that rest on liveness.
//!
//! Each optimisation takes the set of variables that are live at the end of the program: those
//! whose final values matter. It keeps those values, and keeps divergence. It owes nothing on a
//! run that gets stuck, since it may remove the division that was to blame.

mod allocator;
pub(crate) mod compiler;
mod dead_code;
mod explanation;
mod interference;
mod pipeline;
mod renaming;
#[cfg(test)]
mod tests;
mod tournament;

pub use allocator::{AllocationError, allocate};
pub use compiler::compile;
pub use dead_code::eliminate_dead_code;
pub(crate) use explanation::{AnnotatedLine, Explanation, Passes, annotated};
pub(crate) use pipeline::{CanOptimise, Optimised, Pipeline};
pub use renaming::rename;
