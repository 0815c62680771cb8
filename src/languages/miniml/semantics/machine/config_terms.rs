//! Configurations as terms of a derivation.

use std::fmt;

use serde_json::Value as Json;

use super::config::{Config, Memory, Slot};
use crate::base::{Element, InputError, Names, ReadContext, Reader, Sort, Term, json, notation};
use crate::miniml::syntax::{BigSecd, Machine, Secd, ValueSyntax};

/// A machine whose stacks can be written and read.
pub(crate) trait StackSyntax: Machine + ValueSyntax {
    const STACK: Sort;
}

impl StackSyntax for Secd {
    const STACK: Sort = Sort::named("stack");
}

impl StackSyntax for BigSecd {
    const STACK: Sort = Sort::named("bstack");
}

notation!(Config<M> where M: StackSyntax { "(" code ", " env ", " stack } ")");
notation!(Memory<M> where M: StackSyntax { "(" env ", " stack } ")");

/// A value, or `frame(code, env)`.
impl<M: StackSyntax> Term for Slot<M> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        match self {
            Slot::Value(value) => names.write(f, value),
            Slot::Frame(code, env) => {
                write!(f, "frame({}, {})", names.shown(code), names.shown(env))
            }
        }
    }

    fn to_json(&self, names: &Names) -> Json {
        match self {
            Slot::Value(value) => names.json(value),
            Slot::Frame(code, env) => json::tree("frame", [names.json(code), names.json(env)]),
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Slot<M>, InputError> {
        if !input.eat("frame") {
            return Term::read(input).map(Slot::Value);
        }
        let code = input.expect("(").and_then(|()| Term::read(input))?;
        let env = input.expect(",").and_then(|()| Term::read(input))?;
        input.expect(")").map(|()| Slot::Frame(code, env))
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Slot<M>, InputError> {
        match json::tagged("a frame", value) {
            Ok(("frame", [code, env])) => {
                Ok(Slot::Frame(Term::from_json(code, context)?, Term::from_json(env, context)?))
            }
            _ => Term::from_json(value, context).map(Slot::Value),
        }
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        match self {
            Slot::Value(value) => parts.push(value),
            Slot::Frame(code, env) => parts.extend([code as &dyn Term, env]),
        }
    }
}

impl<M: StackSyntax> Element for Slot<M> {
    const LIST: Option<Sort> = Some(M::STACK);
}

impl<M: StackSyntax> fmt::Display for Slot<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &Names::default())
    }
}
