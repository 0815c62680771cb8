//! Shrinking a campaign's failure, keeping its check and its kind.

use std::time::{Duration, Instant};

use super::examiner::{Examiner, Failure, is_timeout};
use super::foreign::Foreign;
use super::plan::Plan;
use crate::base::OutcomeKind;
use crate::languages::interface::{Inputs, Miss, SharedCase, Shrinker};
use crate::process::Abort;

const MAX_TIME: Duration = Duration::from_secs(120);

/// A result larger than this may be a dead end, so a few more failures are shrunk to compare.
const SURELY_SMALL: usize = 7;
const MORE_FAILURES: usize = 3;
const MORE_CASES: u64 = 150;

/// A program of more nodes has thousands of candidates, so two slow searches are left out for them:
/// for other states, and for a proof that a cut has made the run endless.
const LARGE: usize = 100;

pub(super) fn shrink(plan: &Plan, original: Failure, notes: &mut Vec<String>) -> Failure {
    let started = Instant::now();
    let mut best = shrink_one(plan, original, started, notes);
    let Some(index) = best.index.filter(|_| notes.is_empty() && !is_timeout(&best.refutation))
    else {
        return best;
    };
    let mut examiner = Examiner::new(plan);
    examiner.hasty = true;
    let (mut later, mut tries) = (index + 1..=index + MORE_CASES, 0);
    while tries < MORE_FAILURES
        && best.case.weight().size > SURELY_SMALL
        && let Some(Ok(found)) =
            later.next().map(|index| fails_alike(&mut examiner, plan.case(index), &best))
    {
        // Shrinking a large failure is slow, and of little promise if the best is large too.
        let size = best.case.weight().size;
        if let Some(rival) =
            found.filter(|rival| rival.case.weight().size < if size > 60 { size } else { 200 })
        {
            let rival = shrink_one(plan, rival, started, &mut Vec::new());
            best = std::cmp::min_by_key(best, rival, |failure| failure.case.weight());
            tries += 1;
        }
    }
    best
}

pub(super) fn shrink_one(
    plan: &Plan,
    original: Failure,
    started: Instant,
    notes: &mut Vec<String>,
) -> Failure {
    let mut smallest = None;
    match descend(plan, &original, started, &mut smallest, notes) {
        Ok(()) => {}
        Err(Abort::Interrupted) => notes.push("shrinking was interrupted".to_owned()),
        Err(Abort::CannotStart(reason)) => notes.push(format!("shrinking stopped: {reason}")),
    }
    smallest.unwrap_or(original)
}

/// The failure of `case`, if it fails as `original` does.
fn fails_alike(
    examiner: &mut Examiner<'_>,
    case: SharedCase,
    original: &Failure,
) -> Result<Option<Failure>, Abort> {
    let mut examined = examiner.examine(case, Some(original.check))?;
    Ok(match examined.findings.swap_remove(original.check) {
        Err(Miss::Refuted(refutation)) if refutation.is_like(&original.refutation) => {
            Some(Failure { case: examined.case, refutation: *refutation, ..*original })
        }
        _ => None,
    })
}

/// Keeps `smallest` at the lightest failure that is certain, in case shrinking is cut short.
fn descend(
    plan: &Plan,
    original: &Failure,
    started: Instant,
    smallest: &mut Option<Failure>,
    notes: &mut Vec<String>,
) -> Result<(), Abort> {
    // Waiting out every hang would take minutes. Slowness is taken for a hang until the end,
    // once the simplest case has shown how long an answer takes.
    let (is_hang, examiner) = (is_timeout(&original.refutation), &mut Examiner::new(plan));
    let smallest_of_all = || plan.language.cases.enumerated(0, &plan.generator);
    let simplest = plan.target.foreign().map(Foreign::trivial).or_else(smallest_of_all);
    if let Some(simplest) = simplest.filter(|_| is_hang && original.index != Some(0)) {
        examiner.examine(simplest, None)?;
    }
    examiner.hasty = true;
    let (mut shrinker, mut suspected) = (Shrinker::new(original.case.clone()), None);
    let stops = |case: &SharedCase| {
        matches!(
            case.trial(plan.budget).summary().outcome,
            OutcomeKind::Terminates | OutcomeKind::Stuck
        )
    };
    let mut best_stops = stops(&original.case);
    while let Some(candidate) = shrinker.next() {
        let is_large = candidate.weight().size > LARGE;
        examiner.inputs = if is_large { Inputs::Own } else { plan.inputs() };
        examiner.budget =
            if is_large && best_stops { plan.budget.unwatched() } else { plan.budget };
        if started.elapsed() > MAX_TIME {
            notes.push(format!("shrinking was stopped after {} seconds", MAX_TIME.as_secs()));
            break;
        }
        if let Some(failure) = fails_alike(examiner, candidate, original)?
            && shrinker.accept(failure.case.clone())
        {
            best_stops = stops(&failure.case);
            *(if is_hang { &mut suspected } else { &mut *smallest }) = Some(failure);
        }
    }

    // A fresh start with the full time-out must fail too, or the case alone is not to blame.
    if is_hang && suspected.is_none() {
        return Ok(());
    }
    *examiner = Examiner::new(plan);
    match fails_alike(examiner, shrinker.best().clone(), original)? {
        Some(confirmed) => *smallest = Some(confirmed),
        None => {
            *smallest = None;
            notes.push("the failure did not happen again in a fresh start, so it is shown as it was found: it may depend on earlier cases or on timing".to_owned());
        }
    }
    Ok(())
}
