//! Traces of the small-step semantics and of the stack machine.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Numbers, State, Stop, Var};
use crate::imp::{Case, Code, Config, Engine, MachineConfig};
use crate::kernel::{Builder, NodeId};
use crate::languages::interface::{Frame, Trace, entries, lines, meter};
use crate::search::Stepper;

/// The values of the `shown` variables, zeros included.
pub(crate) fn bindings(state: &State, shown: &BTreeSet<Var>) -> Vec<String> {
    entries(shown.iter().map(|var| format!("{var} = {}", state.get(*var))))
}

/// Derives a step, and names it by its axiom, which is the rule that does something.
pub(crate) fn named_step<S, C>(
    derive: impl FnOnce(&mut Builder<S>) -> Result<Option<(NodeId, C)>, Stop>,
) -> Result<Option<(&'static str, C)>, Stop> {
    let mut nodes = Builder::new();
    Ok(derive(&mut nodes)?.map(|(_, next)| (nodes.node(NodeId::new(0)).rule, next)))
}

pub(crate) fn reductions(case: &Case, shown: &BTreeSet<Var>, steps: usize) -> Trace {
    let (start, numbers) = (case.start(), case.numbers);
    let step = |here: &Config| named_step(|nodes| here.derive_step(nodes, &mut meter(numbers)));
    let frame = |here: &Config| Frame {
        code: lines(format_args!("{:#}", here.command)),
        state: bindings(&here.state, shown),
        ..Frame::default()
    };
    Trace::record((Engine::SmallStep.name(), steps), start, step, frame).0
}

pub(crate) fn transitions(
    code: &Code,
    (state, numbers): (&State, Numbers),
    shown: &BTreeSet<Var>,
    steps: usize,
) -> Trace {
    let listing: Arc<[String]> = code.iter().map(ToString::to_string).collect();
    let step =
        |here: &MachineConfig| named_step(|nodes| here.derive_step(nodes, &mut meter(numbers)));
    let frame = |here: &MachineConfig| Frame {
        code: listing.clone(),
        at: Some(here.pc),
        is_numbered: true,
        stack: Some(entries(here.stack.iter())),
        state: bindings(&here.state, shown),
        ..Frame::default()
    };
    Trace::record((Engine::Stack.name(), steps), MachineConfig::initial(code, state), step, frame).0
}
