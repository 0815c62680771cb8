//! What a campaign found.

use std::fmt;
use std::path::PathBuf;

use serde_json::Value;

use super::tally::{CheckTally, Tally};
use crate::base::{OutcomeKind, json};
use crate::kernel::Claims;
use crate::languages::interface::{Achievement, Refutation, RuleSet, TestCase};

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

/// A case that fails, shrunk.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample<C> {
    /// The case.
    pub case: C,
    /// The law that it refutes, or the role of the implementation that gets it wrong.
    pub law: &'static str,
    /// What was expected and what happened.
    pub refutation: Refutation,
    /// The position in the campaign of the case that it was shrunk from, counted from 0.
    /// `None` for a case that was given or replayed.
    pub index: Option<u64>,
    /// The file that it was saved in.
    pub saved: Option<PathBuf>,
    pub(super) original_size: usize,
    pub(super) replay: Option<String>,
}

impl<C: TestCase> Counterexample<C> {
    pub(super) fn fields(&self) -> Vec<(&'static str, Value)> {
        failure_fields(self.law, self.case.to_json(), &self.refutation)
    }
}

pub(super) fn failure_fields(
    law: &str,
    case: Vec<(&'static str, Value)>,
    refutation: &Refutation,
) -> Vec<(&'static str, Value)> {
    let Refutation { kind, expected, got, exhibits, .. } = refutation;
    let mut fields = vec![("law", law.into()), ("kind", kind.as_str().into())];
    fields.extend(case);
    fields.extend([("expected", expected.json.clone()), ("got", got.json.clone())]);
    fields.extend(exhibits.iter().map(|(label, text)| (*label, text.as_str().into())));
    fields
}

/// The result of a campaign. It prints as text for people.
#[must_use]
pub struct Report<C> {
    pub(super) seed: u64,
    pub(super) checks: Vec<&'static str>,
    pub(super) tally: Tally,
    pub(super) counterexample: Option<Counterexample<C>>,
    pub(super) interrupted: bool,
    /// How many saved failures were tried first.
    pub(super) replayed: usize,
    pub(super) notes: Vec<String>,
}

impl<C: TestCase> fmt::Debug for Report<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("conclusion", &self.conclusion())
            .field("seed", &self.seed)
            .field("cases", &self.cases())
            .field("counterexample", &self.counterexample)
            .finish_non_exhaustive()
    }
}

impl CheckTally {
    /// Whether the check applied to some case and was decided for none.
    pub(super) fn is_open(&self) -> bool {
        self.held + self.refuted == 0 && self.undecided > 0
    }
}

impl<C: TestCase> Report<C> {
    /// The verdict.
    pub fn conclusion(&self) -> Conclusion {
        match (&self.counterexample, self.why_inconclusive()) {
            (Some(_), _) => Conclusion::Fail,
            (None, Some(_)) => Conclusion::Inconclusive,
            (None, None) => Conclusion::Pass,
        }
    }

    /// Whether the verdict is a pass.
    pub fn passed(&self) -> bool {
        self.conclusion() == Conclusion::Pass
    }

    /// The failure, if there was one.
    pub fn counterexample(&self) -> Option<&Counterexample<C>> {
        self.counterexample.as_ref()
    }

    /// How many cases were tried, up to and including a failure.
    pub fn cases(&self) -> u64 {
        self.tally.cases()
    }

    /// How many of them have this outcome on the reference engine.
    pub fn count(&self, outcome: OutcomeKind) -> u64 {
        self.tally.outcomes[outcome as usize]
    }

    /// The rules that no checked derivation of the first 600 cases used, as `judgment/rule`.
    pub fn unused_rules(&self) -> Vec<String> {
        self.tally.rules.unused_of::<C::Claim>()
    }

    /// The report as JSON, as `--json` prints it.
    pub fn to_json(&self) -> String {
        self.json().to_string()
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

    fn json(&self) -> Value {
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
            ("rules", RuleSet::of_system::<C::Claim>().0.len().into()),
            ("unused", self.unused_rules().into()),
        ]);
        let mut fields = vec![
            ("verdict", self.conclusion().to_string().into()),
            ("lang", C::Claim::LANGUAGE.into()),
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
