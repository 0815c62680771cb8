//! Watching the loops and the calls of every run of a program for divergence.

use super::explorable::{Focus, ResolvedSet};
use crate::base::Meter;
use crate::kernel::{Evidence, Witness};
use crate::search::Schedule;

/// How many loops or calls are tried each time that a search is due, besides those further out.
const MAX_TRIED: usize = 8;
const LAST_RESORTS: usize = 3;

/// Notices that a focus comes back before it has finished, by Brent's method.
pub(super) struct CycleDetector<F> {
    /// An unfinished focus, and its depth.
    saved: Option<(F, usize)>,
    seen: u64,
}

impl<F: Focus> CycleDetector<F> {
    pub(super) fn new() -> CycleDetector<F> {
        CycleDetector { saved: None, seen: 0 }
    }

    pub(super) fn at_depth(&mut self, depth: usize) {
        self.saved.take_if(|(_, saved_at)| depth < *saved_at);
    }

    pub(super) fn is_repeated(&mut self, focus: &F, depth: usize, meter: &mut Meter) -> bool {
        if let Some((earlier, _)) = &self.saved {
            meter.looped |= earlier.loop_head() == focus.loop_head();
            if focus.repeats(earlier) {
                return true;
            }
        }
        self.seen += 1;
        if self.seen.is_power_of_two() || self.saved.is_none() {
            self.saved = Some((focus.clone(), depth));
        }
        false
    }
}

/// A focus that a search has started from.
struct SearchStart<F> {
    focus: F,
    depth: usize,
    /// The node of the explorer's graph that the run came from.
    node: usize,
}

/// Searches for recurrent sets from time to time, at the next few loops or calls that runs come to.
pub(super) struct Watch<F> {
    schedule: Schedule,
    allowance: u64,
    /// Where the search has failed since it was last due.
    tried: Vec<SearchStart<F>>,
    /// The sets found that hold every run, each with the focus that it was found for.
    sets: Vec<(F, ResolvedSet)>,
    last_resorts: usize,
}

fn find<F: Focus>(
    focus: &F,
    some_run_will_do: bool,
    allowance: u64,
    meter: &Meter,
) -> Option<Evidence<F, ResolvedSet>> {
    let for_some_run =
        || some_run_will_do.then(|| focus.search(false, meter.numbers, allowance))?;
    let resolved = focus.search(true, meter.numbers, allowance).or_else(for_some_run)?;
    Some(Evidence { at: focus.clone(), witness: Witness::Set(resolved) })
}

impl<F: Focus> Watch<F> {
    pub(super) fn new(meter: &Meter) -> Watch<F> {
        let (tried, sets) = Default::default();
        Watch { schedule: Schedule::new(meter), allowance: 0, tried, sets, last_resorts: 0 }
    }

    /// Remembers a set that the kernel has accepted for every run.
    pub(super) fn keep(&mut self, found_at: F, resolved: ResolvedSet) {
        self.sets.push((found_at, resolved));
    }

    /// Whether every run from this focus is known to diverge.
    pub(super) fn is_known_to_diverge(&self, focus: &F) -> bool {
        self.sets
            .iter()
            .rev()
            .take(64)
            .any(|(found_at, resolved)| focus.is_in_set(found_at, resolved))
    }

    pub(super) fn look(
        &mut self,
        (focus, depth, node): (&F, usize, usize),
        some_run_will_do: bool,
        meter: &Meter,
    ) -> Option<Evidence<F, ResolvedSet>> {
        if let Some(allowance) = self.schedule.due(meter) {
            self.allowance = allowance;
            self.tried.clear();
        }
        let has_room = self.tried.len() < MAX_TRIED
            || self.tried.len() < 3 * MAX_TRIED
                && self.tried.iter().all(|tried| depth < tried.depth);
        let loop_head = focus.loop_head();
        let is_here = |tried: &SearchStart<F>| tried.focus.loop_head() == loop_head;
        if self.allowance == 0 || !has_room || self.tried.iter().any(is_here) {
            return None;
        }
        let evidence = find(focus, some_run_will_do, self.allowance, meter);
        if evidence
            .as_ref()
            .and_then(Evidence::set)
            .is_none_or(|resolved| !resolved.choices.is_empty())
        {
            self.tried.push(SearchStart { focus: focus.clone(), depth, node });
        }
        evidence
    }

    /// A harder search, for a run that has had to stop. It gives the evidence and its node.
    pub(super) fn last_resort(
        &mut self,
        (cycles, node): (CycleDetector<F>, usize),
        start: &F,
        some_run_will_do: bool,
        meter: &Meter,
    ) -> Option<(Evidence<F, ResolvedSet>, usize)> {
        self.last_resorts += 1;
        let tried = self.tried.iter().map(|tried| (&tried.focus, tried.node));
        let foci = cycles.saved.iter().map(|(focus, _)| (focus, node)).chain(tried.take(MAX_TRIED));
        let allowance = Schedule::last_resort(meter);
        let mut starts = foci.chain([(start, 0)]).filter(|_| self.last_resorts <= LAST_RESORTS);
        starts.find_map(|(focus, node)| {
            Some((find(focus, some_run_will_do, allowance, meter)?, node))
        })
    }
}
