//! Building and taking apart the kernel's expressions.

use std::collections::BTreeSet;

use crate::base::{Num, Op};
use crate::kernel::symbolic::{Atom, Expression, Location, Relation};

impl Expression {
    pub(crate) fn number(n: impl Into<Num>) -> Expression {
        Expression::Constant(n.into())
    }

    pub(crate) fn op(op: Op, left: Expression, right: Expression) -> Expression {
        Expression::Apply(op, [left, right].into())
    }

    pub(super) fn plus(self, n: &Num) -> Expression {
        match self {
            _ if n.is_zero() => self,
            Expression::Constant(own) => Expression::Constant(&own + n),
            _ if n.is_negative() => Expression::op(Op::Sub, self, Expression::Constant(-n)),
            _ => Expression::op(Op::Add, self, Expression::Constant(n.clone())),
        }
    }

    /// `c₁·e₁ + … + constant`, written with no factor 1 and, where it can be, no leading minus.
    pub(super) fn sum(mut terms: Vec<(Expression, Num)>, constant: &Num) -> Expression {
        let scaled = |term, c: Num| match c == Num::ONE {
            true => term,
            false => Expression::op(Op::Mul, Expression::Constant(c), term),
        };
        terms.sort_by_key(|(_, c)| c.is_negative());
        let starts_with_a_term = terms.first().is_some_and(|(_, c)| !c.is_negative());
        let first = match starts_with_a_term {
            true => Some(terms.remove(0)).map(|(term, c)| scaled(term, c)),
            false => None,
        };
        let start = first.unwrap_or_else(|| Expression::Constant(constant.clone()));
        let sum = terms.into_iter().fold(start, |sum, (term, c)| {
            let op = if c.is_negative() { Op::Sub } else { Op::Add };
            Expression::op(op, sum, scaled(term, c.abs()))
        });
        if starts_with_a_term { sum.plus(constant) } else { sum }
    }

    /// Visits each part, after the parts of that.
    pub(super) fn walk(&self, visit: &mut dyn FnMut(&Expression)) {
        match self {
            Expression::Constant(_) | Expression::Read(_) => {}
            Expression::Apply(_, operands) => operands.iter().for_each(|it| it.walk(visit)),
            Expression::AtLeastZero(inner) => inner.walk(visit),
        }
        visit(self);
    }

    pub(super) fn locations(&self) -> BTreeSet<Location> {
        let mut locations = BTreeSet::new();
        self.walk(&mut |part| locations.extend(part.as_location()));
        locations
    }

    pub(super) fn as_location(&self) -> Option<Location> {
        if let Expression::Read(location) = self { Some(*location) } else { None }
    }

    /// Whether its outermost operator is one that linear arithmetic lacks.
    pub(super) fn is_nonlinear(&self) -> bool {
        match self {
            Expression::Apply(Op::Mul, operands) => {
                operands.iter().all(|it| !it.locations().is_empty())
            }
            Expression::Apply(Op::Div | Op::Mod, _) | Expression::AtLeastZero(_) => {
                !self.locations().is_empty()
            }
            Expression::Apply(Op::Add | Op::Sub, _)
            | Expression::Constant(_)
            | Expression::Read(_) => false,
        }
    }

    /// With each location replaced, unless `place` has none for it.
    pub(super) fn moved(&self, place: &dyn Fn(Location) -> Option<Location>) -> Option<Expression> {
        Some(match self {
            Expression::Constant(_) => self.clone(),
            Expression::Read(location) => Expression::Read(place(*location)?),
            Expression::AtLeastZero(inner) => Expression::AtLeastZero(inner.moved(place)?.into()),
            Expression::Apply(op, operands) => {
                Expression::op(*op, operands[0].moved(place)?, operands[1].moved(place)?)
            }
        })
    }
}

impl Atom {
    pub(crate) fn new(left: Expression, relation: Relation, right: Expression) -> Atom {
        Atom { left, relation, right }
    }

    pub(crate) fn negated(&self) -> Atom {
        let Atom { left, relation, right } = self.clone();
        match relation {
            Relation::Equal => Atom::new(left, Relation::Unequal, right),
            Relation::Unequal => Atom::new(left, Relation::Equal, right),
            Relation::AtMost => Atom::new(right.plus(&Num::ONE), Relation::AtMost, left),
        }
    }

    /// How far its right side is above its left.
    pub(super) fn gap(&self) -> Expression {
        match &self.left {
            Expression::Constant(n) => self.right.clone().plus(&-n),
            left => Expression::op(Op::Sub, self.right.clone(), left.clone()),
        }
    }

    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        [&self.left, &self.right].iter().for_each(|side| side.walk(&mut |_| size += 1));
        size
    }

    /// Whether it says that two locations are equal.
    pub(super) fn is_a_copy(&self) -> bool {
        let sides = [&self.left, &self.right];
        self.relation == Relation::Equal && sides.iter().all(|it| it.as_location().is_some())
    }

    pub(super) fn moved(&self, place: &dyn Fn(Location) -> Option<Location>) -> Option<Atom> {
        Some(Atom::new(self.left.moved(place)?, self.relation, self.right.moved(place)?))
    }
}
