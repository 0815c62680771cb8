//! What a campaign found, as JSON and as text.

use std::fmt::{self, Display, Formatter};

use serde_json::Value;

use super::counterexample::Counterexample;
use super::proofs::Proofs;
use super::tally::{CheckTally, Tally};
use crate::base::{OutcomeKind, counted, joined, json};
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

impl Display for Conclusion {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(["pass", "fail", "inconclusive"][*self as usize])
    }
}

/// What a [`Report`](super::Report) holds, in any language.
pub(crate) struct Findings {
    pub(super) language: &'static Language,
    pub(super) seed: u64,
    pub(super) checks: Vec<&'static str>,
    pub(super) tally: Tally,
    /// `None` unless the campaign was told to prove.
    pub(super) proofs: Option<Proofs>,
    pub(crate) counterexample: Option<Counterexample<SharedCase>>,
    /// If the campaign kept going, the other failures that look distinct.
    pub(super) others: Option<Vec<Counterexample<SharedCase>>>,
    pub(super) interrupted: bool,
    /// How many saved failures were tried first.
    pub(super) replayed: usize,
    pub(super) notes: Vec<String>,
}

impl Findings {
    pub(crate) fn conclusion(&self) -> Conclusion {
        match (&self.counterexample, self.why_inconclusive()) {
            (Some(_), _) => Conclusion::Fail,
            (None, Some(_)) => Conclusion::Inconclusive,
            (None, None) => Conclusion::Pass,
        }
    }

    pub(super) fn counterexamples(&self) -> impl Iterator<Item = &Counterexample<SharedCase>> {
        self.counterexample.iter().chain(self.others.iter().flatten())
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
        if self.interrupted {
            Some("the campaign was interrupted".to_owned())
        } else if let Some((name, counts)) = self.rows().find(|(_, counts)| counts.is_open()) {
            let reason = counts.reason.as_deref().unwrap_or_default();
            Some(format!("`{name}` was never decided: {reason}"))
        } else {
            let has_held = self.rows().any(|(_, counts)| counts.held > 0);
            (!has_held).then(|| "no case was decided".to_owned())
        }
    }

    fn rows(&self) -> impl Iterator<Item = (&'static str, &CheckTally)> {
        self.checks.iter().copied().zip(&self.tally.checks)
    }

    fn mean_size(&self) -> f64 {
        (10.0 * self.tally.total_size as f64 / self.cases().max(1) as f64).round() / 10.0
    }

    pub(crate) fn json(&self) -> Value {
        let law = |counts: &CheckTally| {
            json::object! {
                "held": counts.held,
                "refuted": counts.refuted,
                "undecided": counts.undecided,
                "inapplicable": counts.inapplicable,
            }
        };
        let achievement = |Achievement { unit, before, theirs, ours, .. }| {
            json::object! { "unit": unit, "before": before, "theirs": theirs, "ours": ours }
        };
        let proofs = |Proofs { tried, proved }| json::object! { "tried": tried, "proved": proved };
        let counterexample = |failure: &Counterexample<SharedCase>| {
            json::object! {
                ..failure.fields(),
                "size": failure.case.weight().size,
                "file": failure.saved.as_ref().map(|file| file.display().to_string()),
                "replay": failure.replay.as_deref(),
            }
        };
        let outcomes = OutcomeKind::ALL.map(|kind| (kind.name(), self.count(kind).into()));
        let all = || Value::from_iter(self.counterexamples().map(counterexample));
        json::object! {
            "verdict": self.conclusion().to_string(),
            "lang": self.language.name(),
            "seed": self.seed,
            "cases": self.cases(),
            "outcomes": json::object(outcomes),
            "looped": self.tally.looped,
            "mean_size": self.mean_size(),
            "laws": json::object(self.rows().map(|(name, counts)| (name, law(counts)))),
            "coverage": json::object! {
                "cases": self.tally.covered_cases,
                "used": self.tally.rules.0.len(),
                "rules": RuleSet::of(self.language.calculus).0.len(),
                "unused": self.unused_rules(),
            },
            "replayed": self.replayed,
            "notes": self.notes.clone(),
            "achievement": self.tally.achievement.map(achievement),
            "proofs": self.proofs.map(proofs),
            "counterexample": self.counterexample.as_ref().map(counterexample),
            ..self.others.as_ref().map(|_| ("counterexamples", all())),
            "reason": self.why_inconclusive().filter(|_| self.counterexample.is_none()),
        }
    }

