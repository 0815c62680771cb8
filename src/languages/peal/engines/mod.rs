//! Running programs and code, and searching for evidence about their runs.

mod elaboration;
pub(crate) mod functor;
mod methods;
mod results;
mod search;
mod trace;

pub(crate) use elaboration::Located;
pub use elaboration::parse;
pub use results::Results;
pub(crate) use search::{derive, run};
