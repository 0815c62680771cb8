//! Evidence about runs, for the direct semantics and for intermediate code alike.
//!
//! Each of the two is defined by its machine's step function, so the kernel checks a claim by
//! running the machine again. The engines only search for the step at which a run repeats, or for a
//! recurrent set.

mod flowchart;
mod judgments;
mod machine;

pub(crate) use flowchart::{Flowchart, Node};
pub use judgments::{Diverges, DivergesRule, Ends, Moment, Repeats, RunRule};
pub(crate) use machine::{Abstraction, Halt, Machine, Runnable, ToFlowchart, Visited};
