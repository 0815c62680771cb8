//! Traces of the structural semantics and of AM.

use std::collections::BTreeSet;

use crate::base::{InputError, List, Numbers, Outcome, State, Var};
use crate::imp::engines::bindings;
use crate::imp::testing::Values;
use crate::kernel::Rule;
use crate::languages::interface::{Frame, Trace, TraceOptions, entries, lines, meter};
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
            error = Some(InputError::new(format!(
                "--choices asks for way {} where there are {ways}",
                choice + 1
            )));
        }
        let mut innermost = None;
        let next = here.nth_step(choice, &mut meter(case.numbers), |rule, _, _| {
            _ = innermost.get_or_insert(rule.name())
        });
        Ok(innermost.zip(next?))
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
    let step = |here: &am::Config| {
        let mut next = here.clone();
        let rule = am::transition(&mut next, &mut meter(numbers))?;
        Ok(rule.map(|rule| (rule.name(), next)))
    };
    let frame = |here: &am::Config| {
        let (code, stack) = (entries(here.code.0.iter()).into(), Some(entries(here.stack.iter())));
        Frame { code, at: Some(0), stack, state: bindings(&here.state, shown), ..Frame::default() }
    };
    let start = am::Config { code: code.clone(), stack: List::new(), state: state.clone() };
    Trace::record((Engine::Am.name(), steps), start, step, frame).0
}
