//! The expressions and tests of miniatures.

use super::super::builder::{ProgramBuilder, last_unknown_divisor, literal};
use crate::base::{Num, Numbers, Op};
use crate::imp::{Aexp, Bexp};

impl ProgramBuilder<'_, '_> {
    pub(super) fn small_constant(&mut self) -> Aexp {
        let n = match self.dice.recent(&self.memory.constants) {
            Some(earlier) if self.dice.percent(20) => earlier,
            _ if self.dice.percent(6) => self.dice.constant().into(),
            _ if self.swarm.numbers == Numbers::Int && self.dice.percent(22) => {
                self.dice.pick(&[-1, -1, -1, -2, -2, -3]).into()
            }
            _ => Num::from(self.dice.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 4])),
        };
        self.memory.constants.push(n.clone());
        self.written(n)
    }

    pub(super) fn small_operand(&mut self, besides: &Aexp) -> Aexp {
        if self.dice.percent(60) { self.small_constant() } else { self.source_besides(besides) }
    }

    /// `first`, with so many operations applied to it in turn.
    pub(super) fn small_chain(&mut self, first: Aexp, operations: usize) -> Aexp {
        // The swarm makes some operators commoner, but leaves none out.
        let mut operators = self.swarm.operators.map(|(weight, op)| (2 + weight * weight / 2, op));
        operators[Op::Add as usize].0 += 3;
        operators[3..]
            .iter_mut()
            .filter(|_| !self.swarm.extensions)
            .for_each(|(weight, _)| *weight = 0);
        let chain = (0..operations).fold(first, |rest, _| {
            let (op, operand) = (self.dice.weighted(&operators), self.small_operand(&rest));
            let is_idle = op.is_multiplicative() && [literal(0), literal(1)].contains(&operand);
            let (left, right) =
                self.maybe_swapped(if op.divides() { 25 } else { 18 }, rest, operand);
            // `X * 1` does nothing, `X * 0` hides `X`, and `X / 0` ends the run.
            let is_replaced = is_idle && right.as_literal().is_some() && self.dice.percent(85);
            Aexp::op(op, left, if is_replaced { literal(self.dice.number(2..=4)) } else { right })
        });
        self.remember(&chain);
        chain
    }

    pub(super) fn small_expression(&mut self) -> Aexp {
        match self.dice.recent(&self.memory.expressions) {
            Some(earlier) if self.dice.percent(28) => earlier,
            // `X * 2 + 1`, as in the address of an element, and what may be done to that.
            _ if self.dice.percent(12) => {
                let scaled =
                    Aexp::op(Op::Mul, Aexp::Var(self.source()), literal(self.dice.number(2..=4)));
                let (op, offset) =
                    (self.dice.pick(&[Op::Add, Op::Add, Op::Sub]), self.small_operand(&scaled));
                let operations = self.dice.pick(&[0, 0, 1]);
                self.small_chain(Aexp::op(op, scaled, offset), operations)
            }
            _ => {
                let (first, operations) =
                    (Aexp::Var(self.source()), self.dice.pick(&[0, 0, 1, 1, 1, 1, 2, 2, 3]));
                self.small_chain(first, operations)
            }
        }
    }

    fn small_comparison(&mut self) -> Bexp {
        let left =
            if self.dice.percent(66) { Aexp::Var(self.source()) } else { self.small_expression() };
        let right = self.small_operand(&left);
        let comparison = match self.dice.below(3) {
            0 => Bexp::Eq(left, right),
            1 => Bexp::Le(left, right),
            _ => Bexp::Le(right, left),
        };
        if self.dice.percent(12) { comparison.negated() } else { comparison }
    }

    pub(super) fn small_test(&mut self) -> Bexp {
        let mut test = match self.dice.recent(&self.memory.tests) {
            Some(earlier) if self.dice.percent(15) => earlier,
            Some(earlier) if self.dice.percent(if self.loop_depth > 0 { 15 } else { 50 }) => {
                self.near_test(&earlier)
            }
            _ => self.small_comparison(),
        };
        if let Some(divisor) = last_unknown_divisor(&test).filter(|_| self.dice.percent(30)) {
            test = self.is_not_zero(divisor).and(test);
        } else if self.dice.percent(14) {
            test = self.small_comparison().and(test);
        }
        self.memory.tests.push(test.clone());
        test
    }
}
