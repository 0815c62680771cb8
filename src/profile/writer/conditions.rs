//! IMP's expressions and tests.

use super::comparisons::{Condition, Operand};
use super::phrases::{Writer, Written};
use crate::base::with_room;
use crate::imp::{Aexp, Bexp};
use crate::profile::form::Form;
use crate::profile::names::Names;

impl Writer<'_> {
    pub(super) fn expression(&self, expression: &Aexp, names: &Names<'_>) -> Written {
        with_room(|| match expression {
            Aexp::Num(n) => self.literal(n),
            Aexp::Var(var) => self.variable(names.of(*var)),
            Aexp::Op(op, a, b) => {
                let (left, right) = (self.expression(a, names)?, self.expression(b, names)?);
                self.operation(*op, &left, &right, b.as_literal())
            }
        })
    }

    pub(super) fn condition(&self, test: &Bexp, names: &Names<'_>) -> Written<Condition> {
        let operand = |side| {
            let (phrase, is_compound) =
                (self.expression(side, names)?, matches!(side, Aexp::Op(..)));
            Written::Ok(Operand { phrase, literal: side.as_literal(), is_compound })
        };
        with_room(|| {
            Ok(match test {
                Bexp::Bool(truth) => {
                    let Condition { holds, fails } = self.completed(self.truth(*truth), None);
                    Condition { holds, fails: fails.or_else(|| self.truth(!truth)) }
                }
                Bexp::Eq(a, b) => self.equal(&operand(a)?, &operand(b)?),
                Bexp::Le(a, b) => self.at_most(&operand(a)?, &operand(b)?),
                Bexp::Not(inner) => self.negation(self.condition(inner, names)?),
                Bexp::And(a, b) => match (&**a, &**b) {
                    // This is how the parser reads `a || b`, but for a `~` around it.
                    (Bexp::Not(a), Bexp::Not(b)) => {
                        let (a, b) = (self.condition(a, names)?, self.condition(b, names)?);
                        let either = self.joining(Form::Or, &[&a.holds, &b.holds]);
                        let neither = self.both(&self.negation(a), &self.negation(b));
                        self.completed(neither.holds, either.or(neither.fails))
                    }
                    _ => self.both(&self.condition(a, names)?, &self.condition(b, names)?),
                },
            })
        })
    }

    /// Two negations are both written where they can be, since that too is a test of `not`.
    fn negation(&self, inner: Condition) -> Condition {
        let Condition { holds, fails } = inner.opposite();
        Condition { fails: self.joining(Form::Not, &[&holds]).or(fails), holds }
    }
}
