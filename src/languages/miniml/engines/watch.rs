//! Watching the calls that a run has entered and not yet left. A run diverges exactly
//! when that chain grows for ever.

use super::halt::Halt;
use super::search::{self, CallSet};
use crate::base::{Meter, Outcome};
use crate::kernel::{End, Evidence, Witness};
use crate::miniml::semantics::recurrence::Symbolic;
use crate::miniml::semantics::{Activation, equal_within};
use crate::search::Schedule;

/// How many entries two environments may be compared on at each call.
const COMPARISON: usize = 48;
/// How many calls after a suspect are looked at.
const WINDOW: usize = 24;
/// How many different function bodies one search tries.
const MAX_BODIES: usize = 6;

pub(crate) struct Watch<L: Symbolic> {
    /// Outermost first, each with the engine's depth inside it. The first is the start.
    calls: Vec<(Activation<L>, usize)>,
    schedule: Schedule,
}

impl<L: Symbolic> Watch<L> {
    pub(crate) fn new(start: &Activation<L>, meter: &Meter) -> Watch<L> {
        Watch { calls: vec![(start.clone(), 1)], schedule: Schedule::new(meter) }
    }

    /// Notes a call that takes the engine to `depth`. If it is seen to repeat a call that
    /// it is inside, gives that one's depth.
    pub(crate) fn call(
        &mut self,
        call: &Activation<L>,
        depth: usize,
        meter: &mut Meter,
    ) -> Option<usize> {
        let count = self.calls.len();
        let recent = self.calls.iter().rev().take(if count < WINDOW { WINDOW } else { 1 });
        // One more at the last power of two finds any cycle in the end, as in Brent's method.
        let earlier = recent.chain(self.calls.get((count + 1).next_power_of_two() / 2 - 1));
        let mut same_body = earlier.filter(|(earlier, _)| earlier.body == call.body).peekable();
        meter.looped |= same_body.peek().is_some();
        let repeated =
            same_body.find(|(earlier, _)| equal_within(&earlier.env, &call.env, COMPARISON));
        let repeated = repeated.map(|(_, depth)| *depth);
        self.calls.push((call.clone(), depth));
        repeated
    }

    /// The engine has come back up to `depth`.
    #[inline]
    pub(crate) fn unwind(&mut self, depth: usize) {
        while self.calls.last().is_some_and(|(_, inside)| *inside > depth) {
            self.calls.pop();
        }
    }

    /// Evidence of divergence, if it is time to look for some and there is any. `config` makes a
    /// call the engine's configuration.
    pub(crate) fn search_if_due<C>(
        &mut self,
        meter: &Meter,
        config: fn(Activation<L>) -> C,
    ) -> Option<Evidence<C, CallSet<L>>> {
        let allowance = self.schedule.due(meter)?;
        self.search(allowance, meter, config)
    }

    /// The end of a run that cannot go on. If its budget ran out, there is one last search.
    pub(crate) fn halted<T, C>(
        &self,
        halt: Halt,
        meter: &Meter,
        config: fn(Activation<L>) -> C,
    ) -> End<T, C, CallSet<L>> {
        match halt {
            Halt::Stuck(reason) => End::Settled(Outcome::Stuck(reason)),
            Halt::Stopped(stop) => match self.search(Schedule::last_resort(meter), meter, config) {
                Some(evidence) => End::Loops(evidence),
                None => End::Settled(Outcome::Unknown(stop.to_string())),
            },
        }
    }

    /// Tries calls from the middle of the chain, where a recursion has settled into its
    /// pattern, and from the outside, in case the middle is in a long recursion that ends.
    fn search<C>(
        &self,
        allowance: u64,
        meter: &Meter,
        config: fn(Activation<L>) -> C,
    ) -> Option<Evidence<C, CallSet<L>>> {
        let (count, mut tried) = (self.calls.len(), Vec::new());
        for at in (count / 2..count).take(WINDOW).chain(1..count.min(4)) {
            let call = &self.calls[at].0;
            if at == 0 || tried.len() == MAX_BODIES || tried.contains(&&call.body) {
                continue;
            }
            tried.push(&call.body);
            let mut envs = vec![&call.env];
            for (later, _) in self.calls[at + 1..].iter().take(WINDOW) {
                if later.body == call.body {
                    envs.push(&later.env);
                }
            }
            if let Some(set) = search::find(&call.body, &envs, meter.numbers, allowance / 2) {
                return Some(Evidence { at: config(call.clone()), witness: Witness::Set(set) });
            }
        }
        None
    }
}
