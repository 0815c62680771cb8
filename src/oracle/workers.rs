//! Sharing a campaign's cases among threads.
//!
//! Each case depends only on the seed and its index. Threads take batches in order, and
//! the results are added up in order as far as the first failure, so the report does
//! not depend on how many threads there were or on which was faster.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Instant;

use super::examiner::{Examiner, Failure, Target};
use super::tally::Tally;
use super::{Campaign, Error};
use crate::languages::interface::TestCase;
use crate::process::Abort;

/// Rule coverage needs derivations, so it is measured on this many cases at the start.
const COVERAGE_CASES: u64 = 600;

const MAX_JOBS: usize = 256;

/// A thread with room to recurse over the deepest program that a reader lets in.
pub(crate) fn thread() -> thread::Builder {
    thread::Builder::new().stack_size(16 << 20)
}

/// A thread that also has room for derivations, whose terms may nest deeper than a program.
pub(crate) fn reading_thread() -> thread::Builder {
    thread::Builder::new().stack_size(128 << 20)
}

/// Does `work` on each of `jobs` threads, or on this one if none can be started.
pub(crate) fn share(jobs: usize, work: impl Fn() + Sync) {
    let spawned = thread::scope(|scope| {
        (0..jobs.min(MAX_JOBS)).map_while(|_| thread().spawn_scoped(scope, &work).ok()).count()
    });
    if spawned == 0 {
        work();
    }
}

struct Batch<C> {
    tally: Tally,
    /// What cut it short, if anything did.
    end: Option<Result<Failure<C>, Abort>>,
}

struct Board<'a, C: TestCase> {
    campaign: &'a Campaign<C>,
    started: Instant,
    batch_size: u64,
    next_batch: AtomicU64,
    /// Batches after this one no longer matter.
    last_batch: AtomicU64,
    results: Mutex<Results<C>>,
}

struct Results<C> {
    /// The sum of the batches before `awaited`.
    total: Batch<C>,
    awaited: u64,
    early: BTreeMap<u64, Batch<C>>,
}

pub(super) fn run<C: TestCase>(
    campaign: &Campaign<C>,
) -> Result<(Tally, Option<Failure<C>>), Error> {
    let total = Batch { tally: Tally::default(), end: None };
    let board = Board {
        campaign,
        started: Instant::now(),
        batch_size: if matches!(campaign.target, Target::Laws(_)) { 16 } else { 1 },
        next_batch: AtomicU64::new(0),
        last_batch: AtomicU64::new(u64::MAX),
        results: Mutex::new(Results { total, awaited: 0, early: BTreeMap::new() }),
    };
    share(campaign.jobs.get(), || board.work());
    let Batch { tally, end } =
        board.results.into_inner().unwrap_or_else(PoisonError::into_inner).total;
    match end {
        Some(Err(Abort::CannotStart(reason))) => Err(Error::CannotStart(reason)),
        end => Ok((tally, end.and_then(Result::ok))),
    }
}

impl<C: TestCase> Board<'_, C> {
    fn work(&self) {
        let campaign = self.campaign;
        let mut examiner = Examiner::new(campaign);
        while campaign.time.is_none_or(|time| self.started.elapsed() < time) {
            let number = self.next_batch.fetch_add(1, Ordering::Relaxed);
            let first = number * self.batch_size;
            let end = (first + self.batch_size).min(campaign.planned().unwrap_or(u64::MAX));
            if first >= end || number > self.last_batch.load(Ordering::Relaxed) {
                return;
            }
            let mut tally = Tally::default();
            let end = (first..end).find_map(|position| {
                self.try_case(position, &mut examiner, &mut tally).transpose()
            });
            if end.is_some() {
                self.last_batch.fetch_min(number, Ordering::Relaxed);
            }
            campaign.progress.iter().for_each(|progress| progress(tally.cases()));
            self.hand_in(number, Batch { tally, end });
        }
    }

    fn try_case(
        &self,
        position: u64,
        examiner: &mut Examiner<'_, C>,
        tally: &mut Tally,
    ) -> Result<Option<Failure<C>>, Abort> {
        let (offset, stride) = self.campaign.shard;
        let index = position.wrapping_mul(stride).wrapping_add(offset);
        let case = self.campaign.case(index);
        Ok(tally.add(examiner.examine(case, None)?, Some(index), position < COVERAGE_CASES))
    }

    fn hand_in(&self, number: u64, batch: Batch<C>) {
        let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
        let Results { total, awaited, early } = &mut *results;
        early.insert(number, batch);
        while total.end.is_none()
            && let Some(next) = early.remove(awaited)
        {
            total.tally.absorb(next.tally);
            total.end = next.end;
            *awaited += 1;
        }
    }
}
