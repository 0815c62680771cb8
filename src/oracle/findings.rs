//! What a campaign found, and its JSON.

use std::fmt;

use serde_json::Value;

use super::counterexample::Counterexample;
use super::tally::{CheckTally, Tally};
use crate::base::{OutcomeKind, json};
use crate::languages::interface::{Achievement, Language, RuleSet, SharedCase};

/// The verdict on a whole campaign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// Something was decided for every check that applied, and nothing failed.
    Pass,
    /// There is a counterexample.
    Fail,
    /// Nothing failed, but the campaign was interrupted or left some check never decided.
    Inconclusive,
}

impl fmt::Display for Conclusion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["pass", "fail", "inconclusive"][*self as usize])
    }
}

/// What a [`Report`](super::Report) holds, in any language.
pub(crate) struct Findings {
    pub(super) language: &'static Language,
    pub(super) seed: u64,
    pub(super) checks: Vec<&'static str>,
    pub(super) tally: Tally,
    pub(crate) counterexample: Option<Counterexample<SharedCase>>,
    pub(super) interrupted: bool,
    /// How many saved failures were tried first.
    pub(super) replayed: usize,
    pub(super) notes: Vec<String>,
}

impl CheckTally {
    /// Whether the check applied to some case and was decided for none.
    pub(super) fn is_open(&self) -> bool {
        self.held + self.refuted == 0 && self.undecided > 0
    }
}

impl Findings {
    pub(crate) fn conclusion(&self) -> Conclusion {
        match (&self.counterexample, self.why_inconclusive()) {
            (Some(_), _) => Conclusion::Fail,
            (None, Some(_)) => Conclusion::Inconclusive,
            (None, None) => Conclusion::Pass,
        }
    }

    pub(super) fn cases(&self) -> u64 {
        self.tally.cases()
    }

    pub(super) fn count(&self, outcome: OutcomeKind) -> u64 {
        self.tally.outcomes[outcome as usize]
    }

    pub(super) fn unused_rules(&self) -> Vec<String> {
        self.tally.rules.unused_of(self.language.calculus)
    }

    pub(crate) fn achievement(&self) -> Option<Achievement> {
        self.tally.achievement
    }

    pub(super) fn why_inconclusive(&self) -> Option<String> {
        let open = self.rows().find(|(_, counts)| counts.is_open());
        if self.interrupted {
            Some("the campaign was interrupted".to_owned())
        } else if let Some((name, counts)) = open {
            Some(format!(
                "`{name}` was never decided: {}",
                counts.reason.as_deref().unwrap_or_default()
            ))
        } else {
            self.rows()
                .all(|(_, counts)| counts.held == 0)
                .then(|| "no case was decided".to_owned())
        }
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = (&'static str, &CheckTally)> {
        self.checks.iter().copied().zip(&self.tally.checks)
    }

    pub(super) fn mean_size(&self) -> f64 {
        (10.0 * self.tally.total_size as f64 / self.cases().max(1) as f64).round() / 10.0
    }

    pub(crate) fn json(&self) -> Value {
        let law = |(name, counts): (&'static str, &CheckTally)| {
            let CheckTally { held, refuted, undecided, inapplicable, .. } = *counts;
            let counts = [
                ("held", held),
                ("refuted", refuted),
                ("undecided", undecided),
                ("inapplicable", inapplicable),
            ];
            (name, json::object(counts.map(|(verdict, count)| (verdict, count.into()))))
        };
        let coverage = json::object([
            ("cases", self.tally.covered_cases.into()),
            ("used", self.tally.rules.0.len().into()),
            ("rules", RuleSet::of(self.language.calculus).0.len().into()),
            ("unused", self.unused_rules().into()),
        ]);
        let mut fields = vec![
            ("verdict", self.conclusion().to_string().into()),
            ("lang", self.language.name().into()),
            ("seed", self.seed.into()),
            ("cases", self.cases().into()),
            (
                "outcomes",
                json::object(OutcomeKind::ALL.map(|kind| (kind.name(), self.count(kind).into()))),
            ),
            ("looped", self.tally.looped.into()),
            ("mean_size", self.mean_size().into()),
            ("laws", json::object(self.rows().map(law))),
            ("coverage", coverage),
            ("replayed", self.replayed.into()),
            ("notes", self.notes.clone().into()),
        ];
        fields.extend(self.tally.achievement.map(|sum| {
            let counts = [("before", sum.before), ("theirs", sum.theirs), ("ours", sum.ours)];
            let counts = counts.map(|(whose, count)| (whose, count.into()));
            ("achievement", json::object([("unit", sum.unit.into())].into_iter().chain(counts)))
        }));
        match &self.counterexample {
            Some(failure) => {
                let mut details = failure.fields();
                details.push(("size", failure.case.weight().size.into()));
                details.extend(
                    failure.saved.iter().map(|file| ("file", file.display().to_string().into())),
                );
                details.extend(
                    failure.replay.iter().map(|command| ("replay", command.as_str().into())),
                );
                fields.push(("counterexample", json::object(details)));
            }
            None => fields.extend(self.why_inconclusive().map(|reason| ("reason", reason.into()))),
        }
        json::object(fields)
    }
}
