//! Writing Mini-ML.

use std::fmt::{self, Debug, Display, Formatter};
use std::sync::Arc;

use super::{Binder, Expr, Source, Syntax};
use crate::base::Names;

/// How tightly a form holds together. The operators have the levels between these.
const OPEN_ENDED: u8 = 0;
const APPLICATION: u8 = 4;
const ATOM: u8 = 5;

/// A name after a space, or nothing.
fn spaced(name: impl Binder) -> String {
    name.text().map_or(String::new(), |name| format!(" {name}"))
}

fn level<L: Source>(expression: &Expr<L>) -> u8 {
    match expression {
        Expr::Num(n) if n.is_negative() => OPEN_ENDED,
        Expr::Num(_) | Expr::Bool(_) | Expr::Var(_) => ATOM,
        Expr::App(..) => APPLICATION,
        Expr::Op(operator, ..) => operator.precedence(),
        Expr::If(..) | Expr::Let(..) | Expr::Fun(..) | Expr::Mu(..) => OPEN_ENDED,
    }
}

/// A subexpression, in parentheses unless it has at least the level `needed`.
fn part<'a, L: Syntax>(child: &'a Arc<Expr<L>>, needed: u8, names: &'a Names) -> impl Display + 'a {
    fmt::from_fn(move |f| {
        let is_loose = level(child) < needed && names.of(child).is_none();
        f.write_str(if is_loose { "(" } else { "" })?;
        names.write(f, child)?;
        f.write_str(if is_loose { ")" } else { "" })
    })
}

/// `let x = value in`
fn definition<'a, L: Syntax>(
    x: L::Name,
    value: &'a Arc<Expr<L>>,
    names: &'a Names,
) -> impl Display + 'a {
    let equals = if L::Name::IS_WRITTEN { " =" } else { "" };
    fmt::from_fn(move |f| {
        write!(f, "let{}{equals} {} in", spaced(x), part(value, OPEN_ENDED, names))
    })
}

pub(super) fn write<L: Syntax>(
    expression: &Expr<L>,
    f: &mut Formatter<'_>,
    names: &Names,
) -> fmt::Result {
    let open = |child| part(child, OPEN_ENDED, names);
    match expression {
        Expr::Num(n) => write!(f, "{n}"),
        Expr::Bool(truth) => write!(f, "{truth}"),
        Expr::Var(reference) => write!(f, "{}{}", L::SIGIL, names.shown(reference)),
        Expr::Op(op, left, right) => {
            let left = part(left, op.precedence().max(2), names);
            write!(f, "{left} {} {}", op.symbol(), part(right, op.precedence() + 1, names))
        }
        Expr::If(test, yes, no) => {
            write!(f, "if {} then {} else {}", open(test), open(yes), open(no))
        }
        Expr::Let(x, value, body) => write!(f, "{} {}", definition(*x, value, names), open(body)),
        Expr::Fun(x, body) => write!(f, "fun{} -> {}", spaced(*x), open(body)),
        Expr::Mu(name, x, body) => {
            write!(f, "mu{}. fun{} -> {}", spaced(*name), spaced(*x), open(body))
        }
        Expr::App(function, argument) => {
            write!(f, "{} {}", part(function, APPLICATION, names), part(argument, ATOM, names))
        }
    }
}

impl<L: Syntax> Display for Expr<L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (mut rest, names) = (self, Names::default());
        while let (Expr::Let(x, value, body), true) = (rest, f.alternate()) {
            writeln!(f, "{}", definition(*x, value, &names))?;
            rest = body;
        }
        write(rest, f, &names)
    }
}

impl<L: Syntax> Debug for Expr<L> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write(self, f, &Names::default())
    }
}
