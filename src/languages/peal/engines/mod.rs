//! Running programs and code, and searching for evidence about their runs.

mod methods;
mod results;
mod search;
mod trace;

pub use results::Results;
pub(crate) use search::{derive, run};
