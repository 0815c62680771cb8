//! IMP's syntax as terms of a derivation, and so as JSON trees.

use std::fmt::{self, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::command::{Command, Shape, halves, sequence};
use super::{Aexp, Bexp, Com, LEXICON, parser, printer};
use crate::base::{
    Codec, InputError, Names, Op, ReadContext, Reader, Sort, Term, Var, boxed, forms, json, nested,
};

fn identifier() -> Codec<Var> {
    Codec::new(Var::to_json, |name, _| LEXICON.variable(json::string(name)?))
}

impl Term for Aexp {
    forms! {
        ["num", n] => Aexp::Num(n),
        ["var", x: identifier] => Aexp::Var(x),
        [op: Op, left: boxed, right: boxed] => Aexp::Op(op, left, right),
        _ => "an arithmetic expression",
    }

    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn read(input: &mut Reader<'_>) -> Result<Aexp, InputError> {
        parser::arithmetic(input)
    }
}

impl Term for Bexp {
    forms! {
        ["bool", truth] => Bexp::Bool(truth),
        ["eq", left: nested, right: nested] => Bexp::Eq(left, right),
        ["le", left: nested, right: nested] => Bexp::Le(left, right),
        ["not", inner: boxed] => Bexp::Not(inner),
        ["and", left: boxed, right: boxed] => Bexp::And(left, right),
        _ => "a boolean expression",
    }

    fn write(&self, f: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        write!(f, "{self}")
    }

    fn read(input: &mut Reader<'_>) -> Result<Bexp, InputError> {
        parser::boolean(input)
    }
}

impl Command for Com {
    const SORT: Sort = Sort { name: "com", prefix: "c" };

    forms! {
        ["skip"] => Com::Skip,
        ["assign", x: identifier, value] => Com::Assign(x, value),
        ["if", test, yes: nested, no: nested] => Com::If(test, yes, no),
        ["while", test, body: nested] => Com::While(test, body),
        sequence: flat_sequence => sequence,
    }

    fn shape(&self) -> Option<Shape<'_, Com>> {
        Some(match self {
            Com::Skip => Shape::Skip,
            Com::Assign(var, value) => Shape::Assign(*var, value),
            Com::Seq(first, second) => Shape::Seq(first, second),
            Com::If(test, yes, no) => Shape::If(test, yes, no),
            Com::While(test, body) => Shape::While(test, body),
        })
    }

    fn with_shape(shape: Shape<'_, Com>) -> Com {
        match shape {
            Shape::Skip => Com::Skip,
            Shape::Assign(var, value) => Com::Assign(var, value.clone()),
            Shape::Seq(first, second) => Com::Seq(first.clone(), second.clone()),
            Shape::If(test, yes, no) => Com::If(test.clone(), yes.clone(), no.clone()),
            Shape::While(test, body) => Com::While(test.clone(), body.clone()),
        }
    }

    fn read_statement(input: &mut Reader<'_>) -> Result<Arc<Com>, InputError> {
        parser::statement(input)
    }
}

impl<C: Command> Term for Arc<C> {
    fn write(&self, f: &mut Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write_inline(&**self, f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        C::to_json(self, names)
    }

    fn read(input: &mut Reader<'_>) -> Result<Arc<C>, InputError> {
        parser::sequence(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Arc<C>, InputError> {
        let named = json::abbreviation(value, context)?;
        named.map_or_else(|| C::from_json(value, context).map(Arc::new), Ok)
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((C::SORT, Arc::as_ptr(self).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        C::parts(self, parts);
    }
}

/// `a; b; c` is `["seq", a, b, c]`, so that nothing recurses on the length of a program.
pub(crate) fn flat_sequence<C: Command>() -> Codec<C> {
    Codec {
        parts: |command, parts| {
            if let Some((first, rest)) = halves(command) {
                parts.extend_from_slice(&[first, rest]);
            }
        },
        ..Codec::new(sequence_to_json, sequence_from_json)
    }
}

/// It ends with the first rest of the sequence that has a name.
fn sequence_to_json<C: Command>(command: &C, names: &Names) -> Value {
    let (mut tree, mut next) = (vec!["seq".into()], halves(command));
    while let Some((first, rest)) = next {
        tree.push(names.json(first));
        next = halves(&**rest).filter(|_| names.of(rest).is_none());
        if next.is_none() {
            tree.push(names.json(rest));
        }
    }
    Value::Array(tree)
}

/// A sequence in last place continues the outer one, so it is no deeper.
fn sequence_from_json<C: Command>(
    value: &Value,
    context: &mut ReadContext,
) -> Result<C, InputError> {
    let Some(("seq", mut statements)) = json::as_tree(value) else {
        return Err(json::expected("a command", value));
    };
    let mut commands: Vec<Arc<C>> = Vec::new();
    while let Some((statement, rest)) = statements.split_first() {
        statements = rest;
        match json::as_tree(statement) {
            Some(("seq", inner @ [_, ..])) if rest.is_empty() => statements = inner,
            Some(("seq" | "ref", _)) if !rest.is_empty() => {
                commands.push(json::child(statement, context)?)
            }
            _ => commands.push(Term::from_json(statement, context)?),
        }
    }
    Ok(Arc::unwrap_or_clone(sequence(commands)))
}
