//! Watching the calls that a run has entered and not yet left. A run diverges exactly
//! when that chain grows for ever.

use super::search::{self, CallSet};
use crate::base::{Meter, Outcome, Stop};
use crate::kernel::{End, Evidence, Witness};
use crate::miniml::semantics::recurrence::Abstractable;
use crate::miniml::semantics::{Activation, equal_within};
use crate::search::Schedule;

/// How many entries two environments may be compared on at each call.
const COMPARISON: usize = 48;
/// How many calls after a suspect are looked at.
const WINDOW: usize = 24;

pub(crate) struct Watch<L: Abstractable> {
    /// Outermost first, each with the engine's depth inside it. The first is the start.
    calls: Vec<(Activation<L>, usize)>,
    schedule: Schedule,
}

impl<L: Abstractable> Watch<L> {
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
        while self.calls.pop_if(|(_, inside)| *inside > depth).is_some() {}
    }

    pub(crate) fn search_if_due(&mut self, meter: &Meter) -> Option<(Activation<L>, CallSet<L>)> {
        let allowance = self.schedule.due(meter)?;
        self.search(allowance, meter)
    }

    /// The end of a run whose budget ran out. `config` makes a call the engine's configuration.
    pub(crate) fn stopped<T, C>(
        &self,
        stop: Stop,
        meter: &Meter,
        config: impl FnOnce(Activation<L>) -> C,
    ) -> End<T, C, CallSet<L>> {
        match self.search(Schedule::last_resort(meter), meter) {
            Some((at, set)) => End::Loops(Evidence { at: config(at), witness: Witness::Set(set) }),
            None => End::Settled(Outcome::Unknown(stop.to_string())),
        }
    }

    /// Tries calls from the middle of the chain, where a recursion has settled into its
    /// pattern, and from the outside, in case the middle is in a long recursion that ends.
    fn search(&self, allowance: u64, meter: &Meter) -> Option<(Activation<L>, CallSet<L>)> {
        let (count, mut tried) = (self.calls.len(), Vec::new());
        let suspects = (count / 2..count).take(WINDOW).chain(1..count.min(4)).filter(|at| *at > 0);
        let mut suspects = suspects.filter(|at| {
            let body = &self.calls[*at].0.body;
            let is_new = tried.len() < 6 && !tried.contains(&body);
            tried.extend(is_new.then_some(body));
            is_new
        });
        suspects.find_map(|at| {
            let call = &self.calls[at].0;
            let later = self.calls[at + 1..]
                .iter()
                .take(WINDOW)
                .filter(|(later, _)| later.body == call.body);
            let later: Vec<_> = later.map(|(later, _)| &later.env).collect();
            Some((call.clone(), search::find(call, &later, meter.numbers, allowance / 2)?))
        })
    }
}
