//! Linear forms with integer coefficients.

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use crate::base::{Num, Op};

/// Numbers wider than this are not worth computing with exactly.
pub(crate) const MAX_BITS: u64 = 1 << 13;

/// `c₁·k₁ + … + cₙ·kₙ + constant`, over unknowns of type `K`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Linear<K> {
    /// Sorted by unknown, with no zero coefficient.
    terms: SmallVec<[(K, Num); 2]>,
    pub(crate) constant: Num,
}

impl<K: Clone + Ord> Linear<K> {
    pub(crate) fn constant(constant: Num) -> Linear<K> {
        Linear { terms: SmallVec::new(), constant }
    }

    pub(crate) fn unknown(unknown: K) -> Linear<K> {
        Linear { terms: smallvec![(unknown, Num::ONE)], constant: Num::ZERO }
    }

    /// The sum of terms that may come in any order, and may repeat an unknown.
    pub(crate) fn sum_of(mut unsorted: Vec<(K, Num)>) -> Linear<K> {
        unsorted.sort_unstable();
        let mut terms: SmallVec<[(K, Num); 2]> = SmallVec::new();
        for (unknown, c) in unsorted {
            match terms.last_mut() {
                Some((last, sum)) if *last == unknown => *sum = &*sum + &c,
                _ => terms.push((unknown, c)),
            }
        }
        terms.retain(|(_, c)| !c.is_zero());
        Linear { terms, constant: Num::ZERO }
    }

    pub(crate) fn terms(&self) -> &[(K, Num)] {
        &self.terms
    }

    pub(crate) fn unknowns(&self) -> impl Iterator<Item = K> {
        self.terms.iter().map(|(unknown, _)| unknown.clone())
    }

    pub(crate) fn as_constant(&self) -> Option<&Num> {
        self.terms.is_empty().then_some(&self.constant)
    }

    /// The greatest common divisor of the coefficients: the form's values lie this far apart.
    pub(crate) fn stride(&self) -> Num {
        self.terms.iter().fold(Num::ZERO, |gcd, (_, coefficient)| gcd.gcd(coefficient))
    }

    /// False if the form steps over 0, as `2x - 1` does, or is a constant other than 0.
    pub(crate) fn may_be_zero(&self) -> bool {
        let stride = self.stride();
        stride.gcd(&self.constant) == stride
    }

    /// The width of its widest number.
    pub(crate) fn bits(&self) -> u64 {
        self.terms.iter().map(|(_, c)| c.bits()).fold(self.constant.bits(), u64::max)
    }

    pub(crate) fn plus(&self, constant: &Num) -> Linear<K> {
        Linear { terms: self.terms.clone(), constant: &self.constant + constant }
    }

    pub(crate) fn times(&self, factor: &Num) -> Linear<K> {
        if factor.is_zero() {
            return Linear::constant(Num::ZERO);
        }
        let mut terms = SmallVec::new();
        self.terms.iter().for_each(|(unknown, c)| terms.push((unknown.clone(), factor * c)));
        Linear { terms, constant: factor * &self.constant }
    }

    /// `self + factor · other`.
    pub(crate) fn plus_multiple(&self, factor: &Num, other: &Linear<K>) -> Linear<K> {
        let (mut ours, mut theirs, mut terms) = (self.terms(), other.terms(), SmallVec::new());
        loop {
            let order = match (ours.first(), theirs.first()) {
                (Some(a), Some(b)) => a.0.cmp(&b.0),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => break,
            };
            let term = match order {
                Ordering::Less => ours[0].clone(),
                Ordering::Greater => (theirs[0].0.clone(), factor * &theirs[0].1),
                Ordering::Equal => (ours[0].0.clone(), &ours[0].1 + &(factor * &theirs[0].1)),
            };
            if !term.1.is_zero() {
                terms.push(term);
            }
            ours = &ours[usize::from(order.is_le())..];
            theirs = &theirs[usize::from(order.is_ge())..];
        }
        Linear { terms, constant: &self.constant + &(factor * &other.constant) }
    }

    /// `left op right` over the integers, if that is linear.
    pub(crate) fn combined(op: Op, left: &Self, right: &Self) -> Option<Self> {
        match (op, left.as_constant(), right.as_constant()) {
            (Op::Add, ..) => Some(left + right),
            (Op::Sub, ..) => Some(left - right),
            (Op::Mul, Some(factor), _) => Some(right.times(factor)),
            (Op::Mul, _, Some(factor)) => Some(left.times(factor)),
            _ => None,
        }
    }

    /// The form that is `>= 0` exactly where this one is `< 0`, over the integers.
    pub(crate) fn complement(&self) -> Linear<K> {
        let mut negated = -self;
        negated.constant = &negated.constant - &Num::ONE;
        negated
    }

    /// The form with coprime coefficients that is `>= 0` at the same integers as this one.
    pub(crate) fn tightened(mut self) -> Linear<K> {
        let stride = self.stride();
        if stride > Num::ONE {
            self.terms.iter_mut().for_each(|(_, c)| *c = c.quotient(&stride));
            self.constant = self.constant.floor_div(&stride);
        }
        self
    }

    /// The form with each unknown replaced by a form, unless `value` lacks one.
    pub(crate) fn substitute<L: Clone + Ord>(
        &self,
        mut value: impl FnMut(K) -> Option<Linear<L>>,
    ) -> Option<Linear<L>> {
        self.terms.iter().try_fold(Linear::constant(self.constant.clone()), |sum, (k, c)| {
            Some(sum.plus_multiple(c, &value(k.clone())?))
        })
    }
}

impl<K: Clone + Ord> Add for &Linear<K> {
    type Output = Linear<K>;
    fn add(self, other: &Linear<K>) -> Linear<K> {
        self.plus_multiple(&Num::ONE, other)
    }
}

impl<K: Clone + Ord> Sub for &Linear<K> {
    type Output = Linear<K>;
    fn sub(self, other: &Linear<K>) -> Linear<K> {
        self.plus_multiple(&Num::from(-1), other)
    }
}

impl<K: Clone + Ord> Neg for &Linear<K> {
    type Output = Linear<K>;
    fn neg(self) -> Linear<K> {
        self.times(&Num::from(-1))
    }
}
