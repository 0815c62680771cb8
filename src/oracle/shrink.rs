//! Shrinking a campaign's failure, keeping its check and its kind.

use std::time::{Duration, Instant};

use super::Campaign;
use super::examiner::{Abort, Examiner, Failure, MishapKind};
use crate::language::{Miss, Shrinker, TestCase};

const MAX_TIME: Duration = Duration::from_secs(120);

pub(super) fn shrink<C: TestCase>(
    campaign: &Campaign<C>,
    original: Failure<C>,
    notes: &mut Vec<String>,
) -> Failure<C> {
    let (mut smallest, mut examiner) = (None, Examiner::new(campaign));
    match descend(campaign, &mut examiner, &original, &mut smallest, notes) {
        Ok(()) => {}
        Err(Abort::Interrupted) => notes.push("shrinking was interrupted".to_owned()),
        Err(Abort::CannotStart(reason)) => notes.push(format!("shrinking stopped: {reason}")),
    }
    smallest.unwrap_or(original)
}

/// The failure of `case`, if it fails as `original` does.
fn fails_alike<C: TestCase>(
    examiner: &mut Examiner<'_, C>,
    case: C,
    original: &Failure<C>,
) -> Result<Option<Failure<C>>, Abort> {
    let mut examined = examiner.examine(case, Some(original.check))?;
    Ok(match examined.findings.swap_remove(original.check) {
        Err(Miss::Refuted(refutation)) if refutation.is_like(&original.refutation) => {
            Some(Failure { case: examined.case, refutation: *refutation, ..*original })
        }
        _ => None,
    })
}

/// Keeps `smallest` at the lightest failure that is certain, in case shrinking is cut short.
fn descend<'a, C: TestCase>(
    campaign: &'a Campaign<C>,
    examiner: &mut Examiner<'a, C>,
    original: &Failure<C>,
    smallest: &mut Option<Failure<C>>,
    notes: &mut Vec<String>,
) -> Result<(), Abort> {
    // Waiting out every hang would take minutes. Slowness is taken for a hang until the end,
    // once the simplest case has shown how long an answer takes.
    let is_hang = original.refutation.kind == MishapKind::Timeout.description();
    if let Some(simplest) =
        C::enumerated(0, &campaign.generator).filter(|_| is_hang && original.index != Some(0))
    {
        examiner.examine(simplest, None)?;
    }
    examiner.hasty = true;
    let (started, mut shrinker, mut suspected) =
        (Instant::now(), Shrinker::new(original.case.clone()), None);
    while let Some(candidate) = shrinker.next() {
        if started.elapsed() > MAX_TIME {
            notes.push(format!("shrinking was stopped after {} seconds", MAX_TIME.as_secs()));
            break;
        }
        if let Some(failure) = fails_alike(examiner, candidate, original)?
            && shrinker.accept(failure.case.clone())
        {
            *(if is_hang { &mut suspected } else { &mut *smallest }) = Some(failure);
        }
    }

    // A fresh start with the full time-out must fail too, or the case alone is not to blame.
    if is_hang && suspected.is_none() {
        return Ok(());
    }
    *examiner = Examiner::new(campaign);
    match fails_alike(examiner, shrinker.best().clone(), original)? {
        Some(confirmed) => *smallest = Some(confirmed),
        None => {
            *smallest = None;
            notes.push("the failure did not happen again in a fresh start, so it is shown as it was found: it may depend on earlier cases or on timing".to_owned());
        }
    }
    Ok(())
}
