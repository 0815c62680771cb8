//! Interpreters and producers of derivations. Nothing here is trusted.

mod certified;
mod methods;
mod results;
mod search;
mod trace;

pub(crate) use certified::outcomes;
pub use results::Results;
pub(crate) use search::{derive, run};
