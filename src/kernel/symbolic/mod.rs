//! Running a program on unknown numbers, so that one run stands for infinitely many.
//!
//! - A [`Flow`] is a program as a graph of numbered *points*, with the step that is taken at each.
//! - A [`Path`] is one way through a flow, with how each number on it was computed.
//! - A [`PathCondition`] is what is known of those numbers, such as the results of the tests.
//!
//! [`Paths`] follows every way from a point that is not proved impossible.

mod assertion;
mod attempts;
mod flow;
mod meanings;
mod notation;
mod path;
mod path_condition;

pub(crate) use assertion::{Atom, Expression, Relation};
pub(crate) use attempts::{ALLOWANCE, Attempts, EFFORTS, TOO_COMPLEX};
pub(crate) use flow::{Ending, Flow, Knowledge, Next, Paths, Trace};
pub(crate) use meanings::{Meanings, Source};
pub(crate) use notation::Sides;
pub(crate) use path::{Cell, Comparison, Escape, Location, Origin, Path, Side, Value};
pub(crate) use path_condition::PathCondition;
