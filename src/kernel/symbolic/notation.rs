//! Atoms as text: `Y = N * N` for one program, and `b.T <= max(0, a.X - b.stack[0])` for two.

use std::fmt::{self, Display, Formatter};

use super::{Atom, Cell, Expression, Relation, Side};
use crate::base::{InputError, Op, Reader, TokenKind, Var};

/// Whether a location says which program it is of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sides {
    One,
    Two,
}

impl Display for Cell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Cell::Var(var) => write!(f, "{var}"),
            Cell::Stack(below_top) => write!(f, "stack[{below_top}]"),
        }
    }
}

impl Cell {
    pub(crate) fn read(input: &mut Reader<'_>) -> Result<Cell, InputError> {
        if input.is("stack") && input.peek_second().text == "[" {
            input.expect("stack[")?;
            let below_top = input.index()?;
            return input.expect("]").map(|()| Cell::Stack(below_top));
        }
        input.word("a variable").map(|name| Cell::Var(Var::new(name)))
    }
}

impl Expression {
    pub(crate) fn written(&self, sides: Sides) -> impl Display {
        fmt::from_fn(move |f| self.write(f, sides, 0))
    }

    /// In parentheses if it binds less tightly than `context`: a sum is 0, and a product is 1.
    fn write(&self, f: &mut Formatter<'_>, sides: Sides, context: usize) -> fmt::Result {
        match self {
            Expression::Constant(n) => n.fmt(f),
            Expression::Read((_, cell)) if sides == Sides::One => cell.fmt(f),
            Expression::Read((side, cell)) => write!(f, "{}.{cell}", ["a", "b"][*side as usize]),
            Expression::AtLeastZero(inner) => write!(f, "max(0, {})", inner.written(sides)),
            Expression::Apply(op, _) if usize::from(op.is_multiplicative()) < context => {
                write!(f, "({})", self.written(sides))
            }
            Expression::Apply(op, operands) => {
                let level = usize::from(op.is_multiplicative());
                operands[0].write(f, sides, level)?;
                write!(f, " {} ", op.symbol())?;
                operands[1].write(f, sides, level + 1)
            }
        }
    }

    pub(crate) fn read(input: &mut Reader<'_>, sides: Sides) -> Result<Expression, InputError> {
        Ok(chain(input, sides, false)?.0)
    }
}

/// A sum or a product, with its height.
fn chain(
    input: &mut Reader<'_>,
    sides: Sides,
    is_product: bool,
) -> Result<(Expression, usize), InputError> {
    let part = |input: &mut Reader<'_>| match is_product {
        true => operand(input, sides),
        false => chain(input, sides, true),
    };
    let (mut left, mut height) = part(input)?;
    while let Some(op) = Op::ALL
        .into_iter()
        .find(|op| op.is_multiplicative() == is_product && input.eat(op.symbol()))
    {
        let (right, other) = part(input)?;
        height = 1 + height.max(other);
        input.reach(height)?;
        left = Expression::Apply(op, [left, right].into());
    }
    Ok((left, height))
}

fn operand(input: &mut Reader<'_>, sides: Sides) -> Result<(Expression, usize), InputError> {
    let (first, second) = (input.peek(), input.peek_second());
    let mut enclosed = |opening| {
        input.expect(opening)?;
        let inner = input.nested(|input| chain(input, sides, false))?;
        input.expect(")").map(|()| inner)
    };
    match (first.text, second.text) {
        ("(", _) => return enclosed("("),
        ("max", "(") => {
            let (inner, height) = enclosed("max(0,")?;
            return Ok((Expression::AtLeastZero(inner.into()), height + 1));
        }
        _ if first.kind != TokenKind::Word => {
            return Ok((Expression::Constant(input.integer()?), 0));
        }
        _ => {}
    }
    let side = if sides == Sides::One || input.eat("a") {
        Side::A
    } else {
        input.require("b", "`a.` or `b.` before a variable").map(|()| Side::B)?
    };
    if sides == Sides::Two {
        input.expect(".")?;
    }
    Ok((Expression::Read((side, Cell::read(input)?)), 0))
}

const RELATIONS: [(Relation, &str); 3] =
    [(Relation::Equal, "="), (Relation::Unequal, "<>"), (Relation::AtMost, "<=")];

impl Atom {
    pub(crate) fn written(&self, sides: Sides) -> impl Display {
        let (left, right) = (self.left.written(sides), self.right.written(sides));
        fmt::from_fn(move |f| write!(f, "{left} {} {right}", RELATIONS[self.relation as usize].1))
    }

    pub(crate) fn read(input: &mut Reader<'_>, sides: Sides) -> Result<Atom, InputError> {
        let left = Expression::read(input, sides)?;
        if input.eat(">=") {
            let right = Expression::read(input, sides)?;
            return Ok(Atom { left: right, relation: Relation::AtMost, right: left });
        }
        match RELATIONS.into_iter().find(|(_, symbol)| input.eat(symbol)) {
            Some((relation, _)) => {
                Ok(Atom { left, relation, right: Expression::read(input, sides)? })
            }
            None => Err(input.expected("`=`, `<>`, `<=` or `>=`")),
        }
    }
}
