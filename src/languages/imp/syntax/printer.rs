//! Writing IMP, with only the parentheses that the parser needs, except after `~`.

use std::fmt::{self, Display, Formatter};

use super::command::{Command, Shape, halves, statements};
use super::{Aexp, Bexp, Com};
use crate::base::{Names, debug_as_display, fits, parenthesised};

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

/// Writes a command on one line, with the parts that have names abbreviated.
pub(super) fn write_inline<C: Command>(
    command: &C,
    f: &mut Formatter<'_>,
    names: &Names,
) -> fmt::Result {
    let mut rest = command;
    while let Some((first, second)) = halves(rest) {
        let is_open_sequence = halves(&**first).is_some() && names.of(first).is_none();
        parenthesised(f, is_open_sequence, names.shown(first))?;
        f.write_str("; ")?;
        if names.of(second).is_some() {
            return names.write(f, second);
        }
        rest = second;
    }
    match rest.shape() {
        Some(Shape::Assign(var, value)) => write!(f, "{var} := {value}"),
        Some(Shape::If(b, yes, no)) => {
            write!(f, "if {b} then {} else {} end", names.shown(yes), names.shown(no))
        }
        Some(Shape::While(b, body)) => write!(f, "while {b} do {} end", names.shown(body)),
        Some(Shape::Skip | Shape::Seq(..)) => f.write_str("skip"),
        None => rest.write_own(f, names),
    }
}

/// Ends the line with `opening`, writes `body` further in, and indents the line after it.
pub(crate) fn lay_out_body<C: Command>(
    opening: impl Display,
    body: &C,
    f: &mut Formatter<'_>,
    indent: usize,
) -> fmt::Result {
    writeln!(f, "{opening}")?;
    lay_out(body, f, indent + 2)?;
    write!(f, "\n{:indent$}", "")
}

/// Writes a statement a line, with no line break after the last.
pub(crate) fn lay_out<C: Command>(
    command: &C,
    f: &mut Formatter<'_>,
    indent: usize,
) -> fmt::Result {
    let is_simple = |command: &C| matches!(command.shape(), Some(Shape::Skip | Shape::Assign(..)));
    for (index, statement) in statements(command).enumerate() {
        write!(f, "{}{:indent$}", if index == 0 { "" } else { ";\n" }, "")?;
        let mut block = |opening: fmt::Arguments<'_>, body| lay_out_body(opening, body, f, indent);
        match statement.shape() {
            Some(Shape::If(b, yes, no))
                if !(is_simple(yes) && is_simple(no) && fits(statement, indent)) =>
            {
                block(format_args!("if {b} then"), &**yes)?;
                block(format_args!("else"), no)?;
                f.write_str("end")?;
            }
            Some(Shape::While(b, body)) if !(is_simple(body) && fits(statement, indent)) => {
                block(format_args!("while {b} do"), body)?;
                f.write_str("end")?;
            }
            Some(Shape::Seq(..)) => {
                block(format_args!("("), statement)?;
                f.write_str(")")?;
            }
            Some(_) => write!(f, "{statement}")?,
            None => statement.lay_out_own(f, indent)?,
        }
    }
    Ok(())
}

/// `{}` is one line, and `{:#}` is laid out.
pub(crate) fn display<C: Command>(command: &C, f: &mut Formatter<'_>) -> fmt::Result {
    if f.alternate() { lay_out(command, f, 0) } else { write_inline(command, f, &Names::default()) }
}

impl Display for Com {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

debug_as_display!(Aexp, Bexp, Com);
