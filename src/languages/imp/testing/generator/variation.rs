//! Expressions and tests that are nearly the same as a given one.

use super::builder::{ProgramBuilder, literal};
use crate::base::{Num, Op};
use crate::imp::{Aexp, Bexp};

impl ProgramBuilder<'_, '_> {
    /// With its operands swapped or regrouped, or with another operator or leaf.
    pub(super) fn near_expression(&mut self, expression: &Aexp) -> Aexp {
        let Aexp::Op(op, left, right) = expression else { return self.near_leaf(expression) };
        let (op, left, right) = (*op, (**left).clone(), (**right).clone());
        match (self.dice.below(10), &left) {
            (0..3, _) => Aexp::op(op, right, left),
            (3, _) => Aexp::op(self.operator(), left, right),
            (4, Aexp::Op(inner, a, b)) => {
                Aexp::op(*inner, (**a).clone(), Aexp::op(op, (**b).clone(), right))
            }
            (4..6, _) => Aexp::op(op, self.near_expression(&left), right),
            _ => Aexp::op(op, left, self.near_expression(&right)),
        }
    }

    fn near_leaf(&mut self, leaf: &Aexp) -> Aexp {
        match (leaf, self.dice.below(10)) {
            (Aexp::Num(n), 0..6) => {
                let offset = if n.is_zero() { 1 } else { self.dice.pick(&[-1, -1, 1, 1, 2]) };
                self.written(n + &Num::from(offset))
            }
            (_, 6 | 7) => self.constant(),
            (Aexp::Var(_), 0..2) => self.off_by_one(leaf),
            _ => self.source_besides(leaf),
        }
    }

    fn off_by_one(&mut self, expression: &Aexp) -> Aexp {
        Aexp::op(self.dice.pick(&[Op::Add, Op::Sub]), expression.clone(), literal(1))
    }

    /// Swapped, negated, off by one, or with one part changed or left out.
    pub(super) fn near_test(&mut self, test: &Bexp) -> Bexp {
        let (left, right) = match test {
            Bexp::Bool(truth) => return Bexp::Bool(!truth),
            Bexp::Not(inner) if self.dice.percent(40) => return (**inner).clone(),
            Bexp::Not(inner) => return self.near_test(inner).negated(),
            Bexp::And(left, right) => return self.near_conjunction(left, right),
            Bexp::Eq(left, right) | Bexp::Le(left, right) => (left.clone(), right.clone()),
        };
        let is_equation = matches!(test, Bexp::Eq(..));
        let (is_equation, left, right) = match self.dice.below(20) {
            0..3 => return test.clone().negated(),
            3..7 if !is_equation => (false, right, left),
            3..5 => (false, right, left),
            5 | 6 => (true, right, left),
            7..10 => (!is_equation, left, right),
            // A literal is the likelier side to change, so that both tests are about one thing.
            roll if left.as_literal().is_some() || right.as_literal().is_none() && roll < 14 => {
                (is_equation, self.near_expression(&left), right)
            }
            10 => (is_equation, self.near_expression(&left), right),
            _ => (is_equation, left, self.near_expression(&right)),
        };
        let right = if left == right { self.constant() } else { right };
        if is_equation { Bexp::Eq(left, right) } else { Bexp::Le(left, right) }
    }

    fn near_conjunction(&mut self, left: &Bexp, right: &Bexp) -> Bexp {
        let (first, second) = self.maybe_swapped(50, left.clone(), right.clone());
        match self.dice.below(6) {
            0..3 => first,
            3 => first.and(second).negated(),
            _ => self.near_test(&first).and(second),
        }
    }
}
