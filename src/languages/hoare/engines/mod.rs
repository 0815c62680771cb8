//! Interpreters and producers of derivations. Nothing here is trusted.

mod producer;
mod report;
mod report_text;
mod runs;

pub use producer::Purpose;
pub use report::{Condition, Report, Verdict};
pub use runs::Witness;
pub(crate) use runs::{random_state, run_watching_loops, search};
