//! Generating tests.

use super::builder::{ProgramBuilder, last_unknown_divisor, literal};
use crate::base::{Num, Op};
use crate::imp::{Aexp, Bexp};

impl ProgramBuilder<'_, '_> {
    pub(super) fn test(&mut self) -> Bexp {
        let test = self.echoed_test().unwrap_or_else(|| self.test_within(3));
        self.memory.tests.push(test.clone());
        match last_unknown_divisor(&test).filter(|_| self.dice.percent(60)) {
            Some(divisor) => self.is_not_zero(divisor).and(test),
            None => test,
        }
    }

    /// A guard for a division.
    pub(super) fn is_not_zero(&mut self, divisor: Aexp) -> Bexp {
        match self.dice.percent(60) {
            true => Bexp::Eq(divisor, literal(0)).negated(),
            false => Bexp::Le(literal(1), divisor),
        }
    }

    /// Now and then an earlier test of the piece, as it was or nearly.
    fn echoed_test(&mut self) -> Option<Bexp> {
        let chance = self.swarm.test_echo;
        let earlier = self.dice.recent(&self.memory.tests).filter(|_| self.dice.percent(chance))?;
        let changes = self.dice.pick(&[0, 0, 1, 1, 1, 1, 2, 2]);
        Some((0..changes).fold(earlier, |test, _| self.near_test(&test)))
    }

    fn test_within(&mut self, depth: usize) -> Bexp {
        if depth > 0 && self.dice.percent(self.swarm.negation) {
            self.test_within(depth - 1).negated()
        } else if depth > 0 && self.dice.percent(self.swarm.conjunction) {
            let first = self.test_within(depth - 1);
            // Two bounds on one thing invite an optimiser to keep only one.
            let second = match self.dice.percent(25) {
                true => self.near_test(&first),
                false => self.test_within(depth - 1),
            };
            first.and(second)
        } else if self.dice.percent(2) {
            Bexp::Bool(self.dice.percent(50))
        } else {
            let (left, right) = self.operands();
            let is_parity = matches!(left, Aexp::Op(Op::Mod, ..));
            let is_equation = self.dice.percent(if is_parity { 70 } else { 33 });
            let (left, right) = self.maybe_swapped(if is_equation { 15 } else { 45 }, left, right);
            if is_equation { Bexp::Eq(left, right) } else { Bexp::Le(left, right) }
        }
    }

    /// The two sides of a comparison.
    fn operands(&mut self) -> (Aexp, Aexp) {
        if let Some(boundary) = self.swarm.boundary.as_ref().filter(|_| self.dice.percent(12)) {
            let mut near = || literal(boundary + &self.dice.number(-1..=1));
            return (near(), near());
        } else if let Some((counter, values)) = self.dice.recent(&self.counters)
            && self.dice.percent(45)
        {
            // A value that the counter passes makes the test go both ways, even at either end.
            let inside = self.dice.number(values.clone());
            let ends = [*values.start(), *values.end()].map(Num::from);
            let value = if self.dice.percent(60) { inside } else { self.dice.pick(&ends) };
            return (Aexp::Var(counter), self.written(value));
        }
        let variable = Aexp::Var(self.source());
        let left = match self.dice.below(100) {
            0..60 => variable,
            60..66 if self.swarm.extensions => {
                let modulus = self.dice.pick(&[2, 2, 2, 3, 4]);
                let residue = literal(self.dice.number(0..=modulus - 1));
                return (Aexp::op(Op::Mod, variable, literal(modulus)), residue);
            }
            60..78 => self.with_operand(variable, Self::constant),
            _ => self.expression(),
        };
        self.remember(&left);
        let right = match self.dice.below(100) {
            0..10 if left.size() > 1 => self.near_expression(&left),
            0..5 => self.tree(1),
            5..62 => self.constant(),
            _ => self.source_besides(&left),
        };
        (left, right)
    }

    /// A test that is true only where `test` is, and nearly always there.
    pub(super) fn disguised(&mut self, test: Bexp) -> Bexp {
        if self.dice.percent(self.swarm.negation / 4) {
            return self.disguised(test).negated().negated();
        } else if !self.dice.percent(self.swarm.conjunction / 2) {
            return test;
        }
        let other = match self.dice.below(5) {
            0 => Bexp::Bool(true),
            1 | 2 => self.test_within(1),
            _ => self.test_within(0).and(self.test_within(0)).negated(),
        };
        let (first, second) = self.maybe_swapped(50, test, other);
        first.and(second)
    }
}
