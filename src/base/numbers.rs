//! The two number domains and the arithmetic that every language shares.

use std::str::FromStr;

use super::named::{either, named};
use super::{InputError, Num};

/// The numbers that a program computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Numbers {
    /// The naturals: subtraction stops at 0.
    Nat,
    /// The integers.
    Int,
}

/// An arithmetic operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// `+`
    Add,
    /// `-`
    Sub,
    /// `*`
    Mul,
    /// `/`, which truncates toward zero.
    Div,
    /// `%`, whose result has the dividend's sign.
    Mod,
}

impl Numbers {
    /// `left op right` in this domain, or `None` for a zero divisor.
    #[inline]
    pub fn apply(self, op: Op, left: &Num, right: &Num) -> Option<Num> {
        Some(match op {
            Op::Add => left + right,
            Op::Sub if self == Numbers::Nat && left < right => Num::ZERO,
            Op::Sub => left - right,
            Op::Mul => left * right,
            Op::Div | Op::Mod if right.is_zero() => return None,
            Op::Div => left.quotient(right),
            Op::Mod => left.remainder(right),
        })
    }

    /// [`Numbers::apply`] where nothing out of the ordinary happens: `None` for an overflow, a zero
    /// divisor, or a subtraction that stops at 0.
    #[inline(always)]
    pub(crate) fn apply_to_words(self, op: Op, left: i64, right: i64) -> Option<i64> {
        match op {
            Op::Add => left.checked_add(right),
            Op::Sub => left.checked_sub(right).filter(|n| *n >= 0 || self == Numbers::Int),
            Op::Mul => left.checked_mul(right),
            Op::Div => left.checked_div(right),
            Op::Mod => left.checked_rem(right),
        }
    }

    pub(crate) fn contains(self, n: &Num) -> bool {
        self == Numbers::Int || !n.is_negative()
    }
}

impl Op {
    pub(crate) const ALL: [Op; 5] = [Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod];

    /// The operator in source text: `+`, `-`, `*`, `/` or `%`.
    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%"][self as usize]
    }

    /// The operator in JSON and in machine code: `add`, `sub`, `mul`, `div` or `mod`.
    pub fn name(self) -> &'static str {
        ["add", "sub", "mul", "div", "mod"][self as usize]
    }

    pub(crate) fn named(name: &str) -> Option<Op> {
        Op::ALL.into_iter().find(|op| op.name() == name)
    }

    pub(crate) fn divides(self) -> bool {
        matches!(self, Op::Div | Op::Mod)
    }

    /// Whether it binds like `*`, and so tighter than `+`.
    pub(crate) fn is_multiplicative(self) -> bool {
        !matches!(self, Op::Add | Op::Sub)
    }
}

named!(Numbers { Nat = "nat", Int = "int" });

impl FromStr for Numbers {
    type Err = InputError;

    fn from_str(text: &str) -> Result<Numbers, InputError> {
        either("numbers are", text, [Numbers::Nat, Numbers::Int].map(|it| (it.name(), it)))
    }
}

#[cfg(test)]
mod tests {
    use rstest::rstest;

    use super::Numbers::{Int, Nat};
    use super::*;

    #[rstest]
    #[case(Nat, Op::Sub, 2, 5, Some(0))]
    #[case(Int, Op::Sub, 2, 5, Some(-3))]
    #[case(Int, Op::Div, -7, 2, Some(-3))]
    #[case(Int, Op::Div, 7, -2, Some(-3))]
    #[case(Int, Op::Mod, -7, 2, Some(-1))]
    #[case(Int, Op::Mod, 7, -2, Some(1))]
    #[case(Nat, Op::Div, 0, 0, None)]
    #[case(Int, Op::Mod, 1, 0, None)]
    fn operators_mean_what_the_manual_says(
        #[case] numbers: Numbers,
        #[case] op: Op,
        #[case] left: i64,
        #[case] right: i64,
        #[case] expected: Option<i64>,
    ) {
        assert_eq!(numbers.apply(op, &left.into(), &right.into()), expected.map(Num::from));
    }
}
