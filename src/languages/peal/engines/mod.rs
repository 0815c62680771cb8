//! Running programs and code, and searching for evidence about their runs.

mod certified;
mod methods;
mod results;
mod search;
mod trace;

pub(crate) use certified::outcomes;
pub use results::Results;
pub(crate) use search::{derive, run};
