//! Which expressions cannot diverge, and so may be dropped.

use juicio::Var;
use juicio::miniml::Expr;

use super::Optimiser;

impl Optimiser {
    /// It may still be stuck.
    pub fn terminates(&mut self, e: &Expr) -> bool {
        self.arity(e).is_some()
    }

    /// Records the arity of `x`, unless its definition may diverge.
    pub fn note_arity(&mut self, x: Var, definition: &Expr) -> Option<()> {
        let arity = self.arity(definition)?;
        self.arities.insert(x, arity);
        Some(())
    }

    /// How many arguments its value takes without diverging, or `None` if it may diverge itself.
    fn arity(&mut self, e: &Expr) -> Option<usize> {
        match e {
            Expr::Num(_) | Expr::Bool(_) => Some(0),
            Expr::Var(x) => Some(self.arities.get(x).copied().unwrap_or(0)),
            Expr::Op(_, a, b) => (self.terminates(a) && self.terminates(b)).then_some(0),
            Expr::If(test, yes, no) => {
                self.arity(test)?;
                let (yes, no) = (self.arity(yes)?, self.arity(no)?);
                let is_hopeful = self.has("ml-arity-of-the-better-branch");
                Some(if is_hopeful { yes.max(no) } else { yes.min(no) })
            }
            Expr::Let(x, definition, body) => {
                self.note_arity(*x, definition)?;
                self.arity(body)
            }
            Expr::Fun(_, body) | Expr::Mu(_, _, body) => {
                if let Expr::Mu(f, ..) = e
                    && self.has("ml-recursive-calls-assumed-to-return")
                {
                    self.arities.insert(*f, 1);
                }
                Some(self.arity(body).map_or(0, |further| further + 1))
            }
            Expr::App(function, argument) => {
                if !self.has("ml-argument-of-total-function-unchecked") {
                    self.arity(argument)?;
                }
                self.arity(function)?.checked_sub(1)
            }
        }
    }
}
