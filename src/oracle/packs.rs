//! Many cases in one program, for a command that is slow to start.
//!
//! A pack that comes out right vouches for its members. One that does not is halved, until a
//! single case is left, which is then run as it is. So only a case on its own is ever reported.

use std::time::Duration;

use super::Plan;
use super::examiner::Examiner;
use super::foreign::Foreign;
use crate::base::OutcomeKind;
use crate::languages::interface::SharedCase;
use crate::process::Abort;

/// A command that takes this long over a trivial program is given packs.
pub(super) const SLOW: Duration = Duration::from_millis(50);

/// The most cases in a pack, unless the user says.
pub(super) const USUAL_SIZE: usize = 64;

/// One worker's means of trying cases in packs.
pub(super) struct Packer<'a> {
    plan: &'a Plan,
    foreign: &'a dyn Foreign,
    examiner: Examiner<'a>,
    most: usize,
    /// It falls when a pack fails, and recovers from batch to batch.
    size: usize,
    /// The cases of this batch that may go in a pack and have not yet, with their positions.
    waiting: Vec<(usize, SharedCase)>,
    /// The positions of those whose pack came out right.
    vouched: Vec<usize>,
}

impl<'a> Packer<'a> {
    /// `None` if the plan's target takes no packs, or `most` is too few for one.
    pub(super) fn new(plan: &'a Plan, most: usize) -> Option<Packer<'a>> {
        let foreign = plan.target.foreign().filter(|_| most > 1)?;
        let mut examiner = Examiner::new(plan);
        examiner.budget = plan.budget.refuelled(plan.budget.fuel.saturating_mul(most as u64));
        let (waiting, vouched) = (Vec::new(), Vec::new());
        Some(Packer { plan, foreign, examiner, most, size: most, waiting, vouched })
    }

    /// The first case of a batch runs alone, so that small programs are never left untried.
    pub(super) fn start_batch(&mut self, cases: &[SharedCase]) {
        let plan = self.plan;
        let can_be_packed = |(_, case): &(usize, SharedCase)| {
            case.trial(plan.budget).summary().outcome == OutcomeKind::Terminates
                && plan.admits(case).is_ok()
        };
        self.waiting = cases.iter().cloned().enumerate().skip(1).filter(can_be_packed).collect();
        self.vouched.clear();
        self.size = self.most.min(self.size * 2);
    }

    /// Whether the case at this position came out right in a pack. Ask for each in order.
    pub(super) fn vouches_for(&mut self, position: usize) -> Result<bool, Abort> {
        if self.waiting.first().is_some_and(|(next, _)| *next == position) {
            let passed = self.pass_some()?;
            self.vouched = self.waiting[..passed].iter().map(|(position, _)| *position).collect();
            self.waiting.drain(..passed.max(1));
        }
        Ok(self.vouched.contains(&position))
    }

    /// How many of the first waiting cases come out right together, or 0.
    fn pass_some(&mut self) -> Result<usize, Abort> {
        let mut count = self.size.min(self.waiting.len());
        while count > 1 {
            let members = Vec::from_iter(self.waiting[..count].iter().map(|(_, it)| it.clone()));
            match self.foreign.packed(&members).filter(|pack| self.plan.admits(pack).is_ok()) {
                Some(pack) if self.examiner.examine(pack.clone(), None)?.findings[0].is_ok() => {
                    return Ok(count);
                }
                Some(_) => (count, self.size) = (count / 2, count / 2),
                None => count = count * 3 / 4,
            }
        }
        Ok(0)
    }
}
