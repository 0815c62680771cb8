//! Generating expressions that diverge.

use std::sync::{Arc, LazyLock};

use super::builder::{
    ProgramBuilder, Scope, Tree, Type, Usage, apply, comparisons, number, operation, variable,
};
use crate::base::Op;
use crate::miniml::{Expr, Operator, parse};

impl ProgramBuilder<'_, '_> {
    /// A well-typed expression that diverges by making one call again, often where its value is
    /// not needed.
    pub(super) fn cycle(&mut self, wanted: &Type, scope: &Scope, size: usize) -> Tree {
        static CYCLES: LazyLock<Vec<Tree>> = LazyLock::new(|| {
            let sources = [
                "(mu f. fun x -> f x) 0",
                "(mu f. fun x -> let x = f x in x) 1",
                "(mu f. fun x -> fun y -> f y x) 0 1",
                "(mu f. fun x -> f x) (fun x -> x)",
                "(mu f. fun x -> if x then f false else f true) true",
                "(mu f. fun x -> f (3 - x)) 1",
                "(mu f. fun x -> if x = 0 then f 3 else f (x - 1)) 2",
                "(mu f. fun x -> if x < 3 then f (x + 1) else f 0) 0",
                // The last has type `int`, and the others have any type.
                "(mu f. fun x -> 1 + f x) 0",
            ];
            sources.into_iter().filter_map(|source| parse(source).ok()).collect()
        });
        let comparisons = comparisons(&self.generator, self.bounds);
        let is_allowed = |part: &Expr| match part {
            Expr::Op(Operator::Arithmetic(op), ..) => !self.bounds.lacks(op.name()),
            Expr::Op(comparison, ..) => comparisons.contains(comparison),
            Expr::Mu(..) => self.has_calls() && !self.bounds.lacks("mu"),
            _ => true,
        };
        let mut cycles = CYCLES[..CYCLES.len() - usize::from(*wanted != Type::Number)].to_vec();
        cycles.retain(|cycle| cycle.subexpressions().all(is_allowed));
        if cycles.is_empty() {
            return self.of_type(wanted, scope, size);
        }
        let (endless, name) = (self.dice.pick(&cycles), self.name());
        let ignoring = self.of_type(wanted, &scope.pushed((name, Usage::Hidden)), 2);
        match self.dice.below(7) {
            0 => Arc::new(Expr::Let(name, endless, ignoring)),
            1 => apply(Arc::new(Expr::Fun(name, ignoring)), endless),
            2 if *wanted == Type::Number => operation(Op::Mul, number(0), endless),
            3 if *wanted == Type::Number => operation(Op::Mul, endless, number(0)),
            _ => endless,
        }
    }

    /// An expression that diverges, often where its value is not needed.
    pub(super) fn divergence(&mut self, wanted: &Type, scope: &Scope) -> Tree {
        static ENDLESS: LazyLock<Vec<Tree>> = LazyLock::new(|| {
            let sources = [
                "(fun x -> x x) (fun x -> x x)",
                "(mu f. fun x -> f x) 0",
                "(mu f. fun x -> 1 + f x) 0",
                "(mu f. fun n -> f (n + 1) * 2) 0",
                "(mu f. fun n -> if n = 0 then 0 else f (n + 2)) 1",
                "(mu f. fun n -> if n = 7 then 0 else let y = n + 2 in f y) 0",
                "(mu f. fun n -> if n = 0 then f 3 else f (n - 1)) 2",
                "(mu f. fun g -> f (fun x -> g x)) (fun x -> x)",
                "(mu f. fun x -> fun y -> if x = y then 0 else f (x + 1) (y + 2)) 0 1",
                "(mu f. fun x -> if x then f false else f true) true",
            ];
            sources.into_iter().filter_map(|source| parse(source).ok()).collect()
        });
        let (endless, name) = (self.dice.pick(&ENDLESS), self.name());
        let ignoring =
            |builder: &mut Self| builder.of_type(wanted, &scope.pushed((name, Usage::Hidden)), 2);
        match self.dice.below(12) {
            // Its value is wanted only on some paths.
            9..12 => {
                let inner = scope.pushed((name, Usage::Value(Type::Number)));
                let (test, unused) =
                    (self.of_type(&Type::Truth, scope, 3), self.of_type(wanted, scope, 1));
                let used = if *wanted == Type::Number {
                    variable(name)
                } else {
                    self.of_type(wanted, &inner, 4)
                };
                let (yes, no) = self.maybe_swapped(50, used, unused);
                Arc::new(Expr::Let(name, endless, Expr::If(test, yes, no).into()))
            }
            0 => Arc::new(Expr::Let(name, endless, ignoring(self))),
            1 => apply(Arc::new(Expr::Fun(name, ignoring(self))), endless),
            2 => operation(Op::Mul, number(0), endless),
            3 => operation(Op::Mul, endless, number(0)),
            4 => {
                let either = self.of_type(wanted, scope, 1);
                Arc::new(Expr::If(endless, either.clone(), either))
            }
            // The source is stuck before it reaches the right operand, and a machine is not.
            5 if self.dice.percent(30) => apply(number(0), endless),
            _ => endless,
        }
    }
}
