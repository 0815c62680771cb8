//! Intervals of integers.

use crate::base::Num;

/// The integers from `low` to `high`, where `None` is no bound.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Interval {
    pub(crate) low: Option<Num>,
    pub(crate) high: Option<Num>,
}

impl Interval {
    pub(crate) fn contains(&self, n: &Num) -> bool {
        self.low.as_ref().is_none_or(|low| low <= n)
            && self.high.as_ref().is_none_or(|high| n <= high)
    }
}
