//! Polynomials with integer coefficients, in a normal form.

use std::ops::Mul;

use smallvec::{SmallVec, smallvec};

use super::{Effort, Linear, Undecided};
use crate::base::Num;

/// A product of one or more numbered unknowns, sorted, with a power as a repetition.
pub(crate) type Monomial = SmallVec<[usize; 2]>;

/// A linear form of monomials. Equal polynomials are the same value.
pub(crate) type Polynomial = Linear<Monomial>;

impl Polynomial {
    pub(crate) fn numbered(unknown: usize) -> Polynomial {
        Polynomial::unknown(smallvec![unknown])
    }

    pub(crate) fn degree(&self) -> usize {
        self.terms().iter().map(|(monomial, _)| monomial.len()).max().unwrap_or(0)
    }

    /// A measure of what a copy costs.
    pub(crate) fn size(&self) -> usize {
        2 + self.terms().iter().map(|(monomial, _)| 1 + monomial.len()).sum::<usize>()
    }

    /// The product, paid for first, since repeated products grow without bound.
    pub(crate) fn product(
        &self,
        other: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Polynomial, Undecided> {
        let operations = self.size() * other.terms().len() + other.size() * self.terms().len();
        effort.spend_on(1 + operations, self.bits() + other.bits())?;
        Ok(self * other)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;

    /// With the constants apart, `(p + a)·(q + b) = p·q + a·q + b·(p + a)`.
    fn mul(self, other: &Polynomial) -> Polynomial {
        let mut terms: Vec<(Monomial, Num)> = Vec::new();
        for (theirs, b) in other.terms() {
            terms.push((theirs.clone(), &self.constant * b));
            for (ours, a) in self.terms() {
                let mut monomial: Monomial = ours.iter().chain(theirs).copied().collect();
                monomial.sort_unstable();
                terms.push((monomial, a * b));
            }
        }
        Linear::sum_of(terms).plus_multiple(&other.constant, self)
    }
}
