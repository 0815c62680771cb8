//! Traces of the small-step semantics and of the stack machine.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::machine::transition;
use super::reduce;
use crate::base::{Numbers, State, Var};
use crate::imp::{Code, Config, Engine, MachineConfig};
use crate::kernel::Rule;
use crate::languages::interface::{Frame, Trace, entries, lines, meter};

/// The values of the `shown` variables, zeros included.
pub(crate) fn bindings(state: &State, shown: &BTreeSet<Var>) -> Vec<String> {
    entries(shown.iter().map(|var| format!("{var} = {}", state.get(*var))))
}

pub(crate) fn reductions(
    start: Config,
    numbers: Numbers,
    shown: &BTreeSet<Var>,
    steps: usize,
) -> Trace {
    let step = |here: &Config| {
        // The innermost rule is the one that does something.
        let mut innermost = None;
        let next = reduce(here, &mut meter(numbers), &mut |rule, _, _| {
            _ = innermost.get_or_insert(rule.name())
        });
        Ok(innermost.zip(next?))
    };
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
    let step = |here: &MachineConfig| {
        Ok(transition(here, &mut meter(numbers))?.map(|(rule, next)| (rule.name(), next)))
    };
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
