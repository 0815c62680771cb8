//! Generating literals, operations and comparisons.

use std::sync::Arc;

use super::builder::{ProgramBuilder, Scope, Tree, Type, number, operation};
use crate::base::{Num, Numbers, Op};
use crate::miniml::{Expr, Operator};

impl ProgramBuilder<'_, '_> {
    /// A literal, an operation or a function.
    pub(super) fn introduction(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        let half = size.saturating_sub(1) / 2;
        match wanted {
            Type::Small => number(self.dice.pick(&[0, 1, 2, 2, 3, 3, 4, 5])),
            Type::Number if size < 3 => self.literal(),
            Type::Number if size < 12 && self.dice.percent(40) => self.simplifiable(scope),
            Type::Number => {
                let [left, right] = [(); 2].map(|()| self.of_type(wanted, scope, half));
                self.arithmetic(left, right)
            }
            Type::Truth if self.dice.percent(if size < 2 { 50 } else { 5 }) => {
                Arc::new(Expr::Bool(self.dice.percent(50)))
            }
            Type::Truth => {
                let size = if self.dice.percent(55) { 1 } else { half.max(3) };
                let left = match self.dice.percent(25) {
                    true => self.simplifiable(scope),
                    false => self.operand(scope, size),
                };
                let right = match self.dice.below(20) {
                    0 => left.clone(),
                    1..12 => number(self.dice.pick(&[0, 0, 1, 1, 2, 3])),
                    _ => self.of_type(&Type::Number, scope, size),
                };
                let (left, right) = self.maybe_swapped(25, left, right);
                Arc::new(Expr::Op(self.comparison(), left, right))
            }
            Type::Function(from, to) => self.function(from, to, scope, size),
        }
    }

    /// A number that is not a literal, if the scope offers one.
    fn operand(&mut self, scope: &Scope, size: usize) -> Tree {
        let used = (size == 1).then(|| self.use_of_variable(&Type::Number, scope, 0)).flatten();
        used.unwrap_or_else(|| self.of_type(&Type::Number, scope, size))
    }

    pub(super) fn comparison(&mut self) -> Operator {
        let all = [Operator::Eq, Operator::Le, Operator::Lt];
        self.dice.pick(&all[..if self.generator.extensions { 3 } else { 1 }])
    }

    pub(super) fn operator(&mut self) -> Op {
        let divides = 2 * usize::from(self.generator.extensions);
        self.dice.weighted(&[
            (6, Op::Add),
            (4, Op::Sub),
            (4, Op::Mul),
            (divides, Op::Div),
            (divides, Op::Mod),
        ])
    }

    /// Some operation on the two, though a divisor is mostly replaced by a safe one.
    pub(super) fn arithmetic(&mut self, left: Tree, right: Tree) -> Tree {
        let op = self.operator();
        let is_replaced = op.divides() && self.dice.percent(75);
        operation(op, left, if is_replaced { number(self.dice.constant().max(1)) } else { right })
    }

    /// An expression that algebra would simplify, rightly or not: `x - 3 + 4`, or `x - y + y`.
    pub(super) fn simplifiable(&mut self, scope: &Scope) -> Tree {
        let [first, shared] = [(); 2].map(|()| self.operand(scope, 1));
        let is_shared = self.dice.percent(35);
        (0..self.dice.pick(&[1, 2, 2, 2])).fold(first, |rest, _| {
            let operand = if is_shared { shared.clone() } else { self.literal() };
            let (left, right) = self.maybe_swapped(30, rest, operand);
            self.arithmetic(left, right)
        })
    }

    pub(super) fn literal(&mut self) -> Tree {
        let near_it = if self.bounds.width().is_some() { 55 } else { 40 };
        let n = match &self.boundary {
            Some(boundary) if self.dice.percent(near_it) => boundary + &self.dice.number(-1..=1),
            _ => Num::from(self.dice.constant()),
        };
        match self.numbers == Numbers::Int && self.dice.percent(15) {
            true if self.generator.extensions => number(-&n),
            true if !self.bounds.lacks("negative") => operation(Op::Sub, number(0), number(n)),
            _ => number(n),
        }
    }
}
