//! One budget for all the runs of a comparison. It is counted in steps, so it is reproducible.
//!
//! Runs get less as it goes, so that a few slow inputs do not keep the others from being tried.
//! The last eighth is kept for shrinking.

use crate::base::{Budget, Outcome, WORDS_IN_A_STEP, noting_cost};

/// After this many inputs are undecided, the others get little fuel, since a run that uses it all is slow.
const MAX_PATIENT: usize = 10;
const LITTLE_FUEL: u64 = 5_000;

/// Each distinct outcome of each program. An unknown one says that there may be others.
pub(super) type Outcomes<T> = [Vec<Outcome<T>>; 2];

pub(super) struct Allowance {
    total: u64,
    left: u64,
    /// What a run gets while there is plenty.
    usual: Budget,
    /// Whether more would have meant more runs, or longer ones.
    pub(super) fell_short: bool,
}

impl Allowance {
    pub(super) fn new(total: u64, usual: Budget) -> Allowance {
        Allowance { total, left: total, usual, fell_short: false }
    }

    /// Makes the `runs` from a new input, unless too little is left.
    ///
    /// Once half is spent they are brief, and find divergence only where a configuration repeats.
    /// If just one is then undecided, it may hide a difference, so a further quarter goes on those.
    pub(super) fn explore<T>(
        &mut self,
        undecided: usize,
        runs: impl Fn(Budget) -> Outcomes<T>,
    ) -> Option<Outcomes<T>> {
        let little = self.usual.refuelled(self.usual.fuel.min(LITTLE_FUEL));
        let wanted = if undecided < MAX_PATIENT { self.usual } else { little };
        let (reserve, had_fallen_short) = (self.total / 8, self.fell_short);
        if self.left <= self.total / 2 {
            let brief = within(little.unwatched(), LITTLE_FUEL);
            let outcomes = self.spend((wanted, brief), reserve, &runs)?;
            if self.left <= self.total / 4 || count_unknown(&outcomes) != 1 {
                return Some(outcomes);
            }
            self.fell_short = had_fallen_short;
        }
        self.spend((wanted, wanted), reserve, &runs)
    }

    /// Makes the `runs` from a simpler input than one that shows a difference, unless nothing is left.
    pub(super) fn shrink<T>(
        &mut self,
        runs: impl FnOnce(Budget) -> Outcomes<T>,
    ) -> Option<Outcomes<T>> {
        self.spend((self.usual, self.usual), 0, runs)
    }

    fn spend<T>(
        &mut self,
        (wanted, given): (Budget, Budget),
        reserve: u64,
        runs: impl FnOnce(Budget) -> Outcomes<T>,
    ) -> Option<Outcomes<T>> {
        let share = self.left.saturating_sub(reserve) / 2;
        if share == 0 {
            self.fell_short = true;
            return None;
        }
        let budget = within(given, share);
        let (outcomes, cost) = noting_cost(|| runs(budget));
        self.left = self.left.saturating_sub(1 + cost);
        self.fell_short |= count_unknown(&outcomes) > 0 && budget != wanted;
        Some(outcomes)
    }
}

fn count_unknown<T>(outcomes: &Outcomes<T>) -> usize {
    outcomes.iter().flatten().filter(|outcome| matches!(outcome, Outcome::Unknown(_))).count()
}

/// The budget, with no more than these `steps`, and no more wide arithmetic than they are worth.
fn within(budget: Budget, steps: u64) -> Budget {
    let mut budget = budget.refuelled(budget.fuel.min(steps));
    budget.max_work = budget.max_work.min(steps.saturating_mul(WORDS_IN_A_STEP));
    budget
}
