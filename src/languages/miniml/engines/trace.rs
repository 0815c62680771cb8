//! Traces of the small-step machine.

use super::machine::transition;
use crate::base::Numbers;
use crate::kernel::Rule;
use crate::languages::interface::{Frame, Trace, entries, meter};
use crate::miniml::{Code, Config, Engine, Secd};

pub(crate) fn transitions(code: &Code, numbers: Numbers, steps: usize) -> Trace {
    let step = |here: &Config<Secd>| {
        Ok(transition(here, &mut meter(numbers))?.map(|(rule, next)| (rule.name(), next)))
    };
    let frame = |here: &Config<Secd>| Frame {
        code: entries(here.code.iter()).into(),
        at: Some(0),
        stack: Some(entries(here.stack.iter())),
        state: entries(here.env.iter()),
        ..Frame::default()
    };
    let (trace, _) =
        Trace::record((Engine::Secd.name(), steps), Config::initial(code), step, frame);
    Trace { state_name: "environment", ..trace }
}
