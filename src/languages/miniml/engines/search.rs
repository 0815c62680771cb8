//! Guessing patterns from the calls that a run is in, and asking for a recurrent set over them.

use std::sync::Arc;

use crate::base::{Numbers, State};
use crate::kernel::recurrent::{Flow, Snapshot};
use crate::kernel::{Builder, NodeId, Recurrent, RecurrentRule, RecurrentSet, Rule};
use crate::miniml::semantics::Activation;
use crate::miniml::semantics::recurrence::{Abstractable, CallFlow, Hole, Pattern, Returns, Shape};
use crate::miniml::{Binding, Calls, Claim, Closure, Env, Value};
use crate::search::{CutPoints, PointKind, find_recurrent_set};

/// How far into closures a pattern looks, and how many entries it may have.
const MAX_NESTING: usize = 6;
const MAX_ENTRIES: usize = 300;

/// Patterns, with a recurrent set over them.
pub(crate) struct CallSet<L: Abstractable> {
    pub(crate) calls: Calls<L>,
    pub(crate) set: Arc<RecurrentSet>,
}

impl<L: Abstractable> CallSet<L> {
    pub(crate) fn holds(&self, body: &L::Body, env: &Env<L>) -> bool {
        let found = self.calls.endless_call(body, env);
        found.is_some_and(|(point, stack)| {
            self.set.contains(Snapshot { point, stack: &stack, state: &State::new() })
        })
    }

    pub(crate) fn derive(&self, nodes: &mut Builder<Claim>) -> NodeId
    where
        Claim: From<Recurrent<Calls<L>>>,
    {
        let claim = Recurrent { set: self.set.clone(), program: self.calls.clone() };
        nodes.add_named(RecurrentRule::recurrent_closed.name(), claim.into(), &[])
    }
}

impl<L: Abstractable> CutPoints for CallFlow<'_, L> {
    fn kind_of(&self, point: usize) -> PointKind {
        if point < self.points() { PointKind::LoopHead } else { PointKind::Plain }
    }
}

/// Looks for a set that holds `call`, given other calls of the same body that came after it.
pub(crate) fn find<L: Abstractable>(
    call: &Activation<L>,
    later: &[&Env<L>],
    numbers: Numbers,
    allowance: u64,
) -> Option<CallSet<L>> {
    let pattern = |envs: &[&Env<L>]| {
        let env = shape::<L>(&call.body, &[], envs, MAX_NESTING, &mut { MAX_ENTRIES });
        Pattern { body: call.body.clone(), env, returns: Returns::Never }
    };
    let (common, own) = (pattern(&[&[&call.env], later].concat()), pattern(&[&call.env]));
    let mut helpers = Vec::new();
    collect_helpers(&common.env, &call.body, &mut helpers);

    let mut guesses = vec![vec![common.clone()]];
    guesses.extend((own != common).then(|| vec![own]));
    guesses.extend((!helpers.is_empty()).then(|| [vec![common], helpers].concat()));
    guesses.into_iter().find_map(|patterns| {
        let calls = Calls { patterns: patterns.into_iter().collect() };
        let (point, stack) = calls.endless_call(&call.body, &call.env)?;
        let start = Snapshot { point, stack: &stack, state: &State::new() };
        let set = find_recurrent_set(&CallFlow::new(&calls), start, numbers, allowance)?;
        Some(CallSet { calls, set })
    })
}

/// The shape that some environments of `body` have in common, as far as `body` reads them.
/// `parameters` come in front of each.
fn shape<L: Abstractable>(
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
    let entries = names.into_iter().zip(read).take(needed).map(|(name, is_read)| {
        let values: Vec<&Value<L>> =
            rows.iter_mut().filter_map(|row| Some(&row.next()?.value)).collect();
        *room = room.saturating_sub(1);
        let closures: Option<Vec<&Arc<Closure<L>>>> =
            values.iter().map(|value| value.as_closure()).collect();
        let value = match (values[0], closures) {
            _ if !is_read || *room == 0 => Value::Num(Hole::Any),
            (Value::Num(_), _) if values.iter().all(|value| matches!(value, Value::Num(_))) => {
                Value::Num(Hole::Number)
            }
            (Value::Bool(truth), _) if values.iter().all(|value| *value == values[0]) => {
                Value::Bool(*truth)
            }
            (Value::Closure(first), Some(all))
                if nesting > 0 && all.iter().all(|other| other.body == first.body) =>
            {
                let parameters: Vec<_> =
                    [first.parameter].into_iter().chain(first.itself).collect();
                let envs: Vec<_> = all.iter().map(|closure| &closure.env).collect();
                Value::closure(
                    first.itself,
                    first.parameter,
                    &first.body,
                    &shape::<L>(&first.body, &parameters, &envs, nesting - 1, room),
                )
            }
            _ => Value::Num(Hole::Any),
        };
        Binding { name, value }
    });
    entries.collect()
}

/// A pattern from numbers to numbers for each recursive function in a shape, other than `body`'s.
fn collect_helpers<L: Abstractable>(
    shape: &Shape<L>,
    body: &L::Body,
    helpers: &mut Vec<Pattern<L>>,
) {
    for closure in shape.iter().filter_map(|entry| entry.value.as_closure()) {
        if closure.itself.is_some()
            && closure.body != *body
            && helpers.iter().all(|known| known.body != closure.body)
        {
            let Activation { body, env } = closure.call(Value::Num(Hole::Number));
            helpers.push(Pattern { body, env, returns: Returns::Number });
        }
        collect_helpers(&closure.env, body, helpers);
    }
}
