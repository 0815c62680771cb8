//! Following every path from a region, by symbolic execution.
//!
//! A language describes one step, as a [`Flow`]. [`Paths`] does the rest for every language: it splits
//! a path at a branch, drops a side that is shown to be impossible, and counts the work.

use super::{Comparison, Escape, Path, Region, Value};
use crate::base::Numbers;

/// A program's one-step semantics, on unknown numbers.
pub(crate) trait Flow {
    /// How many points a region may name.
    fn points(&self) -> usize;

    /// Executes the step at `point`.
    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape>;
}

/// Where a step leads.
pub(crate) enum Next {
    Goto(usize),
    /// The path is followed from both points, and neither may escape. This serves for a choice, and
    /// for a call, where one side checks the callee and the other goes on with any result.
    Both(usize, usize),
    /// The path has done all that its region promises.
    Done,
    /// The path goes on at `if_true` where the comparison holds, and at `if_false` where it fails.
    Branch {
        test: Comparison,
        left: Value,
        right: Value,
        if_true: usize,
        if_false: usize,
    },
}

/// The paths from a region, each followed for at least one step and then until it
/// arrives at a marked point or escapes.
pub(crate) struct Paths<'a> {
    flow: &'a dyn Flow,
    /// Each path with its point, and whether it has taken a step.
    pending: Vec<(usize, Path, bool)>,
}

/// A path at its last point, and why it stops there unless the point is marked.
pub(crate) struct Ending {
    pub(crate) point: usize,
    pub(crate) path: Path,
    pub(crate) escape: Option<Escape>,
}

impl<'a> Paths<'a> {
    pub(crate) fn from(
        region: &Region,
        flow: &'a dyn Flow,
        numbers: Numbers,
    ) -> Result<Paths<'a>, Escape> {
        Ok(Paths { flow, pending: vec![(region.point, Path::start(region, numbers)?, false)] })
    }

    /// The next path to end. Work comes out of `allowance`; at 0 every path is too complex.
    pub(crate) fn next(
        &mut self,
        is_marked: impl Fn(usize) -> bool,
        allowance: &mut u64,
    ) -> Option<Ending> {
        while let Some((point, mut path, has_moved)) = self.pending.pop() {
            *allowance = allowance.saturating_sub(1 + path.facts.take_spent());
            let next = match *allowance {
                0 => Err(Escape::TooComplex),
                _ if has_moved && is_marked(point) => {
                    return Some(Ending { point, path, escape: None });
                }
                _ => self.flow.step(point, &mut path),
            };
            match next {
                Err(escape) => return Some(Ending { point, path, escape: Some(escape) }),
                Ok(Next::Goto(target)) => self.pending.push((target, path, true)),
                Ok(Next::Done) => {}
                Ok(Next::Both(first, second)) => {
                    *allowance = allowance.saturating_sub(4 * path.size() as u64);
                    self.pending.extend([(second, path.clone(), true), (first, path, true)]);
                }
                Ok(Next::Branch { test, left, right, if_true, if_false }) => {
                    let [holding, failing] = path.fork(test, left, right);
                    if let (Some(copy), Some(_)) = (&holding, &failing) {
                        *allowance = allowance.saturating_sub(4 * copy.size() as u64);
                    }
                    // The failing side goes first: it is the one that leaves a loop.
                    self.pending.extend(holding.map(|path| (if_true, path, true)));
                    self.pending.extend(failing.map(|path| (if_false, path, true)));
                }
            }
        }
        None
    }
}
