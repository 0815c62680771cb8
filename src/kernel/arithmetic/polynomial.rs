//! Polynomials with integer coefficients, in a normal form.

use std::collections::BTreeMap;
use std::ops::{Add, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use super::effort::{Effort, Undecided};
use super::omega::Model;
use crate::base::Num;

/// A product of numbered unknowns, sorted, with a power as a repetition.
pub(super) type Monomial = SmallVec<[usize; 2]>;

/// A sum of monomials, none with the coefficient 0. Equal polynomials are the same value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Num>);

impl Polynomial {
    pub(crate) fn constant(n: Num) -> Polynomial {
        Polynomial::default().plus(&n)
    }

    pub(super) fn unknown(x: usize) -> Polynomial {
        Polynomial::monomial(smallvec![x])
    }

    pub(super) fn monomial(monomial: Monomial) -> Polynomial {
        Polynomial(BTreeMap::from([(monomial, Num::ONE)]))
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&Monomial, &Num)> {
        self.0.iter()
    }

    pub(super) fn monomials(&self) -> impl Iterator<Item = &Monomial> {
        self.0.keys()
    }

    pub(super) fn degree(&self) -> usize {
        self.monomials().map(Monomial::len).max().unwrap_or(0)
    }

    pub(super) fn as_constant(&self) -> Option<Num> {
        (self.degree() == 0).then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    /// A measure of what a copy costs.
    pub(super) fn size(&self) -> usize {
        1 + self.monomials().map(|monomial| 1 + monomial.len()).sum::<usize>()
    }

    pub(crate) fn plus(&self, constant: &Num) -> Polynomial {
        let mut sum = self.clone();
        sum.add_term(Monomial::new(), constant);
        sum
    }

    /// The polynomial that is `>= 0` exactly where this one is `< 0`.
    pub(crate) fn complement(&self) -> Polynomial {
        (-self).plus(&Num::from(-1))
    }

    pub(super) fn times(
        &self,
        other: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Polynomial, Undecided> {
        let mut product = Polynomial::default();
        for (ours, a) in self.terms() {
            for (theirs, b) in other.terms() {
                effort.spend_on(1 + ours.len() + theirs.len(), a.bits() + b.bits())?;
                let mut monomial: Monomial = ours.iter().chain(theirs).copied().collect();
                monomial.sort_unstable();
                product.add_term(monomial, &(a * b));
            }
        }
        Ok(product)
    }

    /// An unknown and what it equals where this polynomial is 0, if that needs no division.
    pub(super) fn solved(&self) -> Option<(usize, Polynomial)> {
        let occurs_once = |x: usize| self.monomials().filter(|m| m.contains(&x)).count() == 1;
        self.terms().find_map(|(monomial, c)| match monomial[..] {
            [x] if c.abs() == Num::ONE && occurs_once(x) => {
                let unknown = Polynomial::unknown(x);
                Some((x, if c.is_negative() { &unknown + self } else { &unknown - self }))
            }
            _ => None,
        })
    }

    /// This polynomial with `value` in place of `x`.
    pub(super) fn substituted(
        &self,
        x: usize,
        value: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Polynomial, Undecided> {
        effort.spend(self.size())?;
        let mut sum = Polynomial::default();
        for (monomial, c) in self.terms() {
            let others = monomial.iter().copied().filter(|y| *y != x).collect();
            let mut term = Polynomial(BTreeMap::from([(others, c.clone())]));
            for _ in monomial.iter().filter(|y| **y == x) {
                term = term.times(value, effort)?;
            }
            term.0.into_iter().for_each(|(monomial, c)| sum.add_term(monomial, &c));
        }
        Ok(sum)
    }

    pub(super) fn value(&self, model: &Model, effort: &mut Effort) -> Result<Num, Undecided> {
        let mut sum = Num::ZERO;
        for (monomial, c) in self.terms() {
            let mut term = c.clone();
            for x in monomial {
                effort.spend_on(1, term.bits())?;
                term = model.get(x).map_or(Num::ZERO, |factor| &term * factor);
            }
            sum = &sum + &term;
        }
        Ok(sum)
    }

    fn add_term(&mut self, monomial: Monomial, coefficient: &Num) {
        let sum = &self.0.remove(&monomial).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: &Polynomial) -> Polynomial {
        let mut sum = self.clone();
        other.terms().for_each(|(monomial, c)| sum.add_term(monomial.clone(), c));
        sum
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        let mut negated = self.clone();
        negated.0.values_mut().for_each(|c| *c = -&*c);
        negated
    }
}
