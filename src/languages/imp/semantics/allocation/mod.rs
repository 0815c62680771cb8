//! Liveness, and the validator of register allocations.

mod demand;
mod liveness;
mod set;
mod validator;

pub(crate) use liveness::Liveness;
pub use liveness::live_in;
pub(crate) use set::Set;
pub use validator::{Conflict, validate_allocation};
