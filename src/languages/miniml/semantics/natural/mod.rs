//! The natural semantics and the coinductive semantics, with names and with indices.
//!
//! The two levels have the same rules, so each is written once.

mod divergence;
mod evaluation;

pub use divergence::{Diverges, DivergesRule};
pub(crate) use evaluation::Evaluable;
pub use evaluation::{Eval, EvalRule};
