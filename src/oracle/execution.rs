//! The order in which a campaign does things.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::examiner::{Examination, Examiner, Failure};
use super::feedback::{Adviser, Feedback, Parent};
use super::findings::Findings;
use super::packs::{self, Packer};
use super::replay::replay_command;
use super::tally::Tally;
use super::{Counterexample, Error, Plan, distinct, failures, shrink, threads};
use crate::base::{Budget, counted};
use crate::languages::interface::{Fingerprints, SharedCase};
use crate::process::Abort;

/// Rule coverage needs derivations, so it is measured on this many cases at the start.
const COVERAGE_CASES: u64 = 600;

/// A campaign that keeps going counts every failure, and holds on to this many.
const MAX_FAILURES: usize = 2_000;

/// What came of some consecutive cases.
#[derive(Default)]
struct Batch {
    tally: Tally,
    failures: Vec<Failure>,
    abort: Option<Abort>,
    /// What a translator did with the case. Its batches have one case each.
    translated: Option<(SharedCase, Fingerprints)>,
}

impl Batch {
    /// Whether the campaign ends with it.
    fn is_last(&self, plan: &Plan) -> bool {
        self.abort.is_some() || !(self.failures.is_empty() || plan.keeps_going)
    }

    /// An interruption is no error: the report says that there was one.
    fn started(self) -> Result<Batch, Error> {
        match self.abort {
            Some(Abort::CannotStart(reason)) => Err(Error::CannotStart(reason)),
            _ => Ok(self),
        }
    }
}

impl Plan {
    /// Replays the saved failures, then tries generated cases until one fails, and shrinks it.
    pub(crate) fn run(&self) -> Result<Findings, Error> {
        let saved = failures::load_all(self)?;
        let (saved, unsuited): (Vec<_>, _) = saved
            .into_iter()
            .partition(|case| case.suits(&self.target_generator()) && self.admits(case).is_ok());
        let usual_pack = if self.probe()? < packs::SLOW { 1 } else { packs::USUAL_SIZE };
        let (mut batch, replayed) = self.try_each(&saved)?;
        if !batch.is_last(self) {
            let earlier = batch.failures;
            batch = self.try_generated(self.pack.map_or(usual_pack, NonZeroUsize::get))?;
            batch.failures.splice(..0, earlier);
        }
        let mut findings = Findings { replayed, ..self.findings(batch, true) };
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
        self.try_one(failures::load_for_replay(file, self)?)
    }

    /// Tries only this case, within this budget, and does not shrink it.
    pub(crate) fn check(self, case: SharedCase, budget: Budget) -> Result<Findings, Error> {
        Plan { budget, ..self }.try_one(case)
    }

    fn try_one(&self, case: SharedCase) -> Result<Findings, Error> {
        self.probe()?;
        let outside = self.admits(&case).err();
        let mut findings = self.findings(self.try_each(&[case])?.0, false);
        findings.notes.extend(outside.map(|why| format!("the case was not given: {why}")));
        Ok(findings)
    }

    /// Tries given cases until one fails, counts only the last, and says how many it tried.
    fn try_each(&self, cases: &[SharedCase]) -> Result<(Batch, usize), Error> {
        let (mut batch, mut tried, mut examiner) = (Batch::default(), 0, Examiner::new(self));
        while tried < cases.len() && !batch.is_last(self) {
            match examiner.examine_and_prove(cases[tried].clone()) {
                Ok(examined) => {
                    (batch.tally, tried) = (Tally::default(), tried + 1);
                    batch.failures.extend(batch.tally.add(examined, None, true));
                }
                Err(abort) => batch.abort = Some(abort),
            }
        }
        Ok((batch.started()?, tried))
    }

