//! Trying the neighbours of the cases on which a translator did something unusual.
//!
//! A rewrite that seldom fires is seldom tested. Its faults lie just beside the programs that it
//! fires on: the same loop with another stride, or with one more assignment in it.
//!
//! Results arrive here in the order of the cases, and each decides only the case [`LAG`] places
//! later. A worker that gets so far ahead waits. So the cases do not depend on the number of jobs.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use crate::languages::interface::{Fingerprints, Mark, SharedCase};

const LAG: u64 = 64;
/// One case in this many may be a neighbour.
const PERIOD: u64 = 6;
/// A mark is unusual if at most one case in this many has left it.
const RARITY: u64 = 40;
const NEIGHBOURS_EACH: usize = 2;
const MAX_WAITING: usize = 32;

#[derive(Default)]
pub(super) struct Feedback {
    ledger: Mutex<Ledger>,
    has_advanced: Condvar,
}

#[derive(Default)]
struct Ledger {
    /// How many results have arrived.
    seen: u64,
    /// How many cases have left each mark.
    counts: FxHashMap<u32, u64>,
    waiting: Vec<Unusual>,
    /// For some coming positions, the case whose neighbour is to be tried there.
    parents: BTreeMap<u64, Parent>,
    is_abandoned: bool,
}

/// A case whose neighbours are worth trying, and the mark that makes it so.
#[derive(Clone)]
pub(super) struct Parent {
    pub(super) case: SharedCase,
    pub(super) mark: Mark,
}

struct Unusual {
    parent: Parent,
    neighbours_left: usize,
}

/// One worker's means of asking what to try.
pub(super) struct Adviser<'a>(pub(super) &'a Feedback);

impl Adviser<'_> {
    /// The case whose neighbour is to be tried at this position, if any.
    pub(super) fn parent_at(&self, position: u64) -> Option<Parent> {
        let is_early = |ledger: &mut Ledger| ledger.seen + LAG <= position && !ledger.is_abandoned;
        let decided = self.0.has_advanced.wait_while(self.0.ledger(), is_early);
        decided.unwrap_or_else(PoisonError::into_inner).parents.remove(&position)
    }
}

/// The result of a worker that panics never arrives, so the others must not wait for it.
impl Drop for Adviser<'_> {
    fn drop(&mut self) {
        self.0.ledger().is_abandoned |= std::thread::panicking();
        self.0.has_advanced.notify_all();
    }
}

impl Feedback {
    fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the result at the next position. There is none if the implementation was not asked.
    pub(super) fn learn(&self, result: Option<(SharedCase, Fingerprints)>) {
        let ledger = &mut *self.ledger();
        if let Some((case, fingerprints)) = result {
            ledger.count(case, &fingerprints);
        }
        let position = ledger.seen + LAG;
        if position % PERIOD == PERIOD - 1
            && let Some(parent) = ledger.most_unusual()
        {
            ledger.parents.insert(position, parent);
        }
        ledger.seen += 1;
        self.has_advanced.notify_all();
    }
}

impl Ledger {
    fn count(&mut self, case: SharedCase, Fingerprints(marks): &Fingerprints) {
        marks.iter().for_each(|mark| *self.counts.entry(mark.kind).or_default() += 1);
        if let Some(&mark) = marks.iter().min_by_key(|mark| self.counts[&mark.kind])
            && self.counts[&mark.kind] * RARITY <= self.seen
        {
            let parent = Parent { case, mark };
            self.waiting.insert(0, Unusual { parent, neighbours_left: NEIGHBOURS_EACH });
        }
    }

    /// Neighbours leave the same marks, so a family of them makes itself less unusual.
    fn most_unusual(&mut self) -> Option<Parent> {
        self.waiting.retain(|unusual| unusual.neighbours_left > 0);
        self.waiting.sort_by_key(|unusual| self.counts[&unusual.parent.mark.kind]);
        self.waiting.truncate(MAX_WAITING);
        let first = self.waiting.first_mut()?;
        first.neighbours_left -= 1;
        Some(first.parent.clone())
    }
}
