//! Configurations as terms of a derivation.

use std::fmt;

use super::config::{Config, Memory, Slot};
use crate::base::{
    Element, InputError, Names, Reader, Sort, Term, display_as_term, forms, notation,
};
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
    forms! {
        ["frame", code, env] => Slot::Frame(code, env),
        value => Slot::Value(value),
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        match self {
            Slot::Value(value) => names.write(f, value),
            Slot::Frame(code, env) => {
                write!(f, "frame({}, {})", names.shown(code), names.shown(env))
            }
        }
    }

    fn read(input: &mut Reader<'_>) -> Result<Slot<M>, InputError> {
        if !input.eat("frame") {
            return Term::read(input).map(Slot::Value);
        }
        let (code, env) = (input.after("(")?, input.after(",")?);
        input.expect(")").map(|()| Slot::Frame(code, env))
    }
}

impl<M: StackSyntax> Element for Slot<M> {
    const LIST: Option<Sort> = Some(M::STACK);
}

display_as_term!(Slot<M> where M: StackSyntax);
