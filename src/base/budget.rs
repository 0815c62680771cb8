//! What a run may spend, and the meter that counts it.

use std::cell::Cell;
use std::fmt;
use std::time::{Duration, Instant};

use super::num::MAX_BITS;
use super::{Extent, Num, Numbers, Op, memory};

/// How many steps, and how many words of arithmetic, lie between two looks at the memory.
const STEPS_BETWEEN_LOOKS: u64 = 1 << 16;
const WORK_BETWEEN_LOOKS: u64 = 1 << 20;
/// Steps that were quicker than this cannot have filled much, and a look would slow them down.
const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(2);

const FREE_CELLS: usize = 256;
const WORK_FOR_A_CELL: u64 = 16;

/// The limits of one run. A run that reaches any of them is *unknown*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub(crate) fuel: u64,
    pub(crate) max_bits: u64,
    /// In word operations, beyond those of an ordinary step.
    pub(crate) max_work: u64,
    pub(crate) max_nodes: usize,
    pub(crate) max_depth: usize,
    /// How much a run spends before the first search for a recurrent set.
    pub(crate) patience: u64,
    /// Whether each operation is reported to [`Extent`].
    pub(super) is_surveyed: bool,
}

impl Budget {
    /// A budget of `fuel` steps, with arithmetic on wide numbers in proportion.
    pub const fn fuel(fuel: u64) -> Budget {
        let work = if fuel < 1 << 28 { fuel * 32 } else { fuel.saturating_add(1 << 33) };
        Budget {
            fuel,
            max_bits: MAX_BITS,
            max_work: work.saturating_add(1 << 26),
            max_nodes: 30_000_000,
            max_depth: 1 << 24,
            patience: 1000,
            is_surveyed: false,
        }
    }

    /// This budget with derivations limited to `nodes` rule instances.
    pub const fn max_nodes(mut self, nodes: usize) -> Budget {
        self.max_nodes = nodes;
        self
    }

    /// This budget with recursion limited to `depth`: nested rules, or entries of a machine's stack.
    pub const fn max_depth(mut self, depth: usize) -> Budget {
        self.max_depth = depth;
        self
    }

    /// This budget with numbers limited to `bits` bits, which can only lower the limit.
    pub const fn max_bits(mut self, bits: u64) -> Budget {
        self.max_bits = if bits < MAX_BITS { bits } else { MAX_BITS };
        self
    }

    /// This budget with another amount of fuel, and the same other limits.
    pub(crate) fn refuelled(self, fuel: u64) -> Budget {
        Budget { fuel, ..self }
    }

    /// A derivation keeps every number that its run computes, so that run may compute less.
    pub(crate) fn for_derivation(self) -> Budget {
        Budget { max_work: self.max_work.min(1 << 27), ..self }
    }

    /// With no search for a recurrent set, a run diverges only by repeating itself exactly.
    pub(crate) fn unwatched(self) -> Budget {
        Budget { patience: u64::MAX, ..self }
    }

    /// With no search before this many steps, for a run that is expected to end sooner.
    pub(crate) fn patient_for(self, steps: u64) -> Budget {
        Budget { patience: self.patience.max(steps), ..self }
    }

    /// Searching at once costs time, and gives the shortest way into a recurrent set.
    pub(crate) fn impatient(self) -> Budget {
        Budget { patience: 0, ..self }
    }
}

impl Default for Budget {
    /// A hundred million steps.
    fn default() -> Budget {
        Budget::fuel(100_000_000)
    }
}

/// Why a computation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A divisor was 0: the run is stuck.
    DivisionByZero,
    /// The fuel ran out.
    OutOfFuel,
    /// A number outgrew the budget.
    TooWide,
    /// Wide numbers, or the copying of code or frames, took more work than the budget allows.
    TooMuchWork,
    /// The derivation outgrew the budget.
    TooManyNodes,
    /// The recursion, or the stack, outgrew the budget.
    TooDeep,
    /// The process is close to the memory that it may have.
    OutOfMemory,
    /// No rule applies: the run is stuck.
    NoRule,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::DivisionByZero => "division by zero",
            Stop::OutOfFuel => "the fuel ran out",
            Stop::TooWide => "a number grew beyond the limit on width",
            Stop::TooMuchWork => "work on very large numbers, code or frames used up the budget",
            Stop::TooManyNodes => "the derivation grew beyond the limit on nodes",
            Stop::TooDeep => "the run went beyond the limit on depth",
            Stop::OutOfMemory => "the memory ran short",
            Stop::NoRule => "no rule applies",
        })
    }
}

impl std::error::Error for Stop {}

thread_local! {
    /// Only a note depends on this, so it is not part of any engine's result.
    static TRUNCATED: Cell<bool> = const { Cell::new(false) };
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

impl Meter {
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
        let words = left.to_i64().zip(right.to_i64()).filter(|_| !self.budget.is_surveyed);
        match words.and_then(|(left, right)| self.numbers.apply_to_words(op, left, right)) {
            Some(result) => Ok(result.into()),
            None => self.apply_in_general(op, left, right),
        }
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
