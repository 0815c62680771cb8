//! Writing IMP, with only the parentheses that the parser needs, except after `~`.

use std::fmt::{self, Debug, Display, Formatter};
use std::sync::Arc;

use super::{Aexp, Bexp, Com};
use crate::base::{Names, fitted};

const LINE_WIDTH: usize = 80;

fn parenthesised(f: &mut Formatter<'_>, needed: bool, inner: impl Display) -> fmt::Result {
    if needed { write!(f, "({inner})") } else { write!(f, "{inner}") }
}

impl Display for Aexp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let tightness = |a: &Aexp| match a {
            Aexp::Op(op, ..) => u8::from(op.is_multiplicative()),
            _ => 2,
        };
        match self {
            Aexp::Num(n) => write!(f, "{n}"),
            Aexp::Var(var) => write!(f, "{var}"),
            Aexp::Op(op, left, right) => {
                parenthesised(f, tightness(left) < tightness(self), left)?;
                write!(f, " {} ", op.symbol())?;
                parenthesised(f, tightness(right) <= tightness(self), right)
            }
        }
    }
}

impl Display for Bexp {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Bexp::Bool(truth) => write!(f, "{truth}"),
            Bexp::Eq(left, right) => write!(f, "{left} = {right}"),
            Bexp::Le(left, right) => write!(f, "{left} <= {right}"),
            Bexp::Not(inner) => {
                f.write_str("~")?;
                parenthesised(f, !matches!(**inner, Bexp::Bool(_) | Bexp::Not(_)), inner)
            }
            Bexp::And(left, right) => {
                write!(f, "{left} && ")?;
                parenthesised(f, matches!(**right, Bexp::And(..)), right)
            }
        }
    }
}

impl Com {
    /// Writes the command on one line, with the parts that have names abbreviated.
    pub(super) fn write_inline(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        let part = |command: &Arc<Com>| {
            let command = command.clone();
            fmt::from_fn(move |f| names.write(f, &command))
        };
        let mut rest = self;
        while let Com::Seq(first, second) = rest {
            let is_open_sequence = matches!(**first, Com::Seq(..)) && names.of(first).is_none();
            parenthesised(f, is_open_sequence, part(first))?;
            f.write_str("; ")?;
            if names.of(second).is_some() {
                return names.write(f, second);
            }
            rest = second;
        }
        match rest {
            Com::Assign(var, value) => write!(f, "{var} := {value}"),
            Com::If(b, yes, no) => write!(f, "if {b} then {} else {} end", part(yes), part(no)),
            Com::While(b, body) => write!(f, "while {b} do {} end", part(body)),
            Com::Skip | Com::Seq(..) => f.write_str("skip"),
        }
    }

    /// Writes a statement a line, with no line break after the last.
    fn lay_out(&self, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
        let is_simple = |command: &Com| matches!(command, Com::Skip | Com::Assign(..));
        for (index, statement) in self.statements().enumerate() {
            write!(f, "{}{:indent$}", if index == 0 { "" } else { ";\n" }, "")?;
            let fits = || fitted(statement, LINE_WIDTH.saturating_sub(indent + 1)).is_ok();
            let mut block = |opening: fmt::Arguments<'_>, body: &Com| {
                writeln!(f, "{opening}")?;
                body.lay_out(f, indent + 2)?;
                write!(f, "\n{:indent$}", "")
            };
            match statement {
                Com::If(b, yes, no) if !(is_simple(yes) && is_simple(no) && fits()) => {
                    block(format_args!("if {b} then"), yes)?;
                    block(format_args!("else"), no)?;
                    f.write_str("end")?;
                }
                Com::While(b, body) if !(is_simple(body) && fits()) => {
                    block(format_args!("while {b} do"), body)?;
                    f.write_str("end")?;
                }
                Com::Seq(..) => {
                    block(format_args!("("), statement)?;
                    f.write_str(")")?;
                }
                _ => write!(f, "{statement}")?,
            }
        }
        Ok(())
    }
}

impl Display for Com {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() { self.lay_out(f, 0) } else { self.write_inline(f, &Names::default()) }
    }
}

macro_rules! debug_as_source {
    ($($syntax:ty),+) => {$(
        impl Debug for $syntax {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
    )+};
}
debug_as_source!(Aexp, Bexp, Com);
