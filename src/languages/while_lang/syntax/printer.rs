//! Writing what WHILE adds to IMP's commands.

use std::fmt::{self, Display, Formatter};

use super::{Block, Procedure, Stm};
use crate::base::{Names, debug_as_display, fits, parenthesised};
use crate::imp::syntax::{display, lay_out, lay_out_body};

pub(super) fn write(statement: &Stm, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
    match statement {
        Stm::Or(a, b) => write!(f, "({}) or ({})", names.shown(a), names.shown(b)),
        Stm::Par(a, b) => write!(f, "({}) par ({})", names.shown(a), names.shown(b)),
        Stm::Call(name) => write!(f, "call {name}"),
        Stm::Block(Block { variables, procedures, body }) => {
            f.write_str("begin ")?;
            variables.iter().try_for_each(|variable| write!(f, "{variable}; "))?;
            procedures
                .iter()
                .try_for_each(|procedure| write!(f, "{}; ", names.shown(procedure)))?;
            write!(f, "{} end", names.shown(body))
        }
        _ => f.write_str("abort"),
    }
}

pub(super) fn write_procedure(
    Procedure { name, body }: &Procedure,
    f: &mut Formatter<'_>,
    names: &Names,
) -> fmt::Result {
    write!(f, "proc {name} is ")?;
    parenthesised(f, matches!(**body, Stm::Seq(..)) && names.of(body).is_none(), names.shown(body))
}

pub(super) fn lay_out_own(statement: &Stm, f: &mut Formatter<'_>, indent: usize) -> fmt::Result {
    match statement {
        Stm::Block(Block { variables, procedures, body }) => {
            let inner = indent + 2;
            writeln!(f, "begin")?;
            variables.iter().try_for_each(|variable| writeln!(f, "{:inner$}{variable};", ""))?;
            for procedure in procedures {
                let line = fmt::from_fn(|f| write_procedure(procedure, f, &Names::default()));
                write!(f, "{:inner$}", "")?;
                if fits(&line, inner) {
                    writeln!(f, "{line};")?;
                } else {
                    let opening = format_args!("proc {} is (", procedure.name);
                    lay_out_body(opening, &*procedure.body, f, inner)?;
                    writeln!(f, ");")?;
                }
            }
            lay_out(&**body, f, inner)?;
            write!(f, "\n{:indent$}end", "")
        }
        Stm::Or(a, b) | Stm::Par(a, b) if !fits(statement, indent) => {
            let between = if matches!(statement, Stm::Or(..)) { ") or (" } else { ") par (" };
            lay_out_body("(", &**a, f, indent)?;
            lay_out_body(between, &**b, f, indent)?;
            f.write_str(")")
        }
        _ => write!(f, "{statement}"),
    }
}

impl Display for Stm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

debug_as_display!(Stm);
