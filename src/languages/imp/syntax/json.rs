//! IMP's syntax as terms of a derivation, and so as JSON trees: arrays with the tag first.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::command::{Command, Shape, halves, sequence};
use super::{Aexp, Bexp, LEXICON, parser, printer};
use crate::base::{InputError, Names, Num, Op, ReadContext, Reader, Sort, Term, child, json, tree};

impl Term for Aexp {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, names: &Names) -> Value {
        match self {
            Aexp::Num(n) => tree("num", [n.to_json(names)]),
            Aexp::Var(var) => tree("var", [var.name().into()]),
            Aexp::Op(op, left, right) => {
                tree(op.name(), [left.to_json(names), right.to_json(names)])
            }
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Aexp, InputError> {
        parser::arithmetic(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Aexp, InputError> {
        const WHAT: &str = "an arithmetic expression";
        let (tag, children) = json::tagged(WHAT, value)?;
        match (tag, Op::named(tag), children) {
            ("num", _, [n]) => Ok(Aexp::Num(Num::from_json(n, context)?)),
            ("var", _, [name]) => Ok(Aexp::Var(LEXICON.variable(json::string(name)?)?)),
            (_, Some(op), [left, right]) => {
                Ok(Aexp::op(op, child(left, context)?, child(right, context)?))
            }
            _ => Err(json::expected(WHAT, value)),
        }
    }
}

impl Term for Bexp {
    fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn to_json(&self, names: &Names) -> Value {
        match self {
            Bexp::Bool(truth) => tree("bool", [(*truth).into()]),
            Bexp::Eq(left, right) => tree("eq", [left.to_json(names), right.to_json(names)]),
            Bexp::Le(left, right) => tree("le", [left.to_json(names), right.to_json(names)]),
            Bexp::Not(inner) => tree("not", [inner.to_json(names)]),
            Bexp::And(left, right) => tree("and", [left.to_json(names), right.to_json(names)]),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Bexp, InputError> {
        parser::boolean(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Bexp, InputError> {
        const WHAT: &str = "a boolean expression";
        match json::tagged(WHAT, value)? {
            ("bool", [truth]) => Ok(Bexp::Bool(bool::from_json(truth, context)?)),
            ("eq", [left, right]) => Ok(Bexp::Eq(child(left, context)?, child(right, context)?)),
            ("le", [left, right]) => Ok(Bexp::Le(child(left, context)?, child(right, context)?)),
            ("not", [inner]) => Ok(child::<Bexp>(inner, context)?.negated()),
            ("and", [left, right]) => Ok(child::<Bexp>(left, context)?.and(child(right, context)?)),
            _ => Err(json::expected(WHAT, value)),
        }
    }
}

impl<C: Command> Term for Arc<C> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write_inline(&**self, f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        let Some(shape) = self.shape() else { return self.own_to_json(names) };
        match shape {
            Shape::Skip => tree("skip", []),
            Shape::Assign(var, value) => tree("assign", [var.name().into(), value.to_json(names)]),
            Shape::If(b, yes, no) => {
                tree("if", [b.to_json(names), names.json(yes), names.json(no)])
            }
            Shape::While(b, body) => tree("while", [b.to_json(names), names.json(body)]),
            Shape::Seq(first, second) => {
                let (mut statements, mut rest) = (vec![names.json(first)], second);
                while let (Some((next, after)), None) = (halves(&**rest), names.of(rest)) {
                    statements.push(names.json(next));
                    rest = after;
                }
                tree("seq", statements.into_iter().chain([names.json(rest)]))
            }
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Arc<C>, InputError> {
        parser::sequence(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Arc<C>, InputError> {
        const WHAT: &str = "a command";
        if let Some(command) = json::abbreviation(value, context)? {
            return Ok(command);
        }
        Ok(Arc::new(match json::tagged(WHAT, value)? {
            ("skip", []) => C::with_shape(Shape::Skip),
            ("assign", [name, a]) => {
                let var = LEXICON.variable(json::string(name)?)?;
                C::with_shape(Shape::Assign(var, &Aexp::from_json(a, context)?))
            }
            ("if", [b, yes, no]) => {
                let test = Bexp::from_json(b, context)?;
                C::with_shape(Shape::If(&test, &child(yes, context)?, &child(no, context)?))
            }
            ("while", [b, body]) => {
                C::with_shape(Shape::While(&Bexp::from_json(b, context)?, &child(body, context)?))
            }
            ("seq", statements) => return sequence_from_json(statements, context),
            (tag, children) => C::own_from_json(tag, children, context)?
                .ok_or_else(|| json::expected(WHAT, value))?,
        }))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((C::SORT, Arc::as_ptr(self).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        match self.shape() {
            Some(Shape::Seq(first, second) | Shape::If(_, first, second)) => {
                parts.extend([first as &dyn Term, second]);
            }
            Some(Shape::While(_, body)) => parts.push(body),
            Some(Shape::Skip | Shape::Assign(..)) => {}
            None => self.own_parts(parts),
        }
    }
}

/// A sequence in last place continues the outer one, so it is no deeper.
fn sequence_from_json<C: Command>(
    mut statements: &[Value],
    context: &mut ReadContext,
) -> Result<Arc<C>, InputError> {
    let mut commands: Vec<Arc<C>> = Vec::new();
    while let Some((statement, rest)) = statements.split_first() {
        statements = rest;
        match json::tagged("a command", statement)? {
            ("seq", inner @ [_, ..]) if rest.is_empty() => statements = inner,
            ("seq" | "ref", _) if !rest.is_empty() => commands.push(child(statement, context)?),
            _ => commands.push(Term::from_json(statement, context)?),
        }
    }
    Ok(sequence(commands))
}
