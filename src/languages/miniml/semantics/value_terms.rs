//! Values as terms of a derivation: `3`, `true`, `clos(x, body, env)`, `closrec(f, x, body, env)`.

use std::fmt;
use std::sync::Arc;

use serde_json::Value as Json;

use super::value::{Binding, Closure, Value};
use crate::base::{
    Element, InputError, Names, ReadContext, Reader, Sort, Term, TokenKind, display_as_term, json,
};
use crate::miniml::syntax::{Binder, LEXICON, ValueSyntax};

fn tag<L: ValueSyntax>(closure: &Closure<L>) -> &'static str {
    if closure.itself.is_some() { "closrec" } else { "clos" }
}

fn binders<L: ValueSyntax>(closure: &Closure<L>) -> impl Iterator<Item = &'static str> {
    closure.itself.into_iter().chain([closure.parameter]).filter_map(Binder::text)
}

impl<L: ValueSyntax> Term for Value<L> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        match self {
            Value::Num(n) => n.write(f, names),
            Value::Bool(truth) => truth.write(f, names),
            Value::Closure(closure) => {
                write!(f, "{}(", tag(closure))?;
                binders(closure).try_for_each(|name| write!(f, "{name}, "))?;
                names.write(f, &closure.body)?;
                f.write_str(", ")?;
                names.write(f, &closure.env)?;
                f.write_str(")")
            }
        }
    }

    fn to_json(&self, names: &Names) -> Json {
        match self {
            Value::Num(n) => n.to_json(names),
            Value::Bool(truth) => (*truth).into(),
            Value::Closure(closure) => {
                let parts = [names.json(&closure.body), names.json(&closure.env)];
                json::tree(tag(closure), binders(closure).map(Json::from).chain(parts))
            }
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Value<L>, InputError> {
        if input.peek().kind == TokenKind::Abbreviation {
            return input.flat_abbreviation();
        } else if input.is("true") || input.is("false") {
            return bool::read(input).map(Value::Bool);
        } else if !input.is("clos") && !input.is("closrec") {
            return Term::read(input).map(Value::Num);
        }
        let is_recursive = input.advance().text == "closrec";
        input.expect("(")?;
        let mut name =
            || Binder::read(|| input.variable().and_then(|var| input.expect(",").map(|()| var)));
        let (itself, parameter) = (is_recursive.then(&mut name).transpose()?, name()?);
        let body = Term::read(input)?;
        input.expect(",")?;
        let env = input.nested(Term::read)?;
        input.expect(")")?;
        Ok(Value::closure(itself, parameter, &body, &env))
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Value<L>, InputError> {
        let malformed = || json::expected("a value", value);
        let (tag, names, body, env) = match value {
            Json::Bool(truth) => return Ok(Value::Bool(*truth)),
            Json::Array(_) => match json::tagged("a value", value)? {
                ("ref", [name]) => return context.lookup_flat(json::string(name)?),
                (tag @ ("clos" | "closrec"), [names @ .., body, env]) => (tag, names, body, env),
                _ => return Err(malformed()),
            },
            _ => return Term::from_json(value, context).map(Value::Num),
        };
        let mut names = names.iter();
        let mut name = || {
            Binder::read(|| LEXICON.variable(json::string(names.next().ok_or_else(malformed)?)?))
        };
        let (itself, parameter) = ((tag == "closrec").then(&mut name).transpose()?, name()?);
        let (body, env) = (Term::from_json(body, context)?, json::child(env, context)?);
        if names.next().is_some() {
            Err(malformed())
        } else {
            Ok(Value::closure(itself, parameter, &body, &env))
        }
    }

    fn shared(&self) -> Option<(Sort, usize)> {
        L::CLOSURE.zip(self.as_closure().map(|closure| Arc::as_ptr(closure).addr()))
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        if let Value::Closure(closure) = self {
            parts.extend([&closure.body as &dyn Term, &closure.env]);
        }
    }
}

/// `x = value`, or only the value at a level without names.
impl<L: ValueSyntax> Term for Binding<L> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        self.name.text().iter().try_for_each(|name| write!(f, "{name} = "))?;
        names.write(f, &self.value)
    }

    fn to_json(&self, names: &Names) -> Json {
        match self.name.text() {
            Some(name) => json::object([("name", name.into()), ("value", names.json(&self.value))]),
            None => names.json(&self.value),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Binding<L>, InputError> {
        let name =
            Binder::read(|| input.variable().and_then(|var| input.expect("=").map(|()| var)))?;
        Ok(Binding { name, value: Term::read(input)? })
    }

    fn from_json(entry: &Json, context: &mut ReadContext) -> Result<Binding<L>, InputError> {
        let name = Binder::read(|| {
            json::field(entry, "name", |name| LEXICON.variable(json::string(name)?))
        })?;
        let value = if L::Name::IS_WRITTEN { json::field(entry, "value", Ok)? } else { entry };
        Ok(Binding { name, value: Term::from_json(value, context)? })
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(&self.value);
    }
}

impl<L: ValueSyntax> Element for Binding<L> {
    const LIST: Option<Sort> = L::ENVIRONMENT;
}

display_as_term!(Value<L> where L: ValueSyntax, Binding<L> where L: ValueSyntax);
