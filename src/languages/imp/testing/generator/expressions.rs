//! Generating numbers, expressions and tests.

use super::builder::ProgramBuilder;
use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp};

pub(super) fn literal(n: impl Into<Num>) -> Aexp {
    Aexp::Num(n.into())
}

impl ProgramBuilder<'_, '_> {
    /// A natural: small, or next to the swarm's boundary.
    pub(super) fn natural(&mut self) -> Num {
        match &self.swarm.boundary {
            Some(boundary) if self.dice.percent(45) => {
                boundary + &Num::from(self.dice.pick(&[-2, -1, -1, 0, 0, 1, 1]))
            }
            _ if self.dice.percent(4) => self.dice.number(10..=1000),
            _ => Num::from(self.dice.pick(&[0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 9])),
        }
    }

    /// A number of the domain.
    pub(super) fn value(&mut self) -> Num {
        let n = self.natural();
        if self.swarm.numbers == Numbers::Int && self.dice.percent(35) { -&n } else { n }
    }

    /// A variable to read, which may be the counter of an enclosing loop.
    pub(super) fn source(&mut self) -> Var {
        match self.reserved.is_empty() || self.dice.percent(80) {
            true => self.dice.pick(self.swarm.variables),
            false => self.dice.pick(&self.reserved),
        }
    }

    fn leaf(&mut self) -> Aexp {
        match self.dice.percent(62) {
            true => Aexp::Var(self.source()),
            false if self.swarm.extensions => literal(self.value()),
            false => literal(self.natural()),
        }
    }

    pub(super) fn expression(&mut self) -> Aexp {
        if let Some(Aexp::Op(op, left, right)) = self.last_expression.clone()
            && self.dice.percent(self.swarm.echo)
        {
            return if self.dice.percent(60) {
                Aexp::Op(op, left, right)
            } else {
                Aexp::Op(op, right, left)
            };
        }
        let operators = self.dice.pick(&[0, 0, 1, 1, 1, 1, 1, 2, 2, 3]);
        let expression =
            if self.dice.percent(7) { self.near_identity() } else { self.tree(operators) };
        if matches!(expression, Aexp::Op(..)) {
            self.last_expression = Some(expression.clone());
        }
        expression
    }

    /// An expression that algebra would simplify, rightly or not: `a - b + b`, `a * 0`, `0 - a`.
    fn near_identity(&mut self) -> Aexp {
        let op = self.dice.weighted(&self.swarm.operators);
        if self.dice.percent(50) {
            let inverse = match op {
                Op::Add => Op::Sub,
                Op::Sub => Op::Add,
                Op::Mul if self.swarm.extensions => Op::Div,
                _ => Op::Mul,
            };
            let operand =
                if op.is_multiplicative() { literal(self.dice.number(1..=3)) } else { self.leaf() };
            return Aexp::op(inverse, Aexp::op(op, self.leaf(), operand.clone()), operand);
        }
        let is_signed = self.swarm.extensions && self.swarm.numbers == Numbers::Int;
        let operators = self.dice.below(2);
        let (unit, rest) = (self.dice.number(-i64::from(is_signed)..=1), self.tree(operators));
        match op.divides() && !unit.is_zero() || !op.divides() && self.dice.percent(50) {
            true => Aexp::op(op, rest, literal(unit)),
            false => Aexp::op(if op.divides() { Op::Mul } else { op }, literal(unit), rest),
        }
    }

    /// An expression with this many operators.
    pub(super) fn tree(&mut self, operators: usize) -> Aexp {
        let Some(below) = operators.checked_sub(1) else { return self.leaf() };
        let (op, on_left) =
            (self.dice.weighted(&self.swarm.operators), self.dice.within(0..=below));
        let is_careful = !self.swarm.unconstrained && self.dice.percent(93);
        if op.divides() && !self.swarm.unconstrained && !self.dice.percent(self.swarm.wild_divisor)
        {
            return Aexp::op(op, self.tree(below), literal(self.dice.number(1..=5)));
        } else if is_careful && op == Op::Mul && (self.loop_depth > 0 || operators > 3) {
            // A product of variables that feeds itself doubles its width at every round.
            let (factor, rest) = (literal(self.dice.number(0..=4)), self.tree(below));
            return if self.dice.percent(50) {
                Aexp::op(op, factor, rest)
            } else {
                Aexp::op(op, rest, factor)
            };
        }
        let left = self.tree(on_left);
        let right = if below == 0 && self.dice.percent(8) {
            left.clone()
        } else {
            self.tree(below - on_left)
        };
        Aexp::op(op, left, right)
    }

    /// `a + (b - (c + …))`, which needs a deep stack.
    pub(super) fn deep_expression(&mut self) -> Aexp {
        let depth = self.dice.pick(&[4, 6, 9, 17, 34]);
        (0..depth).fold(self.leaf(), |right, _| {
            Aexp::op(self.dice.pick(&[Op::Add, Op::Add, Op::Sub]), self.leaf(), right)
        })
    }

    pub(super) fn test(&mut self) -> Bexp {
        let test = match self.last_test.clone() {
            Some(earlier) if self.dice.percent(self.swarm.echo) => earlier,
            _ => self.test_within(3),
        };
        self.last_test.insert(test).clone()
    }

    fn test_within(&mut self, depth: usize) -> Bexp {
        if depth > 0 && self.dice.percent(self.swarm.negation) {
            self.test_within(depth - 1).negated()
        } else if depth > 0 && self.dice.percent(self.swarm.conjunction) {
            let first = self.test_within(depth - 1);
            // Two bounds on one thing invite an optimiser to keep only one.
            let second = match &first {
                Bexp::Le(a, _) if self.dice.percent(25) => {
                    Bexp::Le(a.clone(), literal(self.natural()))
                }
                Bexp::Le(_, a) if self.dice.percent(25) => {
                    Bexp::Le(literal(self.natural()), a.clone())
                }
                _ => self.test_within(depth - 1),
            };
            first.and(second)
        } else if self.dice.percent(10) {
            Bexp::Bool(self.dice.percent(50))
        } else {
            let (left, right) = self.operands();
            if self.dice.percent(40) { Bexp::Eq(left, right) } else { Bexp::Le(left, right) }
        }
    }

    /// The two sides of a comparison, often equal or adjacent.
    fn operands(&mut self) -> (Aexp, Aexp) {
        if let Some(boundary) = self.swarm.boundary.as_ref().filter(|_| self.dice.percent(12)) {
            let mut near = || literal(boundary + &self.dice.number(-1..=1));
            return (near(), near());
        }
        let operators = usize::from(self.dice.percent(25 + self.swarm.wild_divisor / 2));
        let left = self.tree(operators);
        let right = match self.dice.below(10) {
            0 => left.clone(),
            1 => Aexp::op(self.dice.pick(&[Op::Add, Op::Sub]), left.clone(), literal(1)),
            2 => self.tree(1),
            _ => self.leaf(),
        };
        if self.dice.percent(50) { (left, right) } else { (right, left) }
    }

    /// A test that is true only where `test` is, and nearly always there.
    pub(super) fn disguised(&mut self, test: Bexp) -> Bexp {
        if self.dice.percent(self.swarm.negation / 2) {
            return self.disguised(test).negated().negated();
        } else if !self.dice.percent(self.swarm.conjunction) {
            return test;
        }
        let other = match self.dice.below(4) {
            0 => Bexp::Bool(true),
            1 => self.test_within(1),
            _ => self.test_within(0).and(self.test_within(0)).negated(),
        };
        if self.dice.percent(50) { test.and(other) } else { other.and(test) }
    }
}
