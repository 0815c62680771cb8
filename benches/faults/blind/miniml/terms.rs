//! Building, walking and renaming expressions.

use std::sync::Arc;

use juicio::miniml::{Expr, Operator};
use juicio::{Num, Op, Var};

use super::Optimiser;

pub type Tree = Arc<Expr>;

pub fn var(x: Var) -> Tree {
    Expr::Var(x).into()
}

pub fn number(n: Num) -> Tree {
    Expr::Num(n).into()
}

pub fn arithmetic(op: Op, left: &Tree, right: Tree) -> Tree {
    Expr::Op(Operator::Arithmetic(op), left.clone(), right).into()
}

pub fn is_atom(e: &Expr) -> bool {
    matches!(e, Expr::Num(_) | Expr::Bool(_) | Expr::Var(_))
}

pub fn is_value(e: &Expr) -> bool {
    is_atom(e) || matches!(e, Expr::Fun(..) | Expr::Mu(..))
}

/// Whether its value, if it has one, is plainly a number.
pub fn is_numeric(e: &Expr) -> bool {
    matches!(e, Expr::Num(_) | Expr::Op(Operator::Arithmetic(_), ..))
}

pub fn map_children(e: &Tree, mut change: impl FnMut(&Tree) -> Tree) -> Tree {
    Arc::new(match &**e {
        Expr::Num(_) | Expr::Bool(_) | Expr::Var(_) => return e.clone(),
        Expr::Op(op, a, b) => Expr::Op(*op, change(a), change(b)),
        Expr::App(a, b) => Expr::App(change(a), change(b)),
        Expr::If(a, b, c) => Expr::If(change(a), change(b), change(c)),
        Expr::Let(x, a, b) => Expr::Let(*x, change(a), change(b)),
        Expr::Fun(x, body) => Expr::Fun(*x, change(body)),
        Expr::Mu(f, x, body) => Expr::Mu(*f, *x, change(body)),
    })
}

/// How many subexpressions are `wanted`.
pub fn count(e: &Expr, wanted: &impl Fn(&Expr) -> bool) -> usize {
    let inside = match e {
        Expr::Num(_) | Expr::Bool(_) | Expr::Var(_) => 0,
        Expr::Fun(_, a) | Expr::Mu(_, _, a) => count(a, wanted),
        Expr::Op(_, a, b) | Expr::App(a, b) | Expr::Let(_, a, b) => {
            count(a, wanted) + count(b, wanted)
        }
        Expr::If(a, b, c) => count(a, wanted) + count(b, wanted) + count(c, wanted),
    };
    inside + usize::from(wanted(e))
}

pub fn uses(x: Var, e: &Expr) -> usize {
    count(e, &|part| *part == Expr::Var(x))
}

/// Puts `new` for each outermost subexpression that is `old`.
pub fn replace(e: &Tree, old: &impl Fn(&Expr) -> bool, new: &Tree) -> Tree {
    if old(e) { new.clone() } else { map_children(e, |child| replace(child, old, new)) }
}

impl Optimiser {
    pub fn fresh(&mut self) -> Var {
        self.names_made += 1;
        Var::new(&format!("v{}", self.names_made))
    }

    /// Gives each binder a fresh name. `scope` pairs old names with new ones, innermost first.
    pub fn rename(&mut self, e: &Tree, scope: &[(Var, Var)]) -> Tree {
        match &**e {
            Expr::Var(x) => var(scope.iter().find(|(old, _)| old == x).map_or(*x, |pair| pair.1)),
            Expr::Let(x, definition, body) => {
                let (y, definition) = (self.fresh(), self.rename(definition, scope));
                Expr::Let(y, definition, self.rename(body, &[&[(*x, y)], scope].concat())).into()
            }
            Expr::Fun(x, body) => {
                let y = self.fresh();
                Expr::Fun(y, self.rename(body, &[&[(*x, y)], scope].concat())).into()
            }
            Expr::Mu(f, x, body) => {
                let (g, y) = (self.fresh(), self.fresh());
                let mut bound = [(*x, y), (*f, g)];
                if self.has("ml-function-name-hides-its-parameter") {
                    bound.reverse();
                }
                Expr::Mu(g, y, self.rename(body, &[&bound, scope].concat())).into()
            }
            _ => map_children(e, |child| self.rename(child, scope)),
        }
    }
}
