//! The configurations of a run, as text for a person to step through.

use std::fmt::Display;
use std::sync::Arc;

use super::Observation;
use crate::base::{Budget, Meter, Numbers, OutcomeKind, Stop, clipped};

/// How many lines or entries of each part of a configuration are kept, and how much of each.
const MAX_ENTRIES: usize = 200;
const MAX_ENTRY_LENGTH: usize = 400;

pub(crate) struct Trace {
    pub(crate) engine: &'static str,
    /// What the language calls the third part of a configuration.
    pub(crate) state_name: &'static str,
    /// The first is the initial configuration.
    pub(crate) frames: Vec<Frame>,
    /// Whether there are further steps.
    pub(crate) is_cut: bool,
    /// For a run that made choices, how that very run ends.
    pub(crate) ending: Option<(OutcomeKind, Observation)>,
}

#[derive(Default)]
pub(crate) struct Frame {
    /// The rule that led here.
    pub(crate) rule: &'static str,
    pub(crate) code: Arc<[String]>,
    /// The line that is about to run, on a machine.
    pub(crate) at: Option<usize>,
    /// Whether jumps count the lines.
    pub(crate) is_numbered: bool,
    /// Top first.
    pub(crate) stack: Option<Vec<String>>,
    pub(crate) state: Vec<String>,
}

/// What `trace` is asked for.
pub(crate) struct TraceOptions {
    pub(crate) steps: usize,
    /// Which way to go at each fork, counted from 0. After these, it is the first.
    pub(crate) choices: Vec<usize>,
}

impl Trace {
    /// Follows `step`, which gives a rule and the next configuration. Also gives the last one.
    pub(crate) fn record<C>(
        (engine, steps): (&'static str, usize),
        start: C,
        mut step: impl FnMut(&C) -> Result<Option<(&'static str, C)>, Stop>,
        frame: impl Fn(&C) -> Frame,
    ) -> (Trace, C) {
        let (mut frames, mut here) = (vec![frame(&start)], start);
        let is_cut = loop {
            match step(&here) {
                Ok(Some((rule, next))) if frames.len() <= steps => {
                    frames.push(Frame { rule, ..frame(&next) });
                    here = next;
                }
                Ok(None) | Err(Stop::DivisionByZero | Stop::NoRule) => break false,
                _ => break true,
            }
        };
        (Trace { engine, state_name: "state", frames, is_cut, ending: None }, here)
    }
}

/// The first entries of a list, each cut short, and `…` for the others.
pub(crate) fn entries<T: Display>(all: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut shown = Vec::new();
    for entry in all {
        if shown.len() == MAX_ENTRIES {
            shown.push("…".to_owned());
            break;
        }
        shown.push(clipped(entry, MAX_ENTRY_LENGTH));
    }
    shown
}

/// The first lines of a text.
pub(crate) fn lines(text: impl Display) -> Arc<[String]> {
    entries(clipped(text, MAX_ENTRIES * 80).lines()).into()
}

/// A trace shows every number, so they stay short.
pub(crate) fn meter(numbers: Numbers) -> Meter {
    Meter::new(numbers, Budget::default().max_bits(1 << 14))
}
