//! IMP for an implementation with bounds: which cases are inside them, and generating such cases.
//!
//! A draft from the generator is trimmed to the constructs and the dimensions that there are.
//! Then it is run, and the first operation that leaves the bounds is repaired, until none does.

mod admission;
mod fitting;
mod run;
mod trimming;

pub(crate) use admission::stays_within;
pub(crate) use fitting::generate;
