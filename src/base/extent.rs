//! How wide the numbers of a run are.

use std::cell::Cell;

use super::{Budget, Num, Op};

/// What some numbers need of an implementation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Extent {
    /// The narrowest two's complement that holds them all, or 65 if none up to 64 does.
    pub(crate) bits: u32,
    pub(crate) has_negative: bool,
    /// Whether a subtraction stopped at 0.
    pub(crate) truncates: bool,
}

thread_local! {
    /// Engines make their own meters, so this is how a survey hears from them.
    static SURVEYED: Cell<Extent> = Cell::default();
}

impl Extent {
    pub(crate) const BEYOND_A_WORD: u32 = 65;

    /// Runs `work` within `budget`, and gives the extent of every operand and result of its arithmetic.
    pub(crate) fn survey<T>(budget: Budget, work: impl FnOnce(Budget) -> T) -> (T, Extent) {
        SURVEYED.take();
        (work(Budget { is_surveyed: true, ..budget }), SURVEYED.take())
    }

    #[cold]
    pub(super) fn record(op: Op, left: &Num, right: &Num, result: &Num) {
        let mut extent = SURVEYED.get().with(left).with(right).with(result);
        extent.truncates |= op == Op::Sub && result.is_zero() && left != right;
        // A processor finds the quotient along with the remainder, and traps if that overflows.
        SURVEYED.set(if op == Op::Mod { extent.with(&left.quotient(right)) } else { extent });
    }

    pub(crate) fn with(self, n: &Num) -> Extent {
        let magnitude_bits = |n: i64| i64::BITS - (if n < 0 { !n } else { n }).leading_zeros();
        let bits = n.to_i64().map_or(Extent::BEYOND_A_WORD, |n| magnitude_bits(n) + 1);
        Extent {
            bits: self.bits.max(bits),
            has_negative: self.has_negative || n.is_negative(),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::*;
    use crate::base::{Meter, Numbers};

    #[rstest]
    #[case(Op::Add, i64::from(i32::MAX), 0, 32)]
    #[case(Op::Add, i64::from(i32::MAX), 1, 33)]
    #[case(Op::Sub, i64::MIN + 1, 1, 64)]
    #[case(Op::Sub, i64::MIN, 1, 65)]
    #[case(Op::Mod, i64::MIN, -1, 65)]
    #[case(Op::Mul, 1 << 40, 0, 42)]
    fn every_operand_and_result_counts(
        #[case] op: Op,
        #[case] left: i64,
        #[case] right: i64,
        #[case] bits: u32,
    ) {
        let apply =
            |budget| Meter::new(Numbers::Int, budget).apply(op, &left.into(), &right.into());
        assert_eq!(Extent::survey(Budget::default(), apply).1.bits, bits);
    }
}
