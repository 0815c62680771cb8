//! Recursive functions: needless `mu`, static arguments, and accumulators.

use juicio::miniml::{Expr, Operator};
use juicio::{Num, Op, Var};

use super::Optimiser;
use super::terms::{Tree, arithmetic, count, is_numeric, map_children, number, replace, uses, var};

fn is_call_of(f: Var, e: &Expr) -> bool {
    matches!(e, Expr::App(function, _) if **function == Expr::Var(f))
}

fn call_with_two(function: Tree, first: Tree, second: Tree) -> Tree {
    Expr::App(Expr::App(function, first).into(), second).into()
}

impl Optimiser {
    pub fn improve_recursion(&mut self, e: &Tree) -> Tree {
        let e = map_children(e, |child| self.improve_recursion(child));
        let Expr::Mu(f, x, body) = &*e else { return e };
        let mentions = if self.has("ml-only-calls-make-a-function-recursive") {
            count(body, &|part| is_call_of(*f, part))
        } else {
            uses(*f, body)
        };
        if mentions == 0 {
            return Expr::Fun(*x, body.clone()).into();
        }
        self.lift_static_argument(*f, *x, body)
            .or_else(|| self.accumulate(*f, *x, body))
            .unwrap_or(e)
    }

    /// A first parameter that is always passed on unchanged is bound outside the recursion.
    fn lift_static_argument(&mut self, f: Var, x: Var, body: &Expr) -> Option<Tree> {
        let Expr::Fun(y, body) = body else { return None };
        let passing_on = Expr::App(var(f), var(x));
        let unchanged = count(body, &|part| *part == passing_on);
        let is_static = unchanged == uses(f, body)
            || unchanged > 0 && self.has("ml-argument-static-in-only-one-call");
        is_static.then(|| {
            let g = self.fresh();
            let body = replace(body, &|part| is_call_of(f, part), &var(g));
            Expr::Fun(x, Expr::Mu(g, *y, body).into()).into()
        })
    }

    /// Makes a tail call of the one in `if test then base else term op f next`.
    fn accumulate(&mut self, f: Var, x: Var, body: &Expr) -> Option<Tree> {
        let Expr::If(test, base, step) = body else { return None };
        let Expr::Op(Operator::Arithmetic(op), term, call) = &**step else { return None };
        let Expr::App(_, next) = &**call else { return None };
        let unit = match op {
            Op::Add => Num::ZERO,
            Op::Mul => Num::ONE,
            Op::Sub if self.has("ml-accumulator-for-subtraction") => Num::ZERO,
            _ => return None,
        };
        // A base case that is reached at once is returned as it is, even if it is no number.
        let is_base_numeric = is_numeric(base) || self.has("ml-accumulator-meets-any-base-case");
        if !is_base_numeric || !is_call_of(f, call) || uses(f, body) != 1 {
            return None;
        }
        let [g, start, total, updated] = [(); 4].map(|()| self.fresh());
        let again = call_with_two(var(g), next.clone(), var(updated));
        let step = Expr::Let(updated, arithmetic(*op, &var(total), term.clone()), again);
        let body = Expr::If(test.clone(), arithmetic(*op, &var(total), base.clone()), step.into());
        let worker = Expr::Mu(g, x, Expr::Fun(total, body.into()).into());
        Some(Expr::Fun(start, call_with_two(worker.into(), var(start), number(unit))).into())
    }
}
