//! The arithmetic operators on unknown numbers.
//!
//! A result that is not a linear form of the operands gets a fresh symbol, together
//! with facts that are true of the real result.

use super::{Facts, LinearForm};
use crate::base::{Num, Numbers, Op};
use crate::kernel::arithmetic::{Interval, Linear, MAX_BITS};

impl Facts {
    /// A form for `left op right`. A divisor must already be known not to be 0.
    pub(crate) fn apply(
        &mut self,
        numbers: Numbers,
        op: Op,
        left: &LinearForm,
        right: &LinearForm,
    ) -> LinearForm {
        if self.is_exhausted() {
            return self.fresh(Interval::default());
        }
        let (left, right) = (self.simplified(left), self.simplified(right));
        self.charge((left.terms().len() + right.terms().len()) as u64);
        if let (Some(a), Some(b)) = (left.as_constant(), right.as_constant())
            && a.bits() + b.bits() <= MAX_BITS
            && let Some(result) = numbers.apply(op, a, b)
        {
            return Linear::constant(result);
        }
        match op {
            Op::Add => &left + &right,
            Op::Sub if numbers == Numbers::Nat => self.at_least_zero(&left - &right),
            Op::Sub => &left - &right,
            Op::Mul => self.product(&left, &right),
            Op::Div => self.division(&left, &right).0,
            Op::Mod => self.division(&left, &right).1,
        }
    }

    /// The greater of `form` and 0.
    fn at_least_zero(&mut self, form: LinearForm) -> LinearForm {
        let Interval { low, high } = self.range(&form);
        if low.is_some_and(|low| !low.is_negative()) {
            return form;
        } else if high.as_ref().is_some_and(|high| *high <= Num::ZERO) {
            return Linear::constant(Num::ZERO);
        }
        let greater = self.fresh(Interval { low: Some(Num::ZERO), high });
        self.assume(&greater - &form);
        self.assume_either(-&greater, &form - &greater);
        greater
    }

    fn product(&mut self, left: &LinearForm, right: &LinearForm) -> LinearForm {
        for (factor, form) in [(left, right), (right, left)] {
            match factor.as_constant() {
                Some(factor) if factor.bits() + form.bits() <= MAX_BITS => {
                    return form.times(factor);
                }
                _ => {}
            }
        }
        let product = match left == right {
            true => self.fresh(Interval::at_least(Num::ZERO)),
            false => self.fresh(Interval::default()),
        };
        self.bound_product(left, right, &product);
        // Products with a common factor differ by a product: a·c − b·c = (a − b)·c.
        let recent: Vec<_> = self.products.iter().rev().take(8).cloned().collect();
        for [a, b, earlier] in &recent {
            let pairings = [
                (left, right, a, b),
                (left, right, b, a),
                (right, left, a, b),
                (right, left, b, a),
            ];
            if let Some((common, ours, _, theirs)) = pairings.into_iter().find(|p| p.0 == p.2) {
                self.bound_product(&(ours - theirs), common, &(&product - earlier));
            }
        }
        self.products.push([left.clone(), right.clone(), product.clone()]);
        product
    }

    /// With `l` a bound of `left` and `r` one of `right`, the sign of
    /// `(left − l)·(right − r) = product − l·right − r·left + l·r` is known.
    fn bound_product(&mut self, left: &LinearForm, right: &LinearForm, product: &LinearForm) {
        let bounds = |form| {
            let Interval { low, high } = self.range(form).coarsened(MAX_BITS / 2);
            [low.map(|low| (low, 1)), high.map(|high| (high, -1))]
        };
        let (left_bounds, right_bounds) = (bounds(left), bounds(right));
        for (l, l_sign) in left_bounds.iter().flatten() {
            for (r, r_sign) in right_bounds.iter().flatten() {
                let expanded = product.plus_multiple(&-l, right).plus_multiple(&-r, left);
                self.assume(expanded.plus(&(l * r)).times(&Num::from(l_sign * r_sign)));
            }
        }
    }

    /// The quotient and the remainder.
    fn division(
        &mut self,
        dividend: &LinearForm,
        divisor: &LinearForm,
    ) -> (LinearForm, LinearForm) {
        let quotient = self.fresh(Interval::default());
        let remainder = self.fresh_remainder(dividend, divisor);
        let one = Linear::constant(Num::ONE);
        // The remainder is smaller than the divisor, and neither result is larger than the dividend.
        let divisor_sign = self.sign(divisor);
        if let Some(sign) = &divisor_sign {
            let largest = &divisor.times(sign) - &one;
            self.assume(largest.clone());
            self.assume(&largest - &remainder);
            self.assume(&largest + &remainder);
        }
        if let Some(sign) = self.sign(dividend) {
            let magnitude = dividend.times(&sign);
            let results = [Some(remainder.clone()), divisor_sign.map(|sign| quotient.times(&sign))];
            for result in results.into_iter().flatten() {
                self.assume(result.times(&sign));
                self.assume(&magnitude - &result.times(&sign));
            }
        }
        let rebuilt = &self.product(&quotient, divisor) + &remainder;
        self.assume_within(&(&rebuilt - dividend), &Interval::point(Num::ZERO));
        (quotient, remainder)
    }

    /// A remainder is congruent to the dividend modulo anything that divides the divisor.
    fn fresh_remainder(&mut self, dividend: &LinearForm, divisor: &LinearForm) -> LinearForm {
        let unknown = self.fresh(Interval::default());
        let modulus = dividend.stride().gcd(&divisor.stride()).gcd(&divisor.constant);
        match modulus > Num::ONE {
            true => unknown.times(&modulus).plus(&dividend.constant.residue(&modulus)),
            false => unknown,
        }
    }

    /// 1 if `form >= 0` follows, and otherwise −1 if `form <= 0` does.
    fn sign(&self, form: &LinearForm) -> Option<Num> {
        [1, -1].map(Num::from).into_iter().find(|sign| self.proves(&form.times(sign)))
    }
}
