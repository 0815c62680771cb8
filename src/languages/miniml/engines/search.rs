//! Guessing patterns from the calls that a run is in, and asking for a recurrent set over them.

use std::sync::Arc;

use crate::base::{List, Numbers, State};
use crate::kernel::recurrent::{RecurrentSet, Snapshot};
use crate::kernel::symbolic::Flow;
use crate::miniml::semantics::recurrence::{
    CallFlow, Calls, Pattern, Returns, Shape, Symbolic, Wildcard,
};
use crate::miniml::semantics::{Activation, Binding, Env, Value};
use crate::search::{PointKind, find_recurrent_set};

/// How far into closures a pattern looks, and how many entries it may have.
const MAX_NESTING: usize = 6;
const MAX_ENTRIES: usize = 300;

/// Patterns, with a recurrent set over them.
pub(crate) struct CallSet<L: Symbolic> {
    pub(crate) calls: Calls<L>,
    pub(crate) set: Arc<RecurrentSet>,
}

impl<L: Symbolic> CallSet<L> {
    pub(crate) fn holds(&self, body: &L::Body, env: &Env<L>) -> bool {
        let found = self.calls.endless_call(body, env);
        found.is_some_and(|(point, stack)| {
            self.set.contains(Snapshot { point, stack: &stack, state: &State::new() })
        })
    }
}

/// Looks for a set that holds the call of `body` in the first of `envs`. The others are those of
/// later calls, which show what varies.
pub(crate) fn find<L: Symbolic>(
    body: &L::Body,
    envs: &[&Env<L>],
    numbers: Numbers,
    allowance: u64,
) -> Option<CallSet<L>> {
    let pattern = |envs: &[&Env<L>]| {
        let env = shape::<L>(body, &[], envs, MAX_NESTING, &mut { MAX_ENTRIES });
        Pattern { body: body.clone(), env, returns: Returns::Never }
    };
    let attempt = |others: &List<Pattern<L>>, first: &Pattern<L>| {
        let calls = Calls { patterns: others.pushed(first.clone()) };
        let (point, stack) = calls.endless_call(body, envs[0])?;
        let start = Snapshot { point, stack: &stack, state: &State::new() };
        let flow = CallFlow::new(&calls);
        let kind_of = |n| if n < flow.points() { PointKind::LoopHead } else { PointKind::Plain };
        let set = find_recurrent_set(&flow, &kind_of, start, numbers, allowance)?;
        Some(CallSet { calls, set })
    };
    let (common, own, mut helpers) = (pattern(envs), pattern(&envs[..1]), Vec::new());
    collect_helpers(&common.env, body, &mut helpers);
    attempt(&List::new(), &common)
        .or_else(|| (own != common).then(|| attempt(&List::new(), &own))?)
        .or_else(|| (!helpers.is_empty()).then(|| attempt(&List::from_iter(helpers), &common))?)
}

/// The shape that some environments of `body` have in common, as far as `body` reads them.
/// `parameters` come in front of each.
fn shape<L: Symbolic>(
    body: &L::Body,
    parameters: &[L::Name],
    envs: &[&Env<L>],
    nesting: usize,
    room: &mut usize,
) -> Shape<L> {
    let length = envs.iter().map(|env| env.len()).min().unwrap_or(0).min(MAX_ENTRIES);
    let names: Vec<L::Name> = envs[0].iter().take(length).map(|entry| entry.name).collect();
    let read = L::reads(body, &[parameters, &names].concat()).split_off(parameters.len());
    let mut rows: Vec<_> = envs.iter().map(|env| env.iter()).collect();
    let needed = read.iter().rposition(|is_read| *is_read).map_or(0, |last| last + 1);
    let mut entries = Vec::new();
    for position in 0..needed {
        let values: Vec<&Value<L>> =
            rows.iter_mut().filter_map(|row| Some(&row.next()?.value)).collect();
        *room = room.saturating_sub(1);
        let value = match values[0] {
            _ if !read[position] || *room == 0 => Value::Num(Wildcard::Any),
            Value::Num(_) if values.iter().all(|value| matches!(value, Value::Num(_))) => {
                Value::Num(Wildcard::Number)
            }
            Value::Bool(truth) if values.iter().all(|value| *value == values[0]) => {
                Value::Bool(*truth)
            }
            Value::Closure(f)
                if nesting > 0 && values.iter().all(|value| has_body(value, &f.body)) =>
            {
                let mut parameters = vec![f.parameter];
                parameters.extend(f.itself);
                let envs: Vec<_> =
                    values.iter().filter_map(|value| Some(&value.as_closure()?.env)).collect();
                let env = shape::<L>(&f.body, &parameters, &envs, nesting - 1, room);
                Value::closure(f.itself, f.parameter, &f.body, &env)
            }
            _ => Value::Num(Wildcard::Any),
        };
        entries.push(Binding { name: names[position], value });
    }
    entries.into_iter().collect()
}

fn has_body<L: Symbolic>(value: &Value<L>, body: &L::Body) -> bool {
    value.as_closure().is_some_and(|closure| closure.body == *body)
}

/// A pattern from numbers to numbers for each recursive function in a shape, other than `body`'s.
fn collect_helpers<L: Symbolic>(shape: &Shape<L>, body: &L::Body, helpers: &mut Vec<Pattern<L>>) {
    for closure in shape.iter().filter_map(|entry| entry.value.as_closure()) {
        if closure.itself.is_some()
            && closure.body != *body
            && helpers.iter().all(|known| known.body != closure.body)
        {
            let Activation { body, env } = closure.call(Value::Num(Wildcard::Number));
            helpers.push(Pattern { body, env, returns: Returns::Number });
        }
        collect_helpers(&closure.env, body, helpers);
    }
}
