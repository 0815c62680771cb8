//! Constant folding, and the laws of arithmetic.

use juicio::Op::{self, Add, Div, Mod, Mul, Sub};
use juicio::miniml::Expr;
use juicio::miniml::Operator::{self, Arithmetic, Eq, Le, Lt};
use juicio::{Num, Numbers};

use super::Optimiser;
use super::terms::{Tree, number};

impl Optimiser {
    /// Something simpler than `a operator b`.
    pub fn operate(&mut self, operator: Operator, a: &Tree, b: &Tree) -> Option<Tree> {
        match (operator, &**a, &**b) {
            (_, Expr::Num(m), Expr::Num(n)) => self.fold(operator, m, n).map(Tree::new),
            (Arithmetic(Add | Mul) | Eq, Expr::Num(_), _) => self.operate(operator, b, a),
            (Arithmetic(Add | Sub), _, Expr::Num(n)) if n.is_zero() => Some(a.clone()),
            (Arithmetic(Mul | Div), _, Expr::Num(n)) if *n == Num::ONE => Some(a.clone()),
            (Arithmetic(Mul), _, Expr::Num(n)) if n.is_zero() => {
                (self.has("ml-product-with-zero-drops-a-call") || self.terminates(a))
                    .then(|| b.clone())
            }
            (_, Expr::Op(Arithmetic(inner), e, m), Expr::Num(n)) => {
                let Expr::Num(m) = &**m else { return None };
                self.merge(e, *inner, m, operator, n)
            }
            _ => None,
        }
    }

    fn fold(&self, operator: Operator, m: &Num, n: &Num) -> Option<Expr> {
        Some(match (operator, m.to_i64().zip(n.to_i64())) {
            (Arithmetic(Mul), Some((m, n))) if self.has("ml-product-folded-in-a-word") => {
                Expr::Num(m.wrapping_mul(n).into())
            }
            (Arithmetic(Div), Some((m, n))) if self.has("ml-quotient-folded-downwards") => {
                Expr::Num(m.checked_div_euclid(n)?.into())
            }
            // Repeated squaring must not stall the compiler.
            (Arithmetic(Mul), _) if m.to_f64().is_infinite() => return None,
            (Arithmetic(op), _) => Expr::Num(self.numbers.apply(op, m, n)?),
            (Eq, _) => Expr::Bool(m == n),
            (Le, _) => Expr::Bool(m <= n),
            (Lt, _) => Expr::Bool(m < n),
        })
    }

    /// `(e inner m) outer n`, with one constant.
    fn merge(&self, e: &Tree, inner: Op, m: &Num, outer: Operator, n: &Num) -> Option<Tree> {
        let divides = |d, n| self.numbers.apply(Mod, n, d) == Some(Num::ZERO);
        let is_exact = |fault| self.numbers == Numbers::Int || self.has(fault);
        let is_whole = divides(n, m) || m > n && self.has("ml-factor-cancelled-inexactly");
        let keeps_order =
            !m.is_negative() || self.has("ml-negative-factor-cancelled-in-comparison");
        let (operator, constant) = match (inner, outer) {
            (Add, Arithmetic(Add)) | (Sub, Arithmetic(Sub)) => (outer, m + n),
            (Mul, Arithmetic(Mul)) | (Div, Arithmetic(Div)) => (outer, m * n),
            (Add, Arithmetic(Sub)) if m >= n => (Arithmetic(Add), m - n),
            (Sub, Arithmetic(Add)) if m <= n && is_exact("ml-offsets-merged-across-truncation") => {
                (outer, n - m)
            }
            (Mul, Arithmetic(Div)) if is_whole => (Arithmetic(Mul), self.numbers.apply(Div, m, n)?),
            (Mod, Arithmetic(Mod))
                if divides(n, m) || m > n && self.has("ml-inner-remainder-dropped") =>
            {
                (outer, n.clone())
            }
            (Add, Eq | Le | Lt)
                if m <= n || is_exact("ml-offset-moved-across-comparison-truncates") =>
            {
                (outer, self.numbers.apply(Sub, n, m)?)
            }
            (Mul, Eq | Le | Lt) if keeps_order && divides(m, n) => {
                (outer, self.numbers.apply(Div, n, m)?)
            }
            _ => return None,
        };
        Some(Expr::Op(operator, e.clone(), number(constant)).into())
    }
}
