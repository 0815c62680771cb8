//! When to suspect that a run diverges.

use crate::base::Meter;
use crate::kernel::symbolic::ALLOWANCE;

/// Notices that a sequence has come back to an earlier element, in constant space
/// (Brent's method): it compares with the element at the last power of two.
pub(crate) struct Repeats<T> {
    saved: Option<T>,
    seen: u64,
}

impl<T> Repeats<T> {
    pub(crate) fn new() -> Repeats<T> {
        Repeats { saved: None, seen: 0 }
    }

    /// The element that the next ones are compared with.
    pub(crate) fn saved(&self) -> Option<&T> {
        self.saved.as_ref()
    }

    /// How many more elements will come before another is saved.
    pub(crate) fn until_saving(&self) -> u64 {
        (self.seen + 1).next_power_of_two() - self.seen - 1
    }

    /// Counts at most that many elements, which the caller knows to differ from the saved one.
    pub(crate) fn pass_over(&mut self, count: u64) {
        self.seen += count;
    }

    /// Takes the next element, as a test for equality and a way to copy it.
    #[inline]
    pub(crate) fn at(&mut self, equals: impl FnOnce(&T) -> bool, copy: impl FnOnce() -> T) -> bool {
        if self.saved.as_ref().is_some_and(equals) {
            return true;
        }
        self.seen += 1;
        if self.seen.is_power_of_two() {
            self.saved = Some(copy());
        }
        false
    }
}

/// Spaces the searches for a recurrent set so that they cost a fraction of the run.
pub(crate) struct Schedule {
    next: u64,
    /// How many steps of the run earn a search one unit of work.
    price: u64,
    /// How many times longer the run is at each search than at the one before.
    growth: u64,
}

impl Schedule {
    pub(crate) fn new(meter: &Meter) -> Schedule {
        Schedule { next: meter.budget.patience, price: 8, growth: 4 }
    }

    /// For an engine whose steps take about a nanosecond.
    pub(crate) fn of_quick_steps(meter: &Meter) -> Schedule {
        Schedule { price: 256, growth: 16, ..Schedule::new(meter) }
    }

    /// The effort that is left before a search is due.
    pub(crate) fn left(&self, meter: &Meter) -> u64 {
        self.next.saturating_sub(meter.effort())
    }

    /// If a search is due, how much work it may do.
    #[inline]
    pub(crate) fn due(&mut self, meter: &Meter) -> Option<u64> {
        (meter.effort() >= self.next).then(|| {
            self.next = meter.effort().saturating_mul(self.growth).saturating_add(4);
            (20_000 + meter.effort() / self.price).min(ALLOWANCE / 2)
        })
    }

    /// How much work a search may do when the only alternative is "unknown". A run with
    /// endless patience is not watched at all.
    pub(crate) fn last_resort(meter: &Meter) -> u64 {
        if meter.budget.patience == u64::MAX {
            return 0;
        }
        (300_000 + meter.effort() / 2).min(ALLOWANCE / 2)
    }
}
