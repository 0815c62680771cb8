//! Computing once: common subexpressions, repeated tests, and what a function need not repeat.

use std::mem::discriminant;

use juicio::Op::{Add, Div, Mod, Mul, Sub};
use juicio::miniml::Expr;
use juicio::miniml::Operator::{Arithmetic, Eq, Le, Lt};
use juicio::{Num, Numbers, Var};

use super::Optimiser;
use super::terms::{Tree, is_atom, is_numeric, is_value, map_children, var};

/// Expressions that have been evaluated, each with an atom that has its value.
type Available = Vec<(Tree, Tree)>;

impl Optimiser {
    pub fn share(&self, e: &Tree, available: &mut Available) -> Tree {
        let outside = available.len();
        match &**e {
            Expr::Let(x, definition, body) => {
                let definition = self.share(definition, available);
                if !is_value(&definition) {
                    available.push((definition.clone(), var(*x)));
                }
                let body = self.share(body, available);
                available.truncate(outside);
                Expr::Let(*x, definition, body).into()
            }
            Expr::If(test, yes, no) => {
                let test = self.share(test, available);
                self.record_test(&test, true, available);
                let yes = self.share(yes, available);
                available.truncate(outside);
                self.record_test(&test, false, available);
                let no = self.share(no, available);
                if !self.has("ml-test-outlives-its-branch") {
                    available.truncate(outside);
                }
                Expr::If(test, yes, no).into()
            }
            _ => {
                let e = map_children(e, |child| self.share(child, available));
                let earlier = available.iter().rfind(|(earlier, _)| self.is_same(earlier, &e));
                earlier.map_or(e, |(_, value)| value.clone())
            }
        }
    }

    fn record_test(&self, test: &Tree, truth: bool, available: &mut Available) {
        if !matches!(**test, Expr::Bool(_)) {
            available.push((test.clone(), Expr::Bool(truth).into()));
        }
        let Expr::Op(operator, a, b) = &**test else { return };
        let has_floor = self.numbers == Numbers::Nat || self.has("ml-at-most-zero-taken-for-zero");
        let is_equation =
            *operator == Eq || *operator == Le && has_floor && **b == Expr::Num(Num::ZERO);
        if truth && is_equation && matches!(**b, Expr::Num(_)) {
            available.push((a.clone(), b.clone()));
        }
        if let Le | Lt = operator {
            let converse = match operator {
                _ if self.has("ml-converse-of-test-keeps-strictness") => *operator,
                Le => Lt,
                _ => Le,
            };
            let mirrored = Expr::Op(converse, b.clone(), a.clone());
            available.push((mirrored.into(), Expr::Bool(!truth).into()));
        }
    }

    fn is_same(&self, earlier: &Expr, later: &Expr) -> bool {
        let (Expr::Op(first, a, b), Expr::Op(second, c, d)) = (earlier, later) else {
            return earlier == later;
        };
        let commutes = matches!(first, Arithmetic(Add | Mul) | Eq)
            || *first == Arithmetic(Sub) && self.has("ml-sharing-commutes-subtraction");
        let is_alike = first == second
            || discriminant(first) == discriminant(second)
                && self.has("ml-sharing-confuses-arithmetic-operators");
        is_alike && (a == c && b == d || commutes && a == d && b == c)
    }

    /// Moves arithmetic out of functions. `numeric` are the variables known to hold numbers.
    pub fn hoist(&mut self, e: &Tree, numeric: &[Var]) -> Tree {
        match &**e {
            Expr::Let(x, definition, body)
                if is_numeric(definition) || self.has("ml-hoisting-takes-any-let-for-a-number") =>
            {
                let body = self.hoist(body, &[numeric, &[*x]].concat());
                Expr::Let(*x, self.hoist(definition, numeric), body).into()
            }
            Expr::Fun(..) | Expr::Mu(..) => {
                let mut hoisted = Vec::new();
                let function = self.extract(e, numeric, &mut hoisted);
                let function = map_children(&function, |body| self.hoist(body, numeric));
                hoisted.into_iter().fold(function, |body, (x, e)| Expr::Let(x, e, body).into())
            }
            _ => map_children(e, |child| self.hoist(child, numeric)),
        }
    }

    fn extract(&mut self, e: &Tree, numeric: &[Var], hoisted: &mut Vec<(Var, Tree)>) -> Tree {
        if is_atom(e) || !self.cannot_fail(e, numeric) {
            return map_children(e, |child| self.extract(child, numeric, hoisted));
        }
        let x = self.fresh();
        hoisted.push((x, e.clone()));
        var(x)
    }

    /// The function may never be called, so what leaves it must surely give a number.
    fn cannot_fail(&self, e: &Expr, numeric: &[Var]) -> bool {
        match e {
            Expr::Num(_) => true,
            Expr::Var(x) => numeric.contains(x),
            Expr::Op(Arithmetic(op), a, b) => {
                let is_defined = !matches!(op, Div | Mod)
                    || matches!(&**b, Expr::Num(n) if !n.is_zero())
                    || self.has("ml-division-hoisted-out-of-function");
                is_defined && self.cannot_fail(a, numeric) && self.cannot_fail(b, numeric)
            }
            _ => false,
        }
    }
}
