//! Expressions over the integers as text, `(3 + #2)`, and as JSON, `["+", ["num","3"], ["var",2]]`.

use std::fmt;

use super::{Expr, Sign};
use crate::base::{InputError, Lexicon, Names, Num, Reader, Term, boxed, forms};

pub(crate) const LEXICON: Lexicon = Lexicon::PLAIN;

impl Sign {
    pub(crate) const ALL: [Sign; 3] = [Sign::Plus, Sign::Minus, Sign::Times];

    pub(crate) fn name(self) -> &'static str {
        ["+", "-", "*"][self as usize]
    }

    fn named(symbol: &str) -> Option<Sign> {
        Sign::ALL.into_iter().find(|sign| sign.name() == symbol)
    }
}

impl fmt::Display for Expr<Num, Sign> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Const(n) => write!(f, "{n}"),
            Expr::Var(variable) => write!(f, "#{variable}"),
            Expr::App(sign, left, right) => write!(f, "({left} {} {right})", sign.name()),
        }
    }
}

impl Term for Expr<Num, Sign> {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    forms! {
        ["num", n] => Expr::Const(n),
        ["var", variable] => Expr::Var(variable),
        [sign: Sign, left: boxed, right: boxed] => Expr::App(sign, left, right),
        _ => "an expression",
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        if input.eat("#") {
            return input.index().map(Expr::Var);
        } else if !input.eat("(") {
            return input.number().map(Expr::Const);
        }
        let left = input.nested(Self::read)?;
        let sign =
            Sign::named(input.peek().text).ok_or_else(|| input.expected("`+`, `-` or `*`"))?;
        input.advance();
        let right = input.nested(Self::read)?;
        input.expect(")").map(|()| Expr::app(sign, left, right))
    }
}
