//! Traces of the structural semantics and of AM.

use std::collections::BTreeSet;

use crate::base::{InputError, Numbers, Outcome, State, Var};
use crate::imp::engines::Values;
use crate::imp::engines::trace::{bindings, named_step};
use crate::languages::interface::{Frame, Trace, TraceOptions, entries, lines, meter};
use crate::search::Stepper;
use crate::while_lang::{Case, Config, Engine, am};

pub(crate) fn sequence(
    case: &Case,
    shown: &BTreeSet<Var>,
    options: &TraceOptions,
) -> Result<Trace, InputError> {
    let (mut choices, mut error) = (options.choices.iter(), None);
    let step = |here: &Config| {
        let ways = here.successors(&mut meter(case.numbers))?.len();
        let choice = if ways > 1 { choices.next().copied().unwrap_or(0) } else { 0 };
        if ways > 0 && choice >= ways {
            let message = format!("--choices asks for way {} where there are {ways}", choice + 1);
            error = Some(InputError::new(message));
        }
        named_step(|nodes| here.derive_nth_step(choice, nodes, &mut meter(case.numbers)))
    };
    let frame = |here: &Config| {
        let code =
            here.statement.as_ref().map(|rest| lines(format_args!("{rest:#}"))).unwrap_or_default();
        Frame { code, state: bindings(&here.state, shown), ..Frame::default() }
    };
    let start = Config { statement: Some(case.program.clone()), state: case.state.clone() };
    let (trace, last) =
        Trace::record((Engine::SmallStep.name(), options.steps), start, step, frame);
    let ending = (!case.program.is_deterministic()).then(|| match last.statement {
        None => Outcome::Terminates(Values::of(&last.state, shown)),
        Some(_) if last.is_stuck(case.numbers) => Outcome::Stuck("no rule applies".to_owned()),
        Some(_) => Outcome::Unknown("the trace was cut before its end".to_owned()),
    });
    let ending = ending.map(|outcome| (outcome.kind(), (&outcome).into()));
    error.map_or(Ok(Trace { ending, ..trace }), Err)
}

pub(crate) fn transitions(
    code: &am::Code,
    (state, numbers): (&State, Numbers),
    shown: &BTreeSet<Var>,
    steps: usize,
) -> Trace {
    let step = |here: &am::Config| named_step(|nodes| here.derive_step(nodes, &mut meter(numbers)));
    let frame = |here: &am::Config| {
        let (code, stack) = (entries(here.code.0.iter()).into(), Some(entries(here.stack.iter())));
        Frame { code, at: Some(0), stack, state: bindings(&here.state, shown), ..Frame::default() }
    };
    Trace::record((Engine::Am.name(), steps), am::Config::initial(code, state), step, frame).0
}
