//! Assertions as terms of a derivation. They are written with `->`, `||`, `<` and `<>`
//! wherever the parser would expand those to the same tree.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::Assertion;
use crate::base::{InputError, Lexicon, Names, ReadContext, Reader, Sort, Term, json};
use crate::imp::syntax::Bexp;

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[":=", "<=", ">=", "<>", "!=", "&&", "||", "->"],
    ..crate::imp::syntax::LEXICON
};

/// How tightly a connective binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Precedence {
    Implies,
    Or,
    And,
    Comparison,
    Atom,
}

/// `b`, in parentheses if it binds less tightly than `context`.
pub(crate) fn written(b: &Bexp, context: Precedence) -> impl Display {
    fmt::from_fn(move |f| write(f, b, context))
}

fn write(f: &mut Formatter<'_>, b: &Bexp, context: Precedence) -> fmt::Result {
    use Precedence::*;
    let mut infix = |level, left: &dyn Display, symbol, right: &dyn Display| match level < context {
        true => write!(f, "({left} {symbol} {right})"),
        false => write!(f, "{left} {symbol} {right}"),
    };
    match b {
        Bexp::Bool(truth) => write!(f, "{truth}"),
        Bexp::Eq(left, right) => infix(Comparison, left, "=", right),
        Bexp::Le(left, right) => infix(Comparison, left, "<=", right),
        Bexp::And(left, right) => {
            infix(And, &written(left, And), "&&", &written(right, Comparison))
        }
        Bexp::Not(inner) => match &**inner {
            Bexp::Eq(left, right) => infix(Comparison, left, "<>", right),
            Bexp::Le(left, right) => infix(Comparison, right, "<", left),
            Bexp::And(left, right) => match (&**left, &**right) {
                (Bexp::Not(left), Bexp::Not(right)) => {
                    infix(Or, &written(left, Or), "||", &written(right, And))
                }
                (_, Bexp::Not(right)) => {
                    infix(Implies, &written(left, Or), "->", &written(right, Implies))
                }
                _ => write!(f, "~{}", written(inner, Atom)),
            },
            _ => write!(f, "~{}", written(inner, Atom)),
        },
    }
}

impl Display for Assertion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write(f, self.expression(), Precedence::Implies)
    }
}

impl Assertion {
    pub(crate) const SORT: Sort = Sort { name: "assertion", prefix: "p" };
}

impl Term for Assertion {
    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, names: &Names) -> Value {
        self.expression().to_json(names)
    }

    fn read(input: &mut Reader<'_>) -> Result<Assertion, InputError> {
        input.abbreviation()?.map_or_else(|| Bexp::read(input).map(Assertion::from), Ok)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Assertion, InputError> {
        let named = json::abbreviation(value, context)?;
        named.map_or_else(|| Bexp::from_json(value, context).map(Assertion::from), Ok)
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((Assertion::SORT, Arc::as_ptr(&self.0).addr()))
    }
}
