//! Expressions over the integers as text, `(3 + #2)`, and as JSON, `["+", ["num","3"], ["var",2]]`.

use std::fmt;

use serde_json::Value;

use super::{Expr, Sign};
use crate::base::{InputError, Lexicon, Names, Num, ReadContext, Reader, Term, json};

pub(crate) const LEXICON: Lexicon = Lexicon::PLAIN;

impl Sign {
    pub(crate) const ALL: [Sign; 3] = [Sign::Plus, Sign::Minus, Sign::Times];

    pub(crate) fn symbol(self) -> &'static str {
        ["+", "-", "*"][self as usize]
    }

    fn written(symbol: &str) -> Option<Sign> {
        Sign::ALL.into_iter().find(|sign| sign.symbol() == symbol)
    }
}

impl fmt::Display for Expr<Num, Sign> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Const(n) => write!(f, "{n}"),
            Expr::Var(variable) => write!(f, "#{variable}"),
            Expr::App(sign, left, right) => write!(f, "({left} {} {right})", sign.symbol()),
        }
    }
}

impl Term for Expr<Num, Sign> {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, names: &Names) -> Value {
        match self {
            Expr::Const(n) => json::tree("num", [n.to_json(names)]),
            Expr::Var(variable) => json::tree("var", [variable.to_json(names)]),
            Expr::App(sign, left, right) => {
                json::tree(sign.symbol(), [left.to_json(names), right.to_json(names)])
            }
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        if input.eat("#") {
            return input.index().map(Expr::Var);
        } else if !input.eat("(") {
            return input.number().map(Expr::Const);
        }
        let left = input.nested(Self::read)?;
        let sign =
            Sign::written(input.peek().text).ok_or_else(|| input.expected("`+`, `-` or `*`"))?;
        input.advance();
        let right = input.nested(Self::read)?;
        input.expect(")").map(|()| Expr::app(sign, left, right))
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError> {
        let (tag, children) = json::tagged("an expression", value)?;
        match (tag, Sign::written(tag), children) {
            ("num", _, [n]) => Term::from_json(n, context).map(Expr::Const),
            ("var", _, [variable]) => Term::from_json(variable, context).map(Expr::Var),
            (_, Some(sign), [left, right]) => context.nested(|context| {
                Ok(Expr::app(
                    sign,
                    Self::from_json(left, context)?,
                    Self::from_json(right, context)?,
                ))
            }),
            _ => Err(json::expected("an expression", value)),
        }
    }
}
