//! IMP's syntax as terms of a derivation, and so as JSON trees: arrays with the tag first.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::command::{Command, Shape, halves, sequence};
use super::{Aexp, Bexp, LEXICON, parser, printer};
use crate::base::json::{self, child, tree};
use crate::base::{InputError, Names, Num, Op, Reader, Scope, Sort, Term};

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

    fn from_json(value: &Value, scope: &mut Scope) -> Result<Aexp, InputError> {
        const WHAT: &str = "an arithmetic expression";
        let (tag, children) = json::tagged(WHAT, value)?;
        match (tag, Op::named(tag), children) {
            ("num", _, [n]) => Ok(Aexp::Num(Num::from_json(n, scope)?)),
            ("var", _, [name]) => Ok(Aexp::Var(LEXICON.variable(json::string(name)?)?)),
            (_, Some(op), [left, right]) => {
                Ok(Aexp::op(op, child(left, scope)?, child(right, scope)?))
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

    fn from_json(value: &Value, scope: &mut Scope) -> Result<Bexp, InputError> {
        const WHAT: &str = "a boolean expression";
        match json::tagged(WHAT, value)? {
            ("bool", [truth]) => Ok(Bexp::Bool(bool::from_json(truth, scope)?)),
            ("eq", [left, right]) => Ok(Bexp::Eq(child(left, scope)?, child(right, scope)?)),
            ("le", [left, right]) => Ok(Bexp::Le(child(left, scope)?, child(right, scope)?)),
            ("not", [inner]) => Ok(child::<Bexp>(inner, scope)?.negated()),
            ("and", [left, right]) => Ok(child::<Bexp>(left, scope)?.and(child(right, scope)?)),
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

    fn from_json(value: &Value, scope: &mut Scope) -> Result<Arc<C>, InputError> {
        const WHAT: &str = "a command";
        if let Some(command) = json::abbreviation(value, scope)? {
            return Ok(command);
        }
        Ok(Arc::new(match json::tagged(WHAT, value)? {
            ("skip", []) => C::with_shape(Shape::Skip),
            ("assign", [name, a]) => {
                let var = LEXICON.variable(json::string(name)?)?;
                C::with_shape(Shape::Assign(var, &Aexp::from_json(a, scope)?))
            }
            ("if", [b, yes, no]) => {
                let test = Bexp::from_json(b, scope)?;
                C::with_shape(Shape::If(&test, &child(yes, scope)?, &child(no, scope)?))
            }
            ("while", [b, body]) => {
                C::with_shape(Shape::While(&Bexp::from_json(b, scope)?, &child(body, scope)?))
            }
            ("seq", statements) => return sequence_from_json(statements, scope),
            (tag, children) => C::own_from_json(tag, children, scope)?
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
    scope: &mut Scope,
) -> Result<Arc<C>, InputError> {
    let mut commands: Vec<Arc<C>> = Vec::new();
    while let Some((statement, rest)) = statements.split_first() {
        statements = rest;
        match json::tagged("a command", statement)? {
            ("seq", inner @ [_, ..]) if rest.is_empty() => statements = inner,
            ("seq" | "ref", _) if !rest.is_empty() => commands.push(child(statement, scope)?),
            _ => commands.push(Term::from_json(statement, scope)?),
        }
    }
    Ok(sequence(commands))
}
