//! Expressions as terms of a derivation, and so as JSON trees. Without names, a binder
//! has no name among its children, and a variable is `["var", index]`.

use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::{Binder, Expr, LEXICON, Operator, Syntax, parser, printer};
use crate::base::{Codec, InputError, Names, ReadContext, Reader, Sort, Term, forms, json, nested};

#[expect(private_bounds, reason = "these functions are private too")]
impl<L: Syntax> Expr<L> {
    forms! {
        ["num", n] => Expr::Num(n),
        ["bool", truth] => Expr::Bool(truth),
        ["var", reference] => Expr::Var(reference),
        ["if", test: nested, yes: nested, no: nested] => Expr::If(test, yes, no),
        ["let", x: binder, value: nested, body: nested] => Expr::Let(x, value, body),
        ["fun", x: binder, body: nested] => Expr::Fun(x, body),
        ["mu", f: binder, x: binder, body: nested] => Expr::Mu(f, x, body),
        ["app", function: nested, argument: nested] => Expr::App(function, argument),
        [operator: Operator, left: nested, right: nested] => Expr::Op(operator, left, right),
        _ => "an expression",
    }
}

fn binder<N: Binder>() -> Codec<N> {
    let codec = Codec::new(
        |name: &N, _| name.text().into(),
        |name, _| N::read(|| LEXICON.variable(json::string(name)?)),
    );
    Codec { is_written: N::IS_WRITTEN, ..codec }
}

/// A binder that is not a name is the error to report, even if a child is missing too.
fn check_binders<N: Binder>(value: &Value, context: &mut ReadContext) -> Result<(), InputError> {
    let (count, children) = match json::as_tree(value) {
        Some(("let" | "fun", children)) => (1, children),
        Some(("mu", children)) => (2, children),
        _ => return Ok(()),
    };
    children.iter().take(count).try_for_each(|name| (binder::<N>().read)(name, context).map(drop))
}

impl<L: Syntax> Term for Arc<Expr<L>> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        printer::write(self, f, names)
    }

    fn to_json(&self, names: &Names) -> Value {
        Expr::to_json(self, names)
    }

    fn read(input: &mut Reader<'_>) -> Result<Self, InputError> {
        parser::open_expression(input)
    }

    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError> {
        if let Some(expression) = json::abbreviation(value, context)? {
            return Ok(expression);
        }
        Expr::from_json(value, context)
            .map(Arc::new)
            .map_err(|error| check_binders::<L::Name>(value, context).err().unwrap_or(error))
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        Some((L::EXPRESSION, Arc::as_ptr(self).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        Expr::parts(self, parts);
    }
}
