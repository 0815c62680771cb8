//! Patterns as terms of a derivation.

use std::fmt;

use serde_json::Value as Json;

use super::flow::Symbolic;
use super::pattern::{Calls, LevelOf, Pattern, Returns, Wildcard};
use crate::base::{
    Element, InputError, Names, ReadContext, Reader, Sort, Term, display_as_term, json, notation,
};
use crate::miniml::syntax::{Binder, Level, ValueSyntax};

/// The parts of a pattern are never abbreviated.
impl<Name: Binder, Body: Term> ValueSyntax for LevelOf<Name, Body, Wildcard>
where
    Self: Level<Name = Name, Body = Body, Number = Wildcard>,
{
    const CLOSURE: Option<Sort> = None;
    const ENVIRONMENT: Option<Sort> = None;
}

notation!(Pattern<L> where L: ValueSyntax { "(" body ", " env ") returns " returns });

impl<L: ValueSyntax> Element for Pattern<L> {}

/// The word before the patterns tells the levels apart, as they may otherwise look alike.
impl<L: Symbolic> Term for Calls<L> {
    fn write(&self, f: &mut fmt::Formatter<'_>, names: &Names) -> fmt::Result {
        write!(f, "{} ", L::CALLS)?;
        self.patterns.write(f, names)
    }

    fn to_json(&self, names: &Names) -> Json {
        self.patterns.to_json(names)
    }

    fn read(input: &mut Reader<'_>) -> Result<Calls<L>, InputError> {
        input.expect(L::CALLS)?;
        Ok(Calls { patterns: Term::read(input)? })
    }

    fn from_json(value: &Json, context: &mut ReadContext) -> Result<Calls<L>, InputError> {
        Ok(Calls { patterns: Term::from_json(value, context)? })
    }

    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>) {
        parts.push(&self.patterns);
    }
}

display_as_term!(Calls<L> where L: Symbolic);

/// Makes a term of an enum whose variants are each one token.
macro_rules! tokens {
    ($type:ident { $($variant:ident = $token:literal),+ } $expected:literal) => {
        impl $type {
            fn name(self) -> &'static str {
                match self { $($type::$variant => $token),+ }
            }

            fn named(token: &str) -> Option<$type> {
                [$($type::$variant),+].into_iter().find(|variant| variant.name() == token)
            }
        }

        impl Term for $type {
            fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
                f.write_str(self.name())
            }

            fn to_json(&self, _: &Names) -> Json {
                self.name().into()
            }

            fn read(input: &mut Reader<'_>) -> Result<$type, InputError> {
                let found = $type::named(input.peek().text).ok_or_else(|| input.expected($expected))?;
                input.advance();
                Ok(found)
            }

            fn from_json(value: &Json, _: &mut ReadContext) -> Result<$type, InputError> {
                value.as_str().and_then($type::named).ok_or_else(|| json::expected($expected, value))
            }
        }
    };
}
tokens!(Wildcard { Number = "?", Any = "_" } "`?`, `_`, a truth value or a closure");
tokens!(Returns { Never = "never", Number = "number" } "`never` or `number`");