    fn write_statistics(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let percent = |count: u64, of: u64| 100.0 * count as f64 / of.max(1) as f64;
        let share = |kind: OutcomeKind| {
            let (name, count) = (kind.name(), self.count(kind));
            format!("{name} {count} ({:.1}%)", percent(count, self.cases()))
        };
        let (language, cases) = (self.language.name(), counted(self.cases(), "case"));
        writeln!(f, "{language}: {cases} from seed {}, mean size {}", self.seed, self.mean_size())?;
        if self.replayed > 0 {
            writeln!(f, "replayed first: {}", counted(self.replayed, "saved failure"))?;
        }
        writeln!(f, "outcomes: {}", joined(OutcomeKind::ALL.map(share), ", "))?;
        let looped = percent(self.tally.looped, self.count(OutcomeKind::Terminates));
        writeln!(f, "loops: {looped:.1}% of the terminating cases repeat a loop or a call")?;
        let (unused, all) = (self.unused_rules(), RuleSet::of(self.language.calculus).0.len());
        let sample = counted(self.tally.covered_cases, "case");
        write!(f, "rules: {} of {all} used in a sample of {sample}", all - unused.len())?;
        if (1..=6).contains(&unused.len()) {
            write!(f, "; not {}", unused.join(", "))?;
        }
        writeln!(f)?;
        if let Some(Achievement { unit, before, theirs, ours, .. }) = self.achievement() {
            let after = |left, whose| {
                format!("{left} after {whose} ({:.1}% fewer)", 100.0 - percent(left, before))
            };
            let (theirs, ours) = (after(theirs, "yours"), after(ours, "ours"));
            writeln!(f, "{unit}: {before} before, {theirs}, {ours}")?;
        }
        self.write_proofs(f)
    }

    fn write_proofs(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(Proofs { tried, proved }) = self.proofs else { return Ok(()) };
        writeln!(f, "proofs: {proved} of {} proved for every state", counted(tried, "translation"))
    }

    fn write_counts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{:18}{:>9}{:>11}{:>14}", "", "held", "undecided", "inapplicable")?;
        for (name, CheckTally { held, undecided, inapplicable, .. }) in self.rows() {
            writeln!(f, "{name:18}{held:>9}{undecided:>11}{inapplicable:>14}")?;
        }
        Ok(())
    }

    fn write_failures(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let failure = |it: &Counterexample<SharedCase>| format!("\nFAIL {}", it.text().trim_end());
        f.write_str(&joined(self.counterexamples().map(failure), "\n"))?;
        if self.others.is_some() && !f.alternate() {
            let refuted: u64 = self.rows().map(|(_, counts)| counts.refuted).sum();
            let distinct = counted(self.counterexamples().count(), "distinct failure");
            write!(f, "\n\nFAIL: {distinct}, of {refuted} in {}", counted(self.cases(), "case"))?;
        }
        Ok(())
    }

    /// For a report on one case: each law with its verdict and what it says.
    fn write_verdicts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let laws = (self.language.laws)();
        self.rows().try_for_each(|(name, counts)| {
            let statement =
                laws.iter().find(|law| law.name() == name).map_or("", |law| law.statement());
            let (verdict, remark) = match &counts.reason {
                _ if counts.refuted > 0 => ("REFUTED", statement),
                _ if counts.held > 0 => ("held", statement),
                Some(reason) => ("undecided", reason.as_str()),
                None => ("n/a", statement),
            };
            writeln!(f, "{}", format!("{verdict:11}{name:20}{remark}").trim_end())
        })
    }
}

/// `{:#}` suits a report on one given case: it lists verdicts and leaves out the statistics.
impl Display for Findings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            self.write_verdicts(f)?;
            self.write_proofs(f)?;
        } else {
            self.write_statistics(f)?;
            if self.counterexample.is_none() && self.cases() > 0 {
                self.write_counts(f)?;
            }
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;
        match (&self.counterexample, self.why_inconclusive()) {
            (Some(_), _) => self.write_failures(f),
            (None, Some(reason)) => write!(f, "\nINCONCLUSIVE: {reason}"),
            (None, None) => write!(f, "\nPASS"),
        }
    }
}
