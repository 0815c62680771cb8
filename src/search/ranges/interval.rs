//! Computing with intervals.

use crate::base::Num;
use crate::kernel::arithmetic::Interval;

impl Interval {
    pub(crate) fn point(n: Num) -> Interval {
        Interval { low: Some(n.clone()), high: Some(n) }
    }

    pub(crate) fn at_least(n: Num) -> Interval {
        Interval { low: Some(n), high: None }
    }

    pub(crate) fn as_point(&self) -> Option<&Num> {
        self.low.as_ref().filter(|_| self.low == self.high)
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!((&self.low, &self.high), (Some(low), Some(high)) if low > high)
    }

    pub(crate) fn raise_low(&mut self, bound: Option<Num>) {
        self.low = self.low.take().max(bound);
    }

    pub(crate) fn lower_high(&mut self, bound: Option<Num>) {
        self.high = [self.high.take(), bound].into_iter().flatten().min();
    }

    /// Every `a + factor · b` with `a` in this interval and `b` in the other. The factor is not 0.
    pub(crate) fn plus_multiple(&self, factor: &Num, other: &Interval) -> Interval {
        let end = |a: &Option<Num>, b: &Option<Num>| Some(a.as_ref()? + &(factor * b.as_ref()?));
        if factor.is_negative() {
            Interval { low: end(&self.low, &other.high), high: end(&self.high, &other.low) }
        } else {
            Interval { low: end(&self.low, &other.low), high: end(&self.high, &other.high) }
        }
    }

    /// An interval that holds this one and whose bounds have at most about `bits` bits.
    pub(crate) fn coarsened(self, bits: u64) -> Interval {
        let limit = || Num::power_of_two(bits as usize);
        let low = self.low.and_then(|low| match low.bits() > bits {
            true => (!low.is_negative()).then(limit),
            false => Some(low),
        });
        let high = self.high.and_then(|high| match high.bits() > bits {
            true => high.is_negative().then(|| -&limit()),
            false => Some(high),
        });
        Interval { low, high }
    }
}
