//! Interpreters and machines, which also produce derivations, and the search for divergence.

mod engine;
pub(super) mod halt;
pub(crate) mod machine;
mod natural;
mod observed;
mod search;
mod trace;
pub(crate) mod types;
mod watch;

pub(crate) use engine::closed;
pub use engine::{Engine, evaluate};
pub(crate) use natural::Evaluator;
pub use observed::Observed;
pub(crate) use trace::transitions;
