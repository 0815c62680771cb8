//! Conditions on the numbers of one program, or of two that run side by side.
//!
//! An [`Atom`] such as `b.T = a.I * a.K` compares two expressions. They are computed over the integers
//! in both domains, so a difference of naturals is written `max(0, X - Y)`. They are never stuck: with a
//! zero divisor, the quotient is 0 and the remainder is the dividend.

use std::sync::Arc;

use super::{Location, PathCondition, Trace};
use crate::base::{Num, Numbers, Op};
use crate::kernel::arithmetic::{Formula, Polynomial};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Expression {
    Constant(Num),
    Read(Location),
    Apply(Op, Arc<[Expression; 2]>),
    /// `max(0, e)`
    AtLeastZero(Arc<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relation {
    Equal,
    Unequal,
    AtMost,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom {
    pub(crate) left: Expression,
    pub(crate) relation: Relation,
    pub(crate) right: Expression,
}

/// A value that is wider than this is not computed.
const MAX_BITS: u64 = 1 << 20;

impl Expression {
    /// Its value, unless `read` lacks one that it needs.
    pub(crate) fn value(&self, read: &dyn Fn(Location) -> Option<Num>) -> Option<Num> {
        match self {
            Expression::Constant(n) => Some(n.clone()),
            Expression::Read(location) => read(*location),
            Expression::AtLeastZero(inner) => Some(inner.value(read)?.max(Num::ZERO)),
            Expression::Apply(op, operands) => {
                let (left, right) = (operands[0].value(read)?, operands[1].value(read)?);
                let by_zero = || if *op == Op::Div { Num::ZERO } else { left.clone() };
                (left.bits() + right.bits() <= MAX_BITS)
                    .then(|| Numbers::Int.apply(*op, &left, &right).unwrap_or_else(by_zero))
            }
        }
    }
}

impl Atom {
    /// Whether it can be computed, and is true.
    pub(crate) fn holds(&self, read: &dyn Fn(Location) -> Option<Num>) -> bool {
        self.left.value(read).zip(self.right.value(read)).is_some_and(|(left, right)| {
            match self.relation {
                Relation::Equal => left == right,
                Relation::Unequal => left != right,
                Relation::AtMost => left <= right,
            }
        })
    }
}

impl Trace<PathCondition> {
    /// An expression at the end of this path. `None` if it reads below the known stack.
    pub(crate) fn polynomial(&mut self, expression: &Expression) -> Option<Polynomial> {
        Some(match expression {
            Expression::Constant(n) => Polynomial::constant(n.clone()),
            Expression::Read(location) => {
                let value = self.path.value_at(*location)?;
                (*self.known.polynomial(&self.path, value)).clone()
            }
            Expression::AtLeastZero(inner) => {
                let inner = self.polynomial(inner)?;
                self.known.apply(Numbers::Nat, Op::Sub, &inner, &Polynomial::constant(Num::ZERO))
            }
            Expression::Apply(op, operands) => {
                let (left, right) =
                    (self.polynomial(&operands[0])?, self.polynomial(&operands[1])?);
                self.known.apply(Numbers::Int, *op, &left, &right)
            }
        })
    }

    /// The formula that says that `atom` is `wanted` at the end of this path. An atom that reads
    /// below the known stack may be either.
    pub(crate) fn formula(&mut self, atom: &Atom, wanted: bool) -> Formula {
        let Some((left, right)) = self.polynomial(&atom.left).zip(self.polynomial(&atom.right))
        else {
            return Formula::truth(true);
        };
        let gap = &right - &left;
        match (atom.relation, wanted) {
            (Relation::Equal, true) | (Relation::Unequal, false) => Formula::zero(gap),
            (Relation::Equal, false) | (Relation::Unequal, true) => Formula::nonzero(&gap),
            (Relation::AtMost, true) => Formula::at_least_zero(gap),
            (Relation::AtMost, false) => Formula::at_least_zero(gap.complement()),
        }
    }

    /// An equation with a location on its left, such as `b.X = a.X`, is used as a definition where it
    /// can be. Both programs then compute the same polynomials, which need no reasoning to compare.
    pub(crate) fn assume(&mut self, atom: &Atom) {
        if let (Expression::Read(location), Relation::Equal) = (&atom.left, atom.relation)
            && let Some(p) = self.polynomial(&atom.right)
            && let Some(value) = self.path.value_at(*location)
        {
            return self.known.equate(&self.path, value, p);
        }
        let formula = self.formula(atom, true);
        self.known.assume(formula);
    }
}
