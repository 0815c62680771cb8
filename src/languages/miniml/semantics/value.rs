//! Values and environments, at any level.
//!
//! Closures hold environments that hold closures, to any depth and with much sharing.
//! So comparing and dropping them uses a work list, not recursion.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::base::{List, Meter, Num, Stop};
use crate::miniml::syntax::{Level, Operator, Source};

/// The result of an expression.
#[derive(Clone)]
pub enum Value<L: Level> {
    /// A number.
    Num(L::Number),
    /// A truth value.
    Bool(bool),
    /// A function.
    Closure(Arc<Closure<L>>),
}

/// A function, with the environment that it was made in.
pub struct Closure<L: Level> {
    /// For a recursive closure, the name by which its body calls it.
    pub itself: Option<L::Name>,
    /// The name of its parameter.
    pub parameter: L::Name,
    /// What a call runs.
    pub body: L::Body,
    /// The values of its free variables.
    pub env: Env<L>,
}

/// One entry of an environment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Binding<L: Level> {
    /// The variable, at a level that names them.
    pub name: L::Name,
    /// Its value.
    pub value: Value<L>,
}

/// An environment, innermost binding first.
pub type Env<L> = List<Binding<L>>;

/// Something to run, and the environment to run it in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Activation<L: Level> {
    /// The expression or the code.
    pub(crate) body: L::Body,
    pub(crate) env: Env<L>,
}

impl<L: Level> Value<L> {
    pub(crate) fn closure(
        itself: Option<L::Name>,
        parameter: L::Name,
        body: &L::Body,
        env: &Env<L>,
    ) -> Value<L> {
        Value::Closure(Arc::new(Closure {
            itself,
            parameter,
            body: body.clone(),
            env: env.clone(),
        }))
    }

    pub(crate) fn as_closure(&self) -> Option<&Arc<Closure<L>>> {
        if let Value::Closure(closure) = self { Some(closure) } else { None }
    }

    /// What kind of value this is, for a message.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Value::Num(_) => "a number",
            Value::Bool(_) => "a truth value",
            Value::Closure(_) => "a function",
        }
    }
}

impl Operator {
    pub(crate) fn apply<L: Level<Number = Num>>(
        self,
        left: &Num,
        right: &Num,
        meter: &mut Meter,
    ) -> Result<Value<L>, Stop> {
        Ok(match self {
            Operator::Arithmetic(op) => Value::Num(meter.apply(op, left, right)?),
            Operator::Eq => Value::Bool(left == right),
            Operator::Le => Value::Bool(left <= right),
            Operator::Lt => Value::Bool(left < right),
        })
    }
}

impl<L: Level> Closure<L> {
    /// What a call runs: the body, with the argument in front of the closure itself, if it
    /// is recursive, in front of its environment.
    pub(crate) fn call(self: &Arc<Self>, argument: Value<L>) -> Activation<L> {
        let env = match self.itself {
            Some(name) => self.env.bind(name, Value::Closure(self.clone())),
            None => self.env.clone(),
        };
        Activation { body: self.body.clone(), env: env.bind(self.parameter, argument) }
    }
}

impl<L: Level> Env<L> {
    pub(crate) fn bind(&self, name: L::Name, value: Value<L>) -> Env<L> {
        self.pushed(Binding { name, value })
    }

    /// The value of a variable of the level `S`.
    #[inline]
    pub(crate) fn lookup<S: Source<Name = L::Name>>(
        &self,
        reference: S::Reference,
    ) -> Option<&Value<L>> {
        let found = self
            .iter()
            .enumerate()
            .find(|(position, entry)| S::refers_to(reference, *position, entry.name));
        found.map(|(_, entry)| &entry.value)
    }
}

/// Whether two environments can be seen to be equal by comparing at most `effort` entries.
pub(crate) fn equal_within<L: Level>(left: &Env<L>, right: &Env<L>, mut effort: usize) -> bool {
    // Most calls differ in their argument, and then no table is needed.
    if let (Some((a, _)), Some((b, _))) = (left.split(), right.split())
        && !alike(&a.value, &b.value)
    {
        return false;
    }
    let (mut pending, mut assumed) = (Vec::new(), FxHashSet::default());
    let mut next = Some((left, right));
    while let Some((left, right)) = next.take().or_else(|| pending.pop()) {
        if left.address() == right.address() {
            continue;
        }
        let (Some((a, left_rest)), Some((b, right_rest))) = (left.split(), right.split()) else {
            return false;
        };
        if effort == 0
            || left.len() != right.len()
            || a.name != b.name
            || !alike(&a.value, &b.value)
        {
            return false;
        }
        effort -= 1;
        if let (Value::Closure(a), Value::Closure(b)) = (&a.value, &b.value)
            && a.env.address() != b.env.address()
            && assumed.insert((a.env.address(), b.env.address()))
        {
            pending.push((&a.env, &b.env));
        }
        next = Some((left_rest, right_rest));
    }
    true
}

/// Whether two values are equal but for the environments of closures.
fn alike<L: Level>(left: &Value<L>, right: &Value<L>) -> bool {
    match (left, right) {
        (Value::Num(a), Value::Num(b)) => a == b,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Closure(a), Value::Closure(b)) => {
            (a.itself, a.parameter) == (b.itself, b.parameter) && a.body == b.body
        }
        _ => false,
    }
}

impl<L: Level> PartialEq for Value<L> {
    fn eq(&self, other: &Value<L>) -> bool {
        let closures = self.as_closure().zip(other.as_closure());
        alike(self, other) && closures.is_none_or(|(a, b)| equal_within(&a.env, &b.env, usize::MAX))
    }
}

impl<L: Level> Eq for Value<L> {}

impl<L: Level> std::fmt::Debug for Value<L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Value::Num(n) => n.fmt(f),
            Value::Bool(truth) => truth.fmt(f),
            Value::Closure(closure) => closure.fmt(f),
        }
    }
}

/// It shows its body and not its environment, which may be enormous.
impl<L: Level> std::fmt::Debug for Closure<L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<closure {:?}>", self.body)
    }
}

impl<L: Level> Drop for Closure<L> {
    fn drop(&mut self) {
        let (mut env, mut pending) = (std::mem::take(&mut self.env), Vec::new());
        loop {
            while let Some(Binding { value, .. }) = env.pop_unshared() {
                if let Value::Closure(closure) = value {
                    pending.extend(
                        Arc::into_inner(closure).map(|mut last| std::mem::take(&mut last.env)),
                    );
                }
            }
            match pending.pop() {
                Some(next) => env = next,
                None => return,
            }
        }
    }
}
