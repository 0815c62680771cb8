//! Liveness, and the validator of register allocations.

mod demand;
mod liveness;
mod mapping;
mod set;
mod validator;

pub(crate) use liveness::Liveness;
pub use liveness::live_in;
pub use mapping::Mapping;
pub(crate) use set::Set;
pub use validator::{Conflict, validate_allocation};
