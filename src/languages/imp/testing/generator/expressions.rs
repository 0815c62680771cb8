//! Generating numbers and expressions.

use super::builder::{ProgramBuilder, literal};
use crate::base::{Num, Numbers, Op};
use crate::imp::Aexp;

impl ProgramBuilder<'_, '_> {
    /// A natural: small, next to the swarm's boundary, or related to one that was just used.
    pub(super) fn natural(&mut self) -> Num {
        let earlier = self.dice.recent(&self.memory.constants);
        let n = match (&self.swarm.boundary, earlier) {
            (Some(boundary), _) if self.dice.percent(40) => {
                boundary + &Num::from(self.dice.pick(&[-2, -1, -1, 0, 0, 1, 1]))
            }
            (_, Some(earlier)) if self.dice.percent(self.swarm.echo / 2) => {
                let (factor, offset) = self.dice.pick(&[(1, 0), (1, 0), (1, 1), (1, -1), (2, 0)]);
                (&(&earlier * &Num::from(factor)) + &Num::from(offset)).abs()
            }
            _ => Num::from(self.dice.constant()),
        };
        self.memory.constants.push(n.clone());
        n
    }

    /// A number of the domain.
    pub(super) fn value(&mut self) -> Num {
        let n = self.natural();
        if self.swarm.numbers == Numbers::Int && self.dice.percent(30) { -&n } else { n }
    }

    pub(super) fn constant(&mut self) -> Aexp {
        let n = if self.swarm.extensions || self.dice.percent(50) {
            self.value()
        } else {
            self.natural()
        };
        self.written(n)
    }

    pub(super) fn leaf(&mut self) -> Aexp {
        if self.dice.percent(62) { Aexp::Var(self.source()) } else { self.constant() }
    }

    pub(super) fn expression(&mut self) -> Aexp {
        let expression = match self.dice.recent(&self.memory.expressions) {
            Some(earlier) if self.dice.percent(self.swarm.echo) => self.echo_expression(earlier),
            _ if self.dice.percent(22) => self.simplifiable(),
            _ => {
                let operators = self.dice.pick(&[0, 1, 1, 1, 1, 1, 1, 2, 2, 3]);
                self.tree(operators)
            }
        };
        self.remember(&expression);
        expression
    }

    pub(super) fn remember(&mut self, expression: &Aexp) {
        if matches!(expression, Aexp::Op(..)) {
            self.memory.expressions.push(expression.clone());
        }
    }

    fn echo_expression(&mut self, earlier: Aexp) -> Aexp {
        match self.dice.below(10) {
            0..6 => earlier,
            6..9 => self.near_expression(&earlier),
            _ => self.with_operand(earlier, Self::leaf),
        }
    }

    /// An expression that algebra would simplify, rightly or not.
    fn simplifiable(&mut self) -> Aexp {
        let operators = usize::from(self.dice.percent(15));
        let shared = self.tree(operators);
        let variable = self.source_besides(&shared);
        let (first, again) =
            (self.with_operand(variable.clone(), |_| shared.clone()), variable.clone());
        match self.dice.below(10) {
            // `(X - 3) + 4`
            0..5 => (0..self.dice.pick(&[2, 2, 2, 3]))
                .fold(variable, |rest, _| self.with_operand(rest, Self::constant)),
            // `(X - Y) + Y` and `(X + Y) - X`
            5..8 => {
                let repeated = if self.dice.percent(70) { shared } else { again };
                self.with_operand(first, |_| repeated)
            }
            // `X * Z + Y * Z`
            _ => {
                let other = self.leaf();
                let replaced = if self.dice.percent(50) { again } else { shared };
                let second =
                    first.map_leaves(&|leaf| if *leaf == replaced { &other } else { leaf }.clone());
                self.with_operand(first, |_| second)
            }
        }
    }

    /// `rest op operand`, or now and then the other way round.
    pub(super) fn with_operand(
        &mut self,
        rest: Aexp,
        operand: impl FnOnce(&mut Self) -> Aexp,
    ) -> Aexp {
        let (op, operand) = (self.operator(), operand(self));
        let (left, right) = self.maybe_swapped(if op.divides() { 8 } else { 25 }, rest, operand);
        self.operation(op, left, right)
    }

    /// An expression with this many operators.
    pub(super) fn tree(&mut self, operators: usize) -> Aexp {
        let Some(below) = operators.checked_sub(1) else { return self.leaf() };
        let (op, on_left) = (self.operator(), self.dice.within(0..=below));
        let left = self.tree(on_left);
        let right = match left {
            Aexp::Var(_) if below == 0 && self.dice.percent(55) => self.source_besides(&left),
            Aexp::Var(_) if below == 0 => self.constant(),
            // Most operations on two literals would be folded away before any other pass sees them.
            Aexp::Num(_) if below == 0 && self.dice.percent(70) => Aexp::Var(self.source()),
            _ => self.tree(below - on_left),
        };
        self.operation(op, left, right)
    }

    /// `left op right`, or with a literal for `right` where it would be likely to spoil the run.
    fn operation(&mut self, op: Op, left: Aexp, right: Aexp) -> Aexp {
        let is_safe = match (op, right.as_literal()) {
            _ if self.swarm.unconstrained => true,
            (Op::Div | Op::Mod, Some(divisor)) => !divisor.is_zero() || self.dice.percent(10),
            // A product with 0 hides its other factor.
            (Op::Mul, Some(factor)) => !factor.is_zero() || self.dice.percent(30),
            (Op::Div | Op::Mod, None) => self.dice.percent(self.swarm.wild_divisor),
            // A product of variables that feeds itself doubles its width at every round.
            (Op::Mul, None) if self.loop_depth > 0 && left.as_literal().is_none() => {
                self.dice.percent(if self.is_rehearsed { 80 } else { 7 })
            }
            _ => true,
        };
        Aexp::op(op, left, if is_safe { right } else { literal(self.dice.constant().max(2)) })
    }

    /// `a + (b - (c + …))`, which needs a deep stack.
    pub(super) fn deep_expression(&mut self) -> Aexp {
        let depth = self.dice.pick(&[3, 4, 4, 5, 6, 9, 9, 9, 17, 34]);
        // A difference that stops at 0 hides all that is inside it.
        let differences = if self.swarm.numbers == Numbers::Nat { 100 / depth } else { 35 };
        (0..depth).fold(self.leaf(), |right, _| {
            let op = if self.dice.percent(differences) { Op::Sub } else { Op::Add };
            Aexp::op(op, self.tree(usize::from(depth < 7)), right)
        })
    }
}
