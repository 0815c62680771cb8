//! The order in which a campaign does things.

use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::examiner::{Examiner, Failure};
use super::findings::Findings;
use super::replay::replay_command;
use super::tally::Tally;
use super::{Counterexample, Error, Plan, failures, shrink, threads};
use crate::base::{Budget, counted};
use crate::languages::interface::SharedCase;
use crate::process::Abort;

/// Rule coverage needs derivations, so it is measured on this many cases at the start.
const COVERAGE_CASES: u64 = 600;

/// What came of some consecutive cases.
#[derive(Default)]
struct Batch {
    tally: Tally,
    /// What cut it short, if anything did.
    end: Option<Result<Failure, Abort>>,
}

impl Plan {
    /// Replays the saved failures, then tries generated cases until one fails, and shrinks it.
    pub(crate) fn run(&self) -> Result<Findings, Error> {
        let saved = failures::load_all(self)?;
        let (saved, unsuited): (Vec<_>, _) =
            saved.into_iter().partition(|case| case.suits(&self.target_generator()));
        let mut findings = self.try_each(&saved, true)?;
        if findings.counterexample.is_none() && !findings.interrupted {
            let (tally, failure) = self.try_generated()?;
            findings = self.findings(tally, failure, true);
            findings.replayed = saved.len();
        }
        if !unsuited.is_empty() {
            findings.notes.push(format!(
                "this leaves out {} in a domain or with a construct that it does not generate",
                counted(unsuited.len(), "saved failure")
            ));
        }
        Ok(findings)
    }

    /// Tries only the case in a saved failure.
    pub(crate) fn replay(&self, file: &Path) -> Result<Findings, Error> {
        self.try_each(&[failures::load_for_replay(file, self)?], false)
    }

    /// Tries only this case, within this budget, and does not shrink it.
    pub(crate) fn check(self, case: SharedCase, budget: Budget) -> Result<Findings, Error> {
        Plan { budget, failures: None, ..self }.try_each(&[case], false)
    }

    /// Tries given cases until one fails, and counts only the last. As the prelude of a
    /// campaign, it shrinks and saves a failure.
    fn try_each(&self, cases: &[SharedCase], is_prelude: bool) -> Result<Findings, Error> {
        let (mut tally, mut failure, mut replayed) = (Tally::default(), None, 0);
        let mut examiner = Examiner::new(self);
        for case in cases {
            let examination = match examiner.examine(case.clone(), None) {
                Ok(examination) => examination,
                Err(Abort::Interrupted) => break,
                Err(Abort::CannotStart(reason)) => return Err(Error::CannotStart(reason)),
            };
            (tally, replayed) = (Tally::default(), replayed + usize::from(is_prelude));
            failure = tally.add(examination, None, true);
            if failure.is_some() {
                break;
            }
        }
        drop(examiner);
        Ok(Findings { replayed, ..self.findings(tally, failure, is_prelude) })
    }

    /// Tries generated cases, in batches, and adds up the results as far as the first failure.
    fn try_generated(&self) -> Result<(Tally, Option<Failure>), Error> {
        let size = if self.target.role().is_none() { 16 } else { 1 };
        let (cases, started) = (self.planned().unwrap_or(u64::MAX), Instant::now());
        let (mut total, has_ended) = (Batch::default(), &AtomicBool::new(false));
        let is_wanted = || {
            !has_ended.load(Ordering::Relaxed)
                && self.time.is_none_or(|time| started.elapsed() < time)
        };
        let new_worker = || {
            let mut examiner = Examiner::new(self);
            move |number| {
                let first = number * size;
                let batch = self.try_batch(first..cases.min(first + size), &mut examiner);
                has_ended.fetch_or(batch.end.is_some(), Ordering::Relaxed);
                (self.progress)(batch.tally.cases());
                batch
            }
        };
        threads::in_order((self.jobs.get(), cases.div_ceil(size)), is_wanted, new_worker, |next| {
            if total.end.is_none() {
                total.tally.absorb(next.tally);
                total.end = next.end;
            }
        });
        match total.end {
            Some(Err(Abort::CannotStart(reason))) => Err(Error::CannotStart(reason)),
            end => Ok((total.tally, end.and_then(Result::ok))),
        }
    }

    /// Tries the cases at these positions in the shard.
    fn try_batch(&self, mut positions: Range<u64>, examiner: &mut Examiner<'_>) -> Batch {
        let ((offset, stride), mut tally) = (self.shard, Tally::default());
        let end = positions.find_map(|position| {
            let index = position.wrapping_mul(stride).wrapping_add(offset);
            let examined = examiner.examine(self.case(index), None);
            let covers = position < COVERAGE_CASES;
            examined.map(|examined| tally.add(examined, Some(index), covers)).transpose()
        });
        Batch { tally, end }
    }

    fn findings(&self, tally: Tally, failure: Option<Failure>, shrinks: bool) -> Findings {
        let mut notes = Vec::new();
        let counterexample = failure.map(|found| {
            let (index, original_size) = (found.index, found.case.weight().size);
            let Failure { case, check, refutation, .. } =
                if shrinks { shrink::shrink(self, found, &mut notes) } else { found };
            let (law, saved, replay) = (self.target.checks()[check], None, None);
            let mut counterexample =
                Counterexample { case, law, refutation, index, original_size, saved, replay };
            if let Some(folder) = self.failures.as_ref().filter(|_| shrinks) {
                match failures::save(folder, &counterexample, self) {
                    Ok(file) => counterexample.saved = Some(file),
                    Err(error) => notes.push(format!(
                        "the failure could not be saved in {}: {error}",
                        folder.display()
                    )),
                }
            }
            Counterexample { replay: replay_command(self, &counterexample), ..counterexample }
        });
        notes.extend(self.target.caveat());
        let Plan { language, seed, .. } = *self;
        let (checks, interrupted, replayed) = (self.target.checks(), self.is_interrupted(), 0);
        Findings { language, seed, checks, tally, counterexample, interrupted, replayed, notes }
    }
}
