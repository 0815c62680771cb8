//! Expressions as terms of a derivation, and so as JSON trees. Without names, a binder
//! has no name among its children, and a variable is `["var", index]`.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::level::Binder;
use super::parser::LEXICON;
use super::{Expr, Operator, Syntax, parser, printer};
use crate::base::{InputError, Names, ReadContext, Reader, Sort, Term, json};

impl<L: Syntax> Term for Arc<Expr<L>> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write(self, f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        let (tag, binders) = match &**self {
            Expr::Num(n) => return json::tree("num", [n.to_json(names)]),
            Expr::Bool(truth) => return json::tree("bool", [(*truth).into()]),
            Expr::Var(reference) => return json::tree("var", [reference.to_json(names)]),
            Expr::Op(operator, ..) => (operator.name(), vec![]),
            Expr::If(..) => ("if", vec![]),
            Expr::App(..) => ("app", vec![]),
            Expr::Let(x, ..) => ("let", vec![*x]),
            Expr::Fun(x, _) => ("fun", vec![*x]),
            Expr::Mu(f, x, _) => ("mu", vec![*f, *x]),
        };
        let children = self.children().into_iter().map(|(child, _)| names.json(child));
        json::tree(
            tag,
            binders.into_iter().filter_map(Binder::text).map(Value::from).chain(children),
        )
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        parser::open_expression(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError> {
        if let Some(expression) = json::abbreviation(value, context)? {
            return Ok(expression);
        }
        let malformed = || json::expected("an expression", value);
        let (tag, mut children) = json::tagged("an expression", value)?;
        let mut name = || {
            Binder::read(|| {
                LEXICON.variable(json::string(children.split_off_first().ok_or_else(malformed)?)?)
            })
        };
        let binders: Vec<L::Name> = match tag {
            "let" | "fun" => vec![name()?],
            "mu" => vec![name()?, name()?],
            _ => vec![],
        };
        let mut child = |tree| context.nested(|context| Self::from_json(tree, context));
        Ok(Arc::new(match (tag, &binders[..], children) {
            ("num", _, [n]) => Expr::Num(Term::from_json(n, context)?),
            ("bool", _, [truth]) => Expr::Bool(Term::from_json(truth, context)?),
            ("var", _, [reference]) => Expr::Var(Term::from_json(reference, context)?),
            ("if", _, [test, yes, no]) => Expr::If(child(test)?, child(yes)?, child(no)?),
            ("app", _, [function, argument]) => Expr::App(child(function)?, child(argument)?),
            ("let", [x], [definition, body]) => Expr::Let(*x, child(definition)?, child(body)?),
            ("fun", [x], [body]) => Expr::Fun(*x, child(body)?),
            ("mu", [f, x], [body]) => Expr::Mu(*f, *x, child(body)?),
            (_, _, [left, right]) => {
                Expr::Op(Operator::named(tag).ok_or_else(malformed)?, child(left)?, child(right)?)
            }
            _ => return Err(malformed()),
        }))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((L::EXPRESSION, Arc::as_ptr(self).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.extend(self.children().into_iter().map(|(child, _)| child as &dyn Term));
    }
}
