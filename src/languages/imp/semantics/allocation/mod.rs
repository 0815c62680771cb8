//! Liveness, and the validator of register allocations.

mod def_use;
mod liveness;
mod mapping;
mod validator;
mod var_set;

pub(crate) use liveness::Liveness;
pub use liveness::live_in;
pub use mapping::Mapping;
pub use validator::{Conflict, validate_allocation};
pub(crate) use var_set::VarSet;
