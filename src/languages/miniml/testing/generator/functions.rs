//! Generating functions, and recursions that end.

use std::sync::Arc;

use super::builder::{
    NAMES, ProgramBuilder, Scope, Tree, Type, Usage, apply, number, operation, variable,
};
use crate::base::{Numbers, Op};
use crate::miniml::{Expr, Operator};

impl ProgramBuilder<'_, '_> {
    pub(super) fn function(&mut self, from: &Type, to: &Type, scope: &Scope, size: usize) -> Tree {
        let (f, mut x) = (self.name(), self.name());
        if f == x
            && self.bounds.max_variables != Some(1)
            && *from == Type::Small
            && self.dice.percent(85)
        {
            // A parameter that hides its function leaves no way to recurse.
            x = NAMES[usize::from(f == NAMES[0])];
        }
        let under =
            |itself: Usage| scope.pushed((f, itself)).pushed((x, Usage::Value(from.clone())));
        if let Some(counting) = self.counting
            && *from == Type::Small
            && size > 2
            && self.dice.percent(85)
        {
            let recursing = under(Usage::Recursion(to.clone()));
            let is_at_end = counting.is_at_end(Expr::Var(x).into());
            let base = self.of_type(to, &under(Usage::Hidden), size / 4);
            let again = apply(Expr::Var(f).into(), counting.next(Expr::Var(x).into()));
            let step = match (f != x && self.dice.percent(70)).then_some(again) {
                Some(call) if *to == Type::Number => {
                    let mut operands = [call, self.of_type(to, &recursing, size / 3)];
                    operands.rotate_left(self.dice.below(2));
                    let [left, right] = operands;
                    operation(self.dice.pick(&[Op::Add, Op::Add, Op::Sub, Op::Mul]), left, right)
                }
                _ => self.of_type(to, &recursing, size * 2 / 3),
            };
            Arc::new(Expr::Mu(f, x, Arc::new(Expr::If(is_at_end, base, step))))
        } else if self.dice.percent(15) && !self.bounds.lacks("mu") {
            // Its own name is in scope, and calling it is safe only by luck.
            let itself = if self.generator.unconstrained {
                Usage::Value(from.clone().to(to.clone()))
            } else {
                Usage::Hidden
            };
            Arc::new(Expr::Mu(f, x, self.of_type(to, &under(itself), size.saturating_sub(1))))
        } else {
            let inner = scope.pushed((x, Usage::Value(from.clone())));
            Arc::new(Expr::Fun(x, self.of_type(to, &inner, size.saturating_sub(1))))
        }
    }

    /// A recursion over a counter and up to two more parameters, applied. In the call that it makes,
    /// each of those stays, takes another's value, or accumulates.
    pub(super) fn iteration(&mut self, scope: &Scope, size: usize) -> Tree {
        let has_names = self.bounds.max_variables.is_none_or(|most| most >= NAMES.len());
        let Some(counting) = self.counting.filter(|_| has_names) else {
            return self.introduction(&Type::Number, scope, size);
        };
        let mut names = NAMES[..self.names.len().max(4)].to_vec();
        self.dice.shuffle(&mut names);
        let (f, counter) = (names[0], names[1]);
        let mut parameters = names[1..=self.dice.pick(&[1, 1, 2, 2, 2, 3])].to_vec();
        if self.dice.percent(50) {
            self.dice.shuffle(&mut parameters);
        }
        let inner = &parameters.iter().fold(scope.pushed((f, Usage::Hidden)), |scope, name| {
            scope.pushed((*name, Usage::Value(Type::Number)))
        });
        let term = |builder: &mut Self| {
            let size = builder.dice.pick(&[1, 1, 1, 3, 5]);
            builder.of_type(&Type::Number, inner, size)
        };
        // Over the naturals a longer stride stops at 0. Over the integers it may step past its end.
        let may_stride = !counting.goes_up
            && (self.numbers == Numbers::Nat || counting.comparison != Operator::Eq);
        let stride = if may_stride { self.dice.pick(&[1, 1, 1, 2, 3]) } else { 1 };
        let call = |builder: &mut Self| {
            parameters.iter().fold(variable(f), |function, name| {
                let argument = match builder.dice.below(10) {
                    _ if *name == counter && stride > 1 => {
                        operation(Op::Sub, variable(counter), number(stride))
                    }
                    _ if *name == counter => counting.next(variable(counter)),
                    0..3 => variable(*name),
                    3 | 4 => variable(builder.dice.pick(&parameters)),
                    5 => term(builder),
                    _ => builder.combined(variable(*name), &term),
                };
                apply(function, argument)
            })
        };
        let again = call(self);
        let step = match self.dice.below(if parameters.len() == 1 { 10 } else { 20 }) {
            0..7 => self.combined(again, &term),
            7 => self.combined(again, &call),
            8 | 9 => Expr::If(self.of_type(&Type::Truth, inner, 3), again, call(self)).into(),
            _ => again,
        };
        let base = match self.dice.percent(50) {
            true => variable(parameters[parameters.len() - 1]),
            false => term(self),
        };
        let body = Arc::new(Expr::If(counting.is_at_end(variable(counter)), base, step));
        let body =
            parameters[1..].iter().rev().fold(body, |body, name| Expr::Fun(*name, body).into());
        let function = Arc::new(Expr::Mu(f, parameters[0], body));

        // It is called where it stands, or through a name.
        let is_named = self.dice.percent(40);
        let outer = &if is_named { scope.pushed((f, Usage::Hidden)) } else { scope.clone() };
        let head = if is_named { variable(f) } else { function.clone() };
        let applied = parameters.iter().fold(head, |function, name| {
            let argument =
                self.of_type(if *name == counter { &Type::Small } else { &Type::Number }, outer, 1);
            // A count that starts below 0 may never end, and a closed form of it would.
            let is_reckless = self.may_diverge
                && *name == counter
                && self.numbers == Numbers::Int
                && self.dice.percent(50);
            self.may_diverge &= !is_reckless;
            apply(
                function,
                if is_reckless && self.bounds.is_unbounded() {
                    operation(Op::Sub, number(0), argument)
                } else {
                    argument
                },
            )
        });
        if is_named { Expr::Let(f, function, applied).into() } else { applied }
    }

    fn combined(&mut self, first: Tree, other: &dyn Fn(&mut Self) -> Tree) -> Tree {
        let second = other(self);
        let (left, right) = self.maybe_swapped(50, first, second);
        operation(self.dice.pick(&[Op::Add, Op::Add, Op::Add, Op::Sub, Op::Mul]), left, right)
    }
}
