//! Unbounded integers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;
use std::sync::Arc;

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, Gcd, UnsignedAbs};

use super::{InputError, debug_as_display, quoted};

/// The widest number that is read or computed, in bits: about five million digits.
pub(crate) const MAX_BITS: u64 = 1 << 24;

/// An integer of any size.
///
/// ```
/// use juicio::Num;
/// let wide = &Num::from(i64::MAX) + &Num::from(1);
/// assert_eq!(wide.to_string(), "9223372036854775808");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Num(Repr);

/// `Big` never holds a value that fits `Small`, so equality is structural.
/// It is shared because a derivation mentions one value in many states.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Arc<IBig>),
}

impl Num {
    /// The number 0.
    pub const ZERO: Num = Num(Repr::Small(0));
    /// The number 1.
    pub const ONE: Num = Num(Repr::Small(1));

    /// The value as a machine integer, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            Repr::Big(_) => None,
        }
    }

    /// Whether this is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0))
    }

    /// Whether this is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        *self < Num::ZERO
    }

    /// The nearest binary64 number, which is infinite beyond their range.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(n) => *n as f64,
            Repr::Big(n) => n.to_f64().value(),
        }
    }

    pub(crate) fn power_of_two(exponent: usize) -> Num {
        Num::narrow(IBig::ONE << exponent)
    }

    /// The number of bits of the magnitude.
    #[inline]
    pub(crate) fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(n) => u64::from(64 - n.unsigned_abs().leading_zeros()),
            Repr::Big(n) => n.bit_len() as u64,
        }
    }

    pub(crate) fn abs(&self) -> Num {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The quotient, truncated toward zero. The divisor must not be 0.
    pub(crate) fn quotient(&self, divisor: &Num) -> Num {
        self.combine(divisor, i64::checked_div, |a, b| a / b)
    }

    /// The remainder, with the dividend's sign. The divisor must not be 0.
    pub(crate) fn remainder(&self, divisor: &Num) -> Num {
        self.combine(divisor, i64::checked_rem, |a, b| a % b)
    }

    /// The quotient, rounded down. The divisor must be positive.
    pub(crate) fn floor_div(&self, divisor: &Num) -> Num {
        self.combine(divisor, i64::checked_div_euclid, |a, b| a.div_euclid(b))
    }

    /// The least natural congruent to this one. The modulus must be positive.
    pub(crate) fn residue(&self, modulus: &Num) -> Num {
        self - &(&self.floor_div(modulus) * modulus)
    }

    /// The greatest common divisor, which is 0 for two zeros.
    pub(crate) fn gcd(&self, other: &Num) -> Num {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        self.combine(
            other,
            |a, b| i64::try_from(a.unsigned_abs().gcd(b.unsigned_abs())).ok(),
            |a, b| a.unsigned_abs().gcd(b.unsigned_abs()).into(),
        )
    }

    #[inline]
    fn combine(
        &self,
        other: &Num,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&IBig, &IBig) -> IBig,
    ) -> Num {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(n) = small(*a, *b)
        {
            return Num(Repr::Small(n));
        }
        Num::narrow(self.widened(other, big))
    }

    #[cold]
    fn widened<T>(&self, other: &Num, apply: fn(&IBig, &IBig) -> T) -> T {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => apply(&IBig::from(*a), &IBig::from(*b)),
            (Repr::Small(a), Repr::Big(b)) => apply(&IBig::from(*a), b),
            (Repr::Big(a), Repr::Small(b)) => apply(a, &IBig::from(*b)),
            (Repr::Big(a), Repr::Big(b)) => apply(a, b),
        }
    }

    fn narrow(n: IBig) -> Num {
        Num(i64::try_from(&n).map_or_else(|_| Repr::Big(Arc::new(n)), Repr::Small))
    }
}

impl Add for &Num {
    type Output = Num;
    #[inline]
    fn add(self, other: &Num) -> Num {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Num {
    type Output = Num;
    #[inline]
    fn sub(self, other: &Num) -> Num {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Num {
    type Output = Num;
    #[inline]
    fn mul(self, other: &Num) -> Num {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }
}

impl Neg for &Num {
    type Output = Num;
    fn neg(self) -> Num {
        &Num::ZERO - self
    }
}

impl Ord for Num {
    #[inline]
    fn cmp(&self, other: &Num) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.widened(other, IBig::cmp),
        }
    }
}

impl PartialOrd for Num {
    #[inline]
    fn partial_cmp(&self, other: &Num) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Default for Num {
    fn default() -> Num {
        Num::ZERO
    }
}

impl From<i64> for Num {
    #[inline]
    fn from(n: i64) -> Num {
        Num(Repr::Small(n))
    }
}

impl FromStr for Num {
    type Err = InputError;

    /// Reads decimal digits, with a leading `-` for a negative number.
    fn from_str(text: &str) -> Result<Num, Self::Err> {
        const MAX_DIGITS: usize = 5_000_000;
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.len() > MAX_DIGITS {
            return Err(Self::Err::new(format!("a number has at most {MAX_DIGITS} digits")));
        }
        let not_decimal =
            || Self::Err::new(format!("{} is not a whole decimal number", quoted(text)));
        if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(not_decimal());
        }
        text.parse().map(Num::narrow).map_err(|_| not_decimal())
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => fmt::Display::fmt(n, f),
            Repr::Big(n) => fmt::Display::fmt(n, f),
        }
    }
}

debug_as_display!(Num);

#[cfg(test)]
mod tests {
    use super::*;

    fn edges() -> Vec<i128> {
        let centres = [0, 7, 1 << 31, 1 << 32, 1 << 63];
        centres.iter().flat_map(|c| [c - 1, *c, c + 1]).flat_map(|n| [n, -n]).collect()
    }

    fn num(n: i128) -> Num {
        n.to_string().parse().unwrap()
    }

    #[test]
    fn arithmetic_agrees_with_i128_across_the_word_boundary() {
        for a in edges() {
            for b in edges() {
                let (x, y) = (num(a), num(b));
                assert_eq!(&x + &y, num(a + b));
                assert_eq!(&x - &y, num(a - b));
                assert_eq!(&x * &y, num(a * b));
                assert_eq!(x.cmp(&y), a.cmp(&b));
                if b != 0 {
                    assert_eq!(x.quotient(&y), num(a / b));
                    assert_eq!(x.remainder(&y), num(a % b));
                }
                if b > 0 {
                    assert_eq!(x.floor_div(&y), num(i128::div_euclid(a, b)));
                    assert_eq!(x.residue(&y), num(a.rem_euclid(b)));
                }
            }
        }
    }

    #[test]
    fn gcd_is_never_negative() {
        assert_eq!(num(-12).gcd(&num(18)), num(6));
        assert_eq!(num(0).gcd(&num(-5)), num(5));
        assert_eq!(num(-(1 << 63)).gcd(&num(-(1 << 63))), num(1 << 63));
    }

    #[test]
    fn only_decimal_digits_are_read() {
        for text in ["", "-", "+1", "1_000", "0x10", "1.0", " 1", "--1"] {
            assert!(text.parse::<Num>().is_err(), "{text}");
        }
    }
}
