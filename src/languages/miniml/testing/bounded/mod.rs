//! Mini-ML for an implementation with bounds: which cases are inside them, and generating such cases.
//!
//! A draft from the generator is respelled with the constructs that there are. Then it is run, and
//! the first operation that leaves the bounds is repaired, until none does.

mod admission;
mod fitting;
mod run;

pub(crate) use admission::stays_within;
pub(crate) use fitting::generate;
