//! Patterns of calls, and fitting a call to one.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::base::{List, Num};
use crate::miniml::semantics::value::{Binding, Env, Value};
use crate::miniml::syntax::{Level, Sealed};

/// The level `L`, with an `N` in place of each number.
pub(crate) type WithNumbers<L, N> = LevelOf<<L as Level>::Name, <L as Level>::Body, N>;

/// A level that is given by its parts alone, so that the two machines share one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LevelOf<Name, Body, Number>(PhantomData<(Name, Body, Number)>);

impl<Name: Clone, Body: Clone, Number: Clone> Copy for LevelOf<Name, Body, Number> {}

impl<Name, Body, Number> Sealed for LevelOf<Name, Body, Number> {}

impl<Name, Body, Number> Level for LevelOf<Name, Body, Number>
where
    Name: Copy + Debug + Eq + 'static,
    Body: Clone + Debug + Eq + 'static,
    Number: Clone + Debug + Eq + 'static,
{
    type Name = Name;
    type Body = Body;
    type Number = Number;
}

/// A part of a pattern that stands for many values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wildcard {
    /// `?`, any number.
    Number,
    /// `_`, any value.
    Any,
}

/// The shape of the front of an environment. What lies behind it may be anything.
pub(crate) type Shape<L> = Env<WithNumbers<L, Wildcard>>;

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

/// The patterns of calls that a recurrent set speaks of, numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Calls<L: Level> {
    pub(crate) patterns: List<Pattern<L>>,
}

/// Collects the numbers of `env` that stand where `shape` has `?`, if the rest fits.
fn fit<L: Level>(shape: &Shape<L>, env: &Env<L>, numbers: &mut Vec<L::Number>) -> bool {
    let mut entries = shape.iter().zip(env.iter());
    shape.len() <= env.len()
        && entries.all(|(wanted, found)| {
            wanted.name == found.name
                && match (&wanted.value, &found.value) {
                    (Value::Num(Wildcard::Any), _) => true,
                    (Value::Num(Wildcard::Number), Value::Num(n)) => {
                        numbers.push(n.clone());
                        true
                    }
                    (Value::Bool(a), Value::Bool(b)) => a == b,
                    (Value::Closure(a), Value::Closure(b)) => {
                        (a.itself, a.parameter) == (b.itself, b.parameter)
                            && a.body == b.body
                            && fit::<L>(&a.env, &b.env, numbers)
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
            (pattern.body == *body && fit::<M>(&pattern.env, env, &mut numbers))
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

/// The environment of a shape, with a number from `fill` for each of its wildcards, in order.
pub(super) fn filled<L: Level>(
    shape: &Shape<L>,
    fill: &mut dyn FnMut(Wildcard) -> Option<L::Number>,
) -> Option<Env<L>> {
    let mut entries = Vec::new();
    for Binding { name, value } in shape.iter() {
        let value = match value {
            Value::Num(wildcard) => Value::Num(fill(*wildcard)?),
            Value::Bool(truth) => Value::Bool(*truth),
            Value::Closure(f) => {
                Value::closure(f.itself, f.parameter, &f.body, &filled::<L>(&f.env, fill)?)
            }
        };
        entries.push(Binding { name: *name, value });
    }
    Some(entries.into_iter().collect())
}