    /// Tries generated cases, in batches, and adds up the results as far as the first failure.
    fn try_generated(&self, pack: usize) -> Result<Batch, Error> {
        let size = match self.target.foreign() {
            Some(_) if pack > 1 => pack as u64 + 1,
            _ if self.target.role().is_none() => 16,
            _ => 1,
        };
        let (cases, started) = (self.planned().unwrap_or(u64::MAX), Instant::now());
        let (mut total, has_ended) = (Batch::default(), &AtomicBool::new(false));
        let is_wanted = || {
            !has_ended.load(Ordering::Relaxed)
                && self.time.is_none_or(|time| started.elapsed() < time)
        };
        let feedback = self.target.translates().then(Feedback::default);
        let feedback = feedback.as_ref();
        let new_worker = || {
            let (mut examiner, mut packer) = (Examiner::new(self), Packer::new(self, pack));
            let adviser = feedback.map(Adviser);
            move |number| {
                let first = number * size;
                let positions = first..cases.min(first + size);
                let parent = adviser.as_ref().and_then(|adviser| adviser.parent_at(first));
                let batch = self.try_batch(positions, parent, &mut examiner, packer.as_mut());
                has_ended.fetch_or(batch.is_last(self), Ordering::Relaxed);
                (self.progress)(batch.tally.cases());
                batch
            }
        };
        threads::in_order((self.jobs.get(), cases.div_ceil(size)), is_wanted, new_worker, |next| {
            if let Some(feedback) = feedback {
                feedback.learn(next.translated);
            }
            if !total.is_last(self) {
                total.tally.absorb(next.tally);
                total.failures.extend(
                    next.failures
                        .into_iter()
                        .take(MAX_FAILURES.saturating_sub(total.failures.len())),
                );
                total.abort = next.abort;
            }
        });
        total.started()
    }

    /// Tries the cases at these positions in the shard, or else neighbours of `parent`.
    fn try_batch(
        &self,
        positions: Range<u64>,
        parent: Option<Parent>,
        examiner: &mut Examiner<'_>,
        mut packer: Option<&mut Packer<'_>>,
    ) -> Batch {
        let ((offset, stride), mut batch) = (self.shard, Batch::default());
        let index = |position: u64| position.wrapping_mul(stride).wrapping_add(offset);
        let neighbour = |index| self.neighbour(parent.as_ref()?, index);
        let case = |index| neighbour(index).unwrap_or_else(|| self.case(index));
        let cases = Vec::from_iter(positions.clone().map(index).map(case));
        packer.iter_mut().for_each(|packer| packer.start_batch(&cases));
        for (place, (position, case)) in positions.zip(cases).enumerate() {
            let is_vouched = packer.as_mut().map_or(Ok(false), |packer| packer.vouches_for(place));
            let examined = is_vouched.and_then(|is_vouched| match is_vouched {
                true => Ok(Examination::vouched_for(case, self.budget)),
                false => examiner.examine_and_prove(case),
            });
            let (index, covers) = (Some(index(position)), position < COVERAGE_CASES);
            match examined {
                Ok(mut examined) => {
                    let fingerprints = std::mem::take(&mut examined.fingerprints);
                    batch.translated = Some((examined.case.clone(), fingerprints));
                    batch.failures.extend(batch.tally.add(examined, index, covers));
                }
                Err(abort) => batch.abort = Some(abort),
            }
            if batch.is_last(self) {
                break;
            }
        }
        batch
    }

    /// A campaign shrinks and saves what fails. A check of one case does neither.
    fn findings(&self, Batch { tally, failures, .. }: Batch, is_campaign: bool) -> Findings {
        let mut notes = Vec::new();
        let failures = match (is_campaign, self.keeps_going) {
            (false, _) => failures,
            (true, false) => {
                failures.into_iter().map(|it| shrink::shrink(self, it, &mut notes)).collect()
            }
            (true, true) => distinct::shrink_distinct(self, failures, &mut notes),
        };
        let folder = self.failures.as_deref().filter(|_| is_campaign);
        let mut counterexamples =
            failures.into_iter().map(|failure| self.counterexample(failure, folder, &mut notes));
        let counterexample = counterexamples.next();
        let others = self.keeps_going.then(|| counterexamples.collect());
        notes.extend(self.target.caveat());
        Findings {
            language: self.language,
            seed: self.seed,
            checks: self.target.checks(),
            proofs: self.prover.map(|_| tally.proofs),
            tally,
            counterexample,
            others,
            interrupted: self.is_interrupted(),
            replayed: 0,
            notes,
        }
    }

    /// Saves the failure, if there is a folder for it.
    fn counterexample(
        &self,
        Failure { case, check, refutation, index, original_size }: Failure,
        folder: Option<&Path>,
        notes: &mut Vec<String>,
    ) -> Counterexample<SharedCase> {
        let (law, saved, replay) = (self.target.checks()[check], None, None);
        let mut counterexample =
            Counterexample { case, law, refutation, index, original_size, saved, replay };
        if let Some(folder) = folder {
            match failures::save(folder, &counterexample, self) {
                Ok(file) => counterexample.saved = Some(file),
                Err(error) => notes.push(format!(
                    "the failure could not be saved in {}: {error}",
                    folder.display()
                )),
            }
        }
        Counterexample { replay: replay_command(self, &counterexample), ..counterexample }
    }
}
