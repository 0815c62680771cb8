//! Patterns of calls, and fitting a call to one.

use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use serde_json::Value as Json;

use super::flow::Abstractable;
use crate::base::{
    Element, InputError, List, Names, Num, ReadContext, Reader, Sort, Term, json, notation,
};
use crate::miniml::semantics::value::{Env, Value};
use crate::miniml::syntax::{Level, Sealed, ValueSyntax};

/// The level `L`, with something else in place of its numbers.
pub(crate) struct With<L, N>(PhantomData<(L, N)>);

impl<L, N> Sealed for With<L, N> {}

impl<L: Level, N: Copy + fmt::Debug + Eq + 'static> Level for With<L, N> {
    type Name = L::Name;
    type Body = L::Body;
    type Number = N;
}

impl<L: ValueSyntax> ValueSyntax for With<L, Hole> {
    const CLOSURE: Option<Sort> = None;
    const ENVIRONMENT: Option<Sort> = None;
}

impl<L, N> Clone for With<L, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, N> Copy for With<L, N> {}

impl<L, N> PartialEq for With<L, N> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<L, N> Eq for With<L, N> {}

impl<L, N> fmt::Debug for With<L, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("With")
    }
}

/// A part of a pattern that stands for many values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hole {
    /// `?`
    Number,
    /// `_`
    Any,
}

/// The shape of the front of an environment. What lies behind it may be anything.
pub(crate) type Shape<L> = Env<With<L, Hole>>;

/// What a pattern promises of its calls, besides that they do not get stuck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Returns {
    Never,
    /// A number, if they return at all.
    Number,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pattern<L: Level> {
    pub(crate) body: L::Body,
    pub(crate) env: Shape<L>,
    pub(crate) returns: Returns,
}
notation!(Pattern<L> where L: ValueSyntax { "(" body ", " env ") returns " returns });

impl<L: ValueSyntax> Element for Pattern<L> {}

/// The patterns of calls that a recurrent set speaks of, numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls<L: Level> {
    pub(crate) patterns: List<Pattern<L>>,
}

/// Collects the numbers of `env` that stand where `shape` has `?`, if the rest fits.
pub(crate) fn fit<L: Level, M: Level<Name = L::Name, Body = L::Body>>(
    shape: &Shape<L>,
    env: &Env<M>,
    numbers: &mut Vec<M::Number>,
) -> bool {
    let mut entries = shape.iter().zip(env.iter());
    shape.len() <= env.len()
        && entries.all(|(wanted, found)| {
            wanted.name == found.name
                && match (&wanted.value, &found.value) {
                    (Value::Num(Hole::Any), _) => true,
                    (Value::Num(Hole::Number), Value::Num(n)) => {
                        numbers.push(n.clone());
                        true
                    }
                    (Value::Bool(a), Value::Bool(b)) => a == b,
                    (Value::Closure(a), Value::Closure(b)) => {
                        (a.itself, a.parameter) == (b.itself, b.parameter)
                            && a.body == b.body
                            && fit::<L, M>(&a.env, &b.env, numbers)
                    }
                    _ => false,
                }
        })
}

impl<L: Level> Calls<L> {
    /// Each pattern that a call fits, with its position and the call's numbers.
    pub(crate) fn fitted<'a, M: Level<Name = L::Name, Body = L::Body>>(
        &'a self,
        body: &'a L::Body,
        env: &'a Env<M>,
    ) -> impl Iterator<Item = (usize, &'a Pattern<L>, Vec<M::Number>)> {
        self.patterns.iter().enumerate().filter_map(|(point, pattern)| {
            let mut numbers = Vec::new();
            (pattern.body == *body && fit::<L, M>(&pattern.env, env, &mut numbers))
                .then_some((point, pattern, numbers))
        })
    }

    /// The first pattern that a call fits and that never returns, with the call's numbers.
    pub(crate) fn endless_call(&self, body: &L::Body, env: &Env<L>) -> Option<(usize, List<Num>)>
    where
        L: Level<Number = Num>,
    {
        let (point, _, numbers) =
            self.fitted(body, env).find(|(_, pattern, _)| pattern.returns == Returns::Never)?;
        Some((point, numbers.into_iter().collect()))
    }
}

/// The word before the patterns tells the levels apart, as they may otherwise look alike.
impl<L: Abstractable> Term for Calls<L> {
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

impl<L: Abstractable> fmt::Display for Calls<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &Names::default())
    }
}

/// Makes a term of an enum whose variants are each one token.
macro_rules! tokens {
    ($type:ident { $($variant:ident = $token:literal),+ } $expected:literal) => {
        impl $type {
            fn token(self) -> &'static str {
                match self { $($type::$variant => $token),+ }
            }

            fn written(token: &str) -> Option<$type> {
                [$($type::$variant),+].into_iter().find(|variant| variant.token() == token)
            }
        }

        impl Term for $type {
            fn write(&self, f: &mut fmt::Formatter<'_>, _: &Names) -> fmt::Result {
                f.write_str(self.token())
            }

            fn to_json(&self, _: &Names) -> Json {
                self.token().into()
            }

            fn read(input: &mut Reader<'_>) -> Result<$type, InputError> {
                let found = $type::written(input.peek().text).ok_or_else(|| input.expected($expected))?;
                input.advance();
                Ok(found)
            }

            fn from_json(value: &Json, _: &mut ReadContext) -> Result<$type, InputError> {
                value.as_str().and_then($type::written).ok_or_else(|| json::expected($expected, value))
            }
        }
    };
}
tokens!(Hole { Number = "?", Any = "_" } "`?`, `_`, a truth value or a closure");
tokens!(Returns { Never = "never", Number = "number" } "`never` or `number`");

/// A shape with each of its holes filled, in order.
pub(crate) fn filled<L: Level, N: Copy + fmt::Debug + Eq + 'static>(
    shape: &Shape<L>,
    fill: &mut impl FnMut(Hole) -> Option<N>,
) -> Option<Env<With<L, N>>> {
    let entries = shape.iter().map(|entry| {
        let value = match &entry.value {
            Value::Num(hole) => Value::Num(fill(*hole)?),
            Value::Bool(truth) => Value::Bool(*truth),
            Value::Closure(closure) => {
                Value::Closure(Arc::new(crate::miniml::semantics::value::Closure {
                    itself: closure.itself,
                    parameter: closure.parameter,
                    body: closure.body.clone(),
                    env: filled::<L, N>(&closure.env, fill)?,
                }))
            }
        };
        Some(crate::miniml::semantics::value::Binding { name: entry.name, value })
    });
    entries.collect()
}
