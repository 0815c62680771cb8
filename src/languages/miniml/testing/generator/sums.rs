//! Programs that run one expression on several numbers.

use std::sync::LazyLock;

use super::builder::{
    NAMES, ProgramBuilder, Scope, Tree, Type, Usage, apply, number, operation, variable,
};
use crate::base::{Numbers, Op, Var};
use crate::miniml::Expr;

impl ProgramBuilder<'_, '_> {
    /// One expression of this size, or the sum of several small ones.
    fn terms(&mut self, scope: &Scope, size: usize) -> Tree {
        if self.dice.percent(40) {
            return self.of_type(&Type::Number, scope, size);
        }
        let term = |_| match self.dice.below(10) {
            0..3 => self.simplifiable(scope),
            3..7 => self.decision(scope, 2),
            _ => self.of_type(&Type::Number, scope, 9),
        };
        let terms = (0..1 + size / 9).map(term);
        terms.reduce(|sum, term| operation(Op::Add, sum, term)).unwrap_or_else(|| number(0))
    }

    /// Conditionals inside each other, whose tests are likely to be about one variable.
    fn decision(&mut self, scope: &Scope, depth: usize) -> Tree {
        let test = self
            .echoed(&Type::Truth, scope)
            .unwrap_or_else(|| self.introduction(&Type::Truth, scope, 3));
        self.remember(&test, &Type::Truth, scope);
        let leaf = |builder: &mut Self| {
            let size = builder.dice.pick(&[1, 1, 3]);
            builder.of_type(&Type::Number, scope, size)
        };
        let first = if depth > 1 && self.dice.percent(65) {
            self.decision(scope, depth - 1)
        } else {
            leaf(self)
        };
        let second = leaf(self);
        let (yes, no) = self.maybe_swapped(50, first, second);
        Expr::If(test, yes, no).into()
    }

    /// A sum over the values of two variables. A program has no input, so this is how one expression
    /// is run on several numbers, none of which an optimiser knows.
    pub(super) fn summed(&mut self, scope: &Scope, size: usize) -> Tree {
        static ITSELF: LazyLock<Var> = LazyLock::new(|| Var::new("sum"));
        let Some(counting) = self.counting else { return self.of_type(&Type::Number, scope, size) };
        let x = self.name();
        let y = NAMES[usize::from(x == NAMES[0]) + 2 * usize::from(self.dice.percent(40))];
        let y = if y == x { NAMES[1] } else { y };
        let inner =
            scope.pushed((x, Usage::Value(Type::Small))).pushed((y, Usage::Value(Type::Number)));
        let term = self.terms(&inner, size.saturating_sub(18).max(6));
        // The second variable moves the other way, so that it meets the first.
        let again = apply(
            apply(variable(*ITSELF), counting.next(variable(x))),
            operation(Op::Add, variable(y), number(1)),
        );
        let rest = Expr::If(
            counting.is_at_end(variable(x)),
            number(0),
            operation(Op::Mul, number(2), again),
        );
        let function =
            Expr::Mu(*ITSELF, x, Expr::Fun(y, operation(Op::Add, term, rest.into())).into());
        let is_signed = self.numbers == Numbers::Int && !self.bounds.lacks("negative");
        let lowest = if is_signed { operation(Op::Sub, number(0), number(2)) } else { number(0) };
        apply(apply(function.into(), number(if counting.goes_up { 1 } else { 4 })), lowest)
    }
}
