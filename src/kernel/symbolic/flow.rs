//! Following every path from a point, by symbolic execution.
//!
//! A language describes one step, as a [`Flow`]. [`Paths`] does the rest for every language: it splits
//! a path at a branch and at a division, drops a side that is impossible, and counts the work.

use super::{Comparison, Escape, Path, Value};
use crate::base::Num;

/// A path on which more numbers are computed is too complex. That bounds its memory.
const MAX_VALUES: usize = 1 << 21;

/// A program's one-step semantics, on unknown numbers.
pub(crate) trait Flow {
    /// How many points evidence may name.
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

/// What is known on a path. The kernel uses [`PathCondition`](super::PathCondition) alone, and a
/// search may use something quicker.
pub(crate) trait Knowledge: Clone {
    /// What is known where a comparison is true and where it is false, unless that is impossible.
    fn fork(self, path: &Path, test: Comparison, operands: [Value; 2]) -> [Option<Self>; 2];

    /// The work done since the last call.
    fn take_spent(&mut self) -> u64;

    /// A measure of what a clone costs.
    fn size(&self) -> usize;
}

/// A path, with what is known on it.
#[derive(Clone)]
pub(crate) struct Trace<K> {
    pub(crate) path: Path,
    pub(crate) known: K,
}

impl<K: Knowledge> Trace<K> {
    fn fork(
        self,
        test: Comparison,
        operands: [Value; 2],
        allowance: &mut u64,
    ) -> [Option<Self>; 2] {
        let Trace { path, known } = self;
        match known.fork(&path, test, operands) {
            [Some(holding), Some(failing)] => {
                let copy = Trace { path: path.clone(), known: holding };
                [Some(copy.paid_for(allowance)), Some(Trace { path, known: failing })]
            }
            [Some(known), None] => [Some(Trace { path, known }), None],
            [None, failing] => [None, failing.map(|known| Trace { path, known })],
        }
    }

    /// A copy may wait for long, so it pays now for itself and for the work done on it.
    fn paid_for(mut self, allowance: &mut u64) -> Self {
        *allowance = allowance.saturating_sub(self.known.take_spent());
        *allowance =
            allowance.saturating_sub(4 * (self.path.origins().len() + self.known.size()) as u64);
        self
    }
}

/// The paths from a point, each followed for at least one step and then until it
/// arrives at a marked point or escapes.
pub(crate) struct Paths<'a, K> {
    flow: &'a dyn Flow,
    /// Each path with its point, and whether it has taken a step.
    pending: Vec<(usize, Trace<K>, bool)>,
    /// The paths on which a divisor is 0.
    stuck: Vec<Ending<K>>,
}

/// A path at its last point, and why it stops there unless the point is marked.
pub(crate) struct Ending<K> {
    pub(crate) point: usize,
    pub(crate) trace: Trace<K>,
    pub(crate) escape: Option<Escape>,
}

impl<'a, K: Knowledge> Paths<'a, K> {
    pub(crate) fn from(point: usize, start: Trace<K>, flow: &'a dyn Flow) -> Paths<'a, K> {
        Paths { flow, pending: vec![(point, start, false)], stuck: Vec::new() }
    }

    /// The next path to end. Work comes out of `allowance`; at 0 every path is too complex.
    pub(crate) fn next(
        &mut self,
        is_marked: impl Fn(usize) -> bool,
        allowance: &mut u64,
    ) -> Option<Ending<K>> {
        while self.stuck.is_empty() {
            let (point, mut trace, has_moved) = self.pending.pop()?;
            *allowance = allowance.saturating_sub(1 + trace.known.take_spent());
            let mut next = match *allowance {
                0 => Err(Escape::TooComplex),
                _ if has_moved && is_marked(point) => {
                    return Some(Ending { point, trace, escape: None });
                }
                _ => self.flow.step(point, &mut trace.path),
            };
            if trace.path.has_left_the_domain() || trace.path.origins().len() > MAX_VALUES {
                next = Err(Escape::TooComplex);
            }
            let Some(trace) = self.past_divisions(point, trace, allowance) else { continue };
            match next {
                Err(escape) => return Some(Ending { point, trace, escape: Some(escape) }),
                Ok(Next::Goto(target)) => self.pending.push((target, trace, true)),
                Ok(Next::Done) => {}
                Ok(Next::Both(first, second)) => {
                    let copy = trace.clone().paid_for(allowance);
                    self.pending.extend([(second, copy, true), (first, trace, true)]);
                }
                Ok(Next::Branch { test, left, right, if_true, if_false }) => {
                    let [holding, failing] = trace.fork(test, [left, right], allowance);
                    // The failing side goes first: it is the one that leaves a loop.
                    self.pending.extend(holding.map(|trace| (if_true, trace, true)));
                    self.pending.extend(failing.map(|trace| (if_false, trace, true)));
                }
            }
        }
        Some(self.stuck.remove(0))
    }

    /// The path on which no divisor of the last step is 0. The others are stuck.
    fn past_divisions(
        &mut self,
        point: usize,
        mut trace: Trace<K>,
        allowance: &mut u64,
    ) -> Option<Trace<K>> {
        for divisor in trace.path.take_divisors() {
            let zero = trace.path.constant(&Num::ZERO);
            let [stuck, going] = trace.fork(Comparison::Equal, [divisor, zero], allowance);
            self.stuck.extend(stuck.map(|trace| Ending {
                point,
                trace,
                escape: Some(Escape::Stuck),
            }));
            trace = going?;
        }
        Some(trace)
    }
}
