//! Watching the loops and the calls of every run of a program for divergence.

use super::walk::{Suspect, Trap};
use crate::base::Meter;
use crate::kernel::{Evidence, Witness};
use crate::search::Schedule;

/// How many places are tried each time that a search is due, besides those further out.
const PLACES: usize = 8;
const LAST_RESORTS: usize = 3;

/// Notices that a head comes back before it has finished, by Brent's method.
pub(super) struct Lap<H> {
    /// An unfinished head, and its depth.
    saved: Option<(H, usize)>,
    seen: u64,
}

impl<H: Suspect> Lap<H> {
    pub(super) fn new() -> Lap<H> {
        Lap { saved: None, seen: 0 }
    }

    pub(super) fn at_depth(&mut self, depth: usize) {
        self.saved.take_if(|(_, saved_at)| depth < *saved_at);
    }

    pub(super) fn is_repeated(&mut self, head: &H, depth: usize, meter: &mut Meter) -> bool {
        if let Some((earlier, _)) = &self.saved {
            meter.looped |= earlier.place() == head.place();
            if head.repeats(earlier) {
                return true;
            }
        }
        self.seen += 1;
        if self.seen.is_power_of_two() || self.saved.is_none() {
            self.saved = Some((head.clone(), depth));
        }
        false
    }
}

/// A head that a run has come to.
#[derive(Clone)]
pub(super) struct Sighting<H> {
    pub(super) head: H,
    pub(super) depth: usize,
    /// The node of the explorer's graph that the run came from.
    pub(super) node: usize,
}

/// Searches for recurrent sets from time to time, at the next few places that runs come to.
pub(super) struct Watch<H> {
    schedule: Schedule,
    allowance: u64,
    /// Where the search has failed since it was last due.
    tried: Vec<Sighting<H>>,
    /// The sets found that hold every run, each with the head that it was found for.
    traps: Vec<(H, Trap)>,
    last_resorts: usize,
}

fn find<H: Suspect>(
    head: &H,
    some_run_will_do: bool,
    allowance: u64,
    meter: &Meter,
) -> Option<Evidence<H, Trap>> {
    let for_some_run = || some_run_will_do.then(|| head.search(false, meter.numbers, allowance))?;
    let trap = head.search(true, meter.numbers, allowance).or_else(for_some_run)?;
    Some(Evidence { at: head.clone(), witness: Witness::Set(trap) })
}

impl<H: Suspect> Watch<H> {
    pub(super) fn new(meter: &Meter) -> Watch<H> {
        let (tried, traps) = Default::default();
        Watch { schedule: Schedule::new(meter), allowance: 0, tried, traps, last_resorts: 0 }
    }

    /// Remembers a set that the kernel has accepted for every run.
    pub(super) fn keep(&mut self, found_at: H, trap: Trap) {
        self.traps.push((found_at, trap));
    }

    /// Whether every run from this head is known to diverge.
    pub(super) fn has_caught(&self, head: &H) -> bool {
        self.traps.iter().rev().take(64).any(|(found_at, trap)| head.is_caught(found_at, trap))
    }

    pub(super) fn look(
        &mut self,
        (head, depth, node): (&H, usize, usize),
        some_run_will_do: bool,
        meter: &Meter,
    ) -> Option<Evidence<H, Trap>> {
        if let Some(allowance) = self.schedule.due(meter) {
            self.allowance = allowance;
            self.tried.clear();
        }
        let has_room = self.tried.len() < PLACES
            || self.tried.len() < 3 * PLACES && self.tried.iter().all(|tried| depth < tried.depth);
        let place = head.place();
        if self.allowance == 0
            || !has_room
            || self.tried.iter().any(|tried| tried.head.place() == place)
        {
            return None;
        }
        let evidence = find(head, some_run_will_do, self.allowance, meter);
        if evidence.as_ref().and_then(Evidence::set).is_none_or(|trap| !trap.choices.is_empty()) {
            self.tried.push(Sighting { head: head.clone(), depth, node });
        }
        evidence
    }

    /// A harder search, for a run that has had to stop. It gives the evidence and its node.
    pub(super) fn last_resort(
        &mut self,
        (lap, node): (Lap<H>, usize),
        start: &H,
        some_run_will_do: bool,
        meter: &Meter,
    ) -> Option<(Evidence<H, Trap>, usize)> {
        self.last_resorts += 1;
        let tried = self.tried.iter().map(|tried| (&tried.head, tried.node));
        let heads = lap.saved.iter().map(|(head, _)| (head, node)).chain(tried.take(PLACES));
        heads.chain([(start, 0)]).filter(|_| self.last_resorts <= LAST_RESORTS).find_map(
            |(head, node)| {
                Some((find(head, some_run_will_do, Schedule::last_resort(meter), meter)?, node))
            },
        )
    }
}
