//! Counting what a run spends of its budget.

use std::cell::Cell;
use std::time::{Duration, Instant};

use super::{Budget, Extent, Num, Numbers, Op, Stop, memory};

/// How many steps, and how many words of arithmetic, lie between two looks at the memory.
const STEPS_BETWEEN_LOOKS: u64 = 1 << 16;
const WORK_BETWEEN_LOOKS: u64 = 1 << 20;
/// Steps that were quicker than this cannot have filled much, and a look would slow them down.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(2);

const FREE_CELLS: usize = 256;
const WORK_FOR_A_CELL: u64 = 16;

thread_local! {
    /// Only a note depends on this, so it is not part of any engine's result.
    static TRUNCATED: Cell<bool> = const { Cell::new(false) };
    /// What all the runs that are over have cost, in steps. No outcome depends on it.
    static COST: Cell<u64> = const { Cell::new(0) };
}

/// How many words of arithmetic on wide numbers take as long as a step.
pub(crate) const WORDS_IN_A_STEP: u64 = 8;

/// Does `runs`, and gives what they cost in steps, on whatever engines, with their searches for evidence.
pub(crate) fn noting_cost<T>(runs: impl FnOnce() -> T) -> (T, u64) {
    let before = COST.get();
    (runs(), COST.get().wrapping_sub(before))
}

pub(crate) fn note_cost(steps: u64) {
    COST.set(COST.get().wrapping_add(steps));
}

/// Does `work`, and says whether a subtraction in one of its runs stopped at 0.
pub(crate) fn noting_truncation<T>(work: impl FnOnce() -> T) -> (T, bool) {
    TRUNCATED.set(false);
    (work(), TRUNCATED.get())
}

/// Does a run's arithmetic and counts its steps, within a budget.
pub(crate) struct Meter {
    pub(crate) numbers: Numbers,
    pub(crate) budget: Budget,
    /// Whether some loop has gone round more than once, for the statistics of a campaign.
    pub(crate) looped: bool,
    steps: u64,
    /// The step at which the fuel runs out, or the memory is next looked at.
    checkpoint: u64,
    looked: Option<Instant>,
    work: u64,
}

impl Drop for Meter {
    #[inline]
    fn drop(&mut self) {
        note_cost(self.steps.saturating_add(self.work / WORDS_IN_A_STEP));
    }
}

impl Meter {
    #[inline]
    pub(crate) fn new(numbers: Numbers, budget: Budget) -> Meter {
        let checkpoint = budget.fuel.min(STEPS_BETWEEN_LOOKS);
        Meter { numbers, budget, looped: false, steps: 0, checkpoint, looked: None, work: 0 }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.steps
    }

    /// Steps and work together: a rough measure of the time spent.
    #[inline]
    pub(crate) fn effort(&self) -> u64 {
        self.steps + self.work
    }

    /// Pays for one step.
    #[inline]
    pub(crate) fn tick(&mut self) -> Result<(), Stop> {
        if self.steps == self.checkpoint {
            self.pass_checkpoint()?;
        }
        self.steps += 1;
        Ok(())
    }

    /// Offers `run` the steps up to the next checkpoint, and pays for all but those that it gives
    /// back. Its arithmetic is not seen, so a survey offers none.
    #[inline]
    pub(crate) fn in_bulk(&mut self, run: impl FnOnce(u64) -> u64) {
        if !self.budget.is_surveyed {
            self.steps = self.checkpoint - run(self.checkpoint - self.steps);
        }
    }

    #[cold]
    fn pass_checkpoint(&mut self) -> Result<(), Stop> {
        if self.steps == self.budget.fuel {
            return Err(Stop::OutOfFuel);
        } else if self.looked.is_none_or(|then| then.elapsed() > TIME_BETWEEN_LOOKS) {
            self.looked = Some(Instant::now());
            if memory::is_short() {
                return Err(Stop::OutOfMemory);
            }
        }
        self.checkpoint = self.budget.fuel.min(self.steps + STEPS_BETWEEN_LOOKS);
        Ok(())
    }

    /// Checks that a run may be this deep.
    #[inline]
    pub(crate) fn depth_for(&self, depth: usize) -> Result<(), Stop> {
        if depth <= self.budget.max_depth { Ok(()) } else { Err(Stop::TooDeep) }
    }

    /// Checks that a derivation of this many nodes may still grow.
    pub(crate) fn room_for(&self, nodes: usize) -> Result<(), Stop> {
        if nodes < self.budget.max_nodes { Ok(()) } else { Err(Stop::TooManyNodes) }
    }

    #[inline]
    pub(crate) fn apply(&mut self, op: Op, left: &Num, right: &Num) -> Result<Num, Stop> {
        if let (Some(left), Some(right), false) =
            (left.to_i64(), right.to_i64(), self.budget.is_surveyed)
            && let Some(result) = self.numbers.apply_to_words(op, left, right)
        {
            return Ok(result.into());
        }
        self.apply_in_general(op, left, right)
    }

    fn apply_in_general(&mut self, op: Op, left: &Num, right: &Num) -> Result<Num, Stop> {
        if left.to_i64().is_none() || right.to_i64().is_none() {
            self.pay_for_wide(op, left.bits(), right.bits())?;
        }
        let result = self.numbers.apply(op, left, right).ok_or(Stop::DivisionByZero)?;
        if op == Op::Sub && result.is_zero() && left != right {
            TRUNCATED.set(true);
        }
        if self.budget.is_surveyed {
            Extent::record(op, left, right, &result);
        }
        Ok(result)
    }

    #[cold]
    fn pay_for_wide(&mut self, op: Op, left: u64, right: u64) -> Result<(), Stop> {
        let (narrow, wide) = (left.min(right), left.max(right));
        let result_bits = if op == Op::Mul { left + right } else { wide };
        if result_bits > self.budget.max_bits {
            return Err(Stop::TooWide);
        }
        // Past a few hundred words, multiplication is close to linear.
        let passes = if op.is_multiplicative() { (narrow / 64).clamp(1, 256) } else { 1 };
        self.pay((wide / 64 + 1) * passes)
    }

    /// Pays for a step that makes `count` cells of code or of a stack, if that is unusually many.
    #[inline]
    pub(crate) fn pay_for_cells(&mut self, count: usize) -> Result<(), Stop> {
        if count > FREE_CELLS { self.pay(count as u64 * WORK_FOR_A_CELL) } else { Ok(()) }
    }

    #[cold]
    fn pay(&mut self, work: u64) -> Result<(), Stop> {
        let looks = self.work / WORK_BETWEEN_LOOKS;
        self.work += work;
        if self.work / WORK_BETWEEN_LOOKS > looks && memory::is_short() {
            return Err(Stop::OutOfMemory);
        }
        if self.work > self.budget.max_work { Err(Stop::TooMuchWork) } else { Ok(()) }
    }
}
