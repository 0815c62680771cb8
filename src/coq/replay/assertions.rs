//! The conditions of evidence, as Coq's arithmetic. They are to be read in the scope `Z`.

use crate::base::Op;
use crate::kernel::symbolic::{Atom, Expression, Location, Relation};

/// Gives the term for the number at a location.
pub(super) type Read<'a> = dyn FnMut(Location) -> String + 'a;

pub(super) fn proposition(Atom { left, relation, right }: &Atom, read: &mut Read<'_>) -> String {
    let relation = match relation {
        Relation::Equal => "=",
        Relation::Unequal => "<>",
        Relation::AtMost => "<=",
    };
    format!("{} {relation} {}", integer(left, read), integer(right, read))
}

pub(super) fn integer(expression: &Expression, read: &mut Read<'_>) -> String {
    let mut argument = |expression| match integer(expression, read) {
        term if term.contains(' ') && !term.starts_with('(') => format!("({term})"),
        term => term,
    };
    match expression {
        Expression::Constant(n) if n.is_negative() => format!("({n})"),
        Expression::Constant(n) => n.to_string(),
        Expression::Read(location) => read(*location),
        Expression::AtLeastZero(inner) => format!("(Z.max 0 {})", argument(inner)),
        Expression::Apply(op, operands) => {
            let (left, right) = (argument(&operands[0]), argument(&operands[1]));
            match op {
                Op::Add | Op::Sub | Op::Mul => format!("({left} {} {right})", op.symbol()),
                Op::Div => format!("(Z.quot {left} {right})"),
                Op::Mod => format!("(Z.rem {left} {right})"),
            }
        }
    }
}
