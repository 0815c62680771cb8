//! What a campaign counts.

use super::examiner::{Examination, Failure};
use super::plan::CASE_BUDGET;
use super::proofs::Proofs;
use crate::base::OutcomeKind;
use crate::languages::interface::{Achievement, Miss, RuleSet};

#[derive(Clone, Default)]
pub(super) struct Tally {
    /// By [`OutcomeKind`], on the reference engine.
    pub(super) outcomes: [u64; 4],
    /// The terminating cases that went round some loop more than once.
    pub(super) looped: u64,
    pub(super) total_size: u64,
    pub(super) checks: Vec<CheckTally>,
    pub(super) achievement: Option<Achievement>,
    pub(super) proofs: Proofs,
    pub(super) rules: RuleSet,
    /// How many cases `rules` was measured on.
    pub(super) covered_cases: u64,
}

/// The verdicts of one law, or of one role.
#[derive(Clone, Default)]
pub(super) struct CheckTally {
    pub(super) held: u64,
    pub(super) refuted: u64,
    pub(super) undecided: u64,
    pub(super) inapplicable: u64,
    /// Why the first undecided case was.
    pub(super) reason: Option<String>,
}

impl CheckTally {
    /// Whether the check applied to some case and was decided for none.
    pub(super) fn is_open(&self) -> bool {
        self.held + self.refuted == 0 && self.undecided > 0
    }
}

impl Tally {
    pub(super) fn cases(&self) -> u64 {
        self.outcomes.iter().sum()
    }

    /// Counts one case, and gives its first failure if it has one.
    pub(super) fn add(
        &mut self,
        examined: Examination,
        index: Option<u64>,
        covers: bool,
    ) -> Option<Failure> {
        let Examination { case, summary, findings, achievement, proofs, .. } = examined;
        self.outcomes[summary.outcome as usize] += 1;
        self.looped += u64::from(summary.looped && summary.outcome == OutcomeKind::Terminates);
        self.total_size += summary.size as u64;
        self.add_achievement(achievement);
        self.proofs += proofs;
        if covers {
            self.covered_cases += 1;
            self.rules.record_case(&*case, CASE_BUDGET);
        }
        self.checks.resize_with(findings.len(), CheckTally::default);
        let mut first = None;
        for (check, (counts, finding)) in self.checks.iter_mut().zip(findings).enumerate() {
            match finding {
                Ok(()) => counts.held += 1,
                Err(Miss::Inapplicable) => counts.inapplicable += 1,
                Err(Miss::Undecided(reason)) => {
                    counts.undecided += 1;
                    counts.reason.get_or_insert(reason);
                }
                Err(Miss::Refuted(refutation)) => {
                    counts.refuted += 1;
                    first.get_or_insert((check, *refutation));
                }
            }
        }
        first.map(|(check, refutation)| Failure {
            original_size: case.weight().size,
            case,
            check,
            refutation,
            index,
        })
    }

    /// Adds the counts of the cases that came next.
    pub(super) fn absorb(&mut self, later: Tally) {
        self.outcomes.iter_mut().zip(later.outcomes).for_each(|(ours, theirs)| *ours += theirs);
        self.looped += later.looped;
        self.total_size += later.total_size;
        self.covered_cases += later.covered_cases;
        self.add_achievement(later.achievement);
        self.proofs += later.proofs;
        self.rules.0.extend(later.rules.0);
        self.checks.resize_with(self.checks.len().max(later.checks.len()), CheckTally::default);
        for (ours, theirs) in self.checks.iter_mut().zip(later.checks) {
            ours.held += theirs.held;
            ours.refuted += theirs.refuted;
            ours.undecided += theirs.undecided;
            ours.inapplicable += theirs.inapplicable;
            ours.reason = ours.reason.take().or(theirs.reason);
        }
    }

    fn add_achievement(&mut self, more: Option<Achievement>) {
        let Some(more) = more else { return };
        let Some(sum) = &mut self.achievement else { return self.achievement = Some(more) };
        sum.before += more.before;
        sum.theirs += more.theirs;
        sum.ours += more.ours;
        sum.overlooked += more.overlooked;
    }
}
