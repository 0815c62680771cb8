//! What running a corpus found, as text, JSON and JUnit.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::Value;

use super::Entry;
use crate::base::{OutcomeKind, counted, joined, json, printable};
use crate::oracle::{Conclusion, Objection, Role, Ruling, junit};

/// The text gives the details of the shortest few failures, and a line to each of some more.
const MAX_DETAILED: usize = 3;
const MAX_LISTED: usize = 30;

const VERDICTS: [&str; 4] = ["passed", "failed", "undecided", "skipped"];

/// The verdict on each case. It prints as text for people.
#[derive(Debug, Default)]
#[must_use]
pub struct Report(Vec<Row>);

#[derive(Debug)]
struct Row {
    entry: Entry,
    /// `None` for the laws.
    role: Option<Role>,
    ruling: Ruling,
}

impl Row {
    fn verdict(&self) -> &'static str {
        match self.ruling {
            Ruling::Passed => "passed",
            Ruling::Failed(_) => "failed",
            Ruling::Undecided(_) => "undecided",
            Ruling::Skipped(_) => "skipped",
        }
    }

    fn objection(&self) -> Option<&Objection> {
        if let Ruling::Failed(objection) = &self.ruling { Some(objection) } else { None }
    }

    fn reason(&self) -> Option<&str> {
        match &self.ruling {
            Ruling::Passed => None,
            Ruling::Failed(Objection { kind: reason, .. })
            | Ruling::Undecided(reason)
            | Ruling::Skipped(reason) => Some(reason),
        }
    }
}

impl Report {
    pub(super) fn new<'a>(
        role: Option<Role>,
        rulings: impl Iterator<Item = (&'a Entry, Ruling)>,
    ) -> Report {
        Report(rulings.map(|(entry, ruling)| Row { entry: entry.clone(), role, ruling }).collect())
    }

    /// Adds the verdicts of another run, such as that of another language.
    pub(crate) fn append(&mut self, other: Report) {
        self.0.extend(other.0);
    }

    /// It is a pass only if some case passed, and every other one passed or was skipped.
    pub fn conclusion(&self) -> Conclusion {
        match self.why_inconclusive() {
            _ if self.count("failed") > 0 => Conclusion::Fail,
            Some(_) => Conclusion::Inconclusive,
            None => Conclusion::Pass,
        }
    }

    /// Whether the verdict is a pass.
    pub fn passed(&self) -> bool {
        self.conclusion() == Conclusion::Pass
    }

    /// The cases that failed, shortest first.
    pub fn failures(&self) -> Vec<&Entry> {
        self.objections().into_iter().map(|(entry, _)| entry).collect()
    }

    /// The report as JSON, as `--json` prints it.
    pub fn to_json(&self) -> String {
        let result = |row: &Row| {
            json::object! {
                "name": row.entry.name(),
                "verdict": row.verdict(),
                "reason": row.reason(),
                "failure": row.objection().map(|objection| objection.json.clone()),
            }
        };
        let tried = || self.0.iter().filter(|row| row.verdict() != "skipped");
        let expecting = |word| tried().filter(|row| row.entry.expected().has(word)).count();
        let outcomes = OutcomeKind::ALL.map(|kind| (kind.name(), expecting(kind.name()).into()));
        let report = json::object! {
            "verdict": self.conclusion().to_string(),
            "cases": tried().count(),
            ..VERDICTS.map(|verdict| (verdict, self.count(verdict).into())),
            "outcomes": json::object(outcomes),
            "counterexample": self.objections().first().map(|(_, shortest)| shortest.json.clone()),
            "reason": self.why_inconclusive().filter(|_| self.count("failed") == 0),
            "results": Value::from_iter(self.0.iter().map(result)),
        };
        report.to_string()
    }

    /// The report as JUnit XML, with a test for each case. One that is undecided is an `error`.
    pub fn to_junit(&self) -> String {
        let mut tests = Vec::new();
        for Row { entry, role, ruling } in &self.0 {
            let role = role.map_or(String::new(), |role| format!(".{role}"));
            let class = format!("juicio.corpus.{}{role}", entry.language());
            tests.push((class, entry.name(), ruling.clone()));
        }
        if self.count("skipped") == self.0.len() {
            let ruling = Ruling::Undecided("no case was tried".to_owned());
            tests.push(("juicio.corpus".to_owned(), "some case is tried", ruling));
        }
        junit::document("juicio.corpus", &tests, &self.to_string())
    }

    fn count(&self, verdict: &str) -> usize {
        self.0.iter().filter(|row| row.verdict() == verdict).count()
    }

    fn why_inconclusive(&self) -> Option<String> {
        match (self.count("passed"), self.count("undecided")) {
            (0, 0) => Some("no case was tried".to_owned()),
            (_, 0) => None,
            (_, undecided) => Some(format!("{} undecided", counted(undecided, "case"))),
        }
    }

    fn objections(&self) -> Vec<(&Entry, &Objection)> {
        let failed = self.0.iter().filter_map(|row| Some((&row.entry, row.objection()?)));
        let mut failed: Vec<_> = failed.collect();
        failed.sort_by_cached_key(|(entry, _)| entry.source().len());
        failed
    }

    fn write_failures(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let failed = self.objections();
        for (position, (entry, objection)) in failed.iter().enumerate().take(MAX_LISTED) {
            writeln!(f, "FAILED {}: {}", printable(entry.name()), objection.kind)?;
            if position < MAX_DETAILED {
                writeln!(f, "{}\n\n{}", printable(entry.about()), objection.details)?;
            }
        }
        if failed.len() > MAX_LISTED {
            writeln!(f, "… and {} more", failed.len() - MAX_LISTED)?;
        }
        if failed.len() > MAX_DETAILED {
            writeln!(
                f,
                "\nFor the details of another, `juicio corpus run --name TEXT` runs the cases with that in their name.\n"
            )?;
        }
        Ok(())
    }

    /// A line for each reason that cases were left undecided or skipped.
    fn write_reasons(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for row in self.0.iter().filter(|row| row.verdict() != "failed") {
            if let Some(reason) = row.reason() {
                groups.entry((row.verdict(), reason)).or_default().push(row.entry.name());
            }
        }
        groups.iter().try_for_each(|((verdict, reason), names)| {
            let is_many = names.len() > MAX_DETAILED;
            let which = if is_many { counted(names.len(), "case") } else { joined(names, ", ") };
            writeln!(f, "{verdict} {}: {}", printable(&which), printable(reason))
        })
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_failures(f)?;
        let cell = |text: &dyn fmt::Display| format!("{text:>11}");
        writeln!(f, "{:8}{}", "", VERDICTS.map(|verdict| cell(&verdict)).concat())?;
        let mut languages: Vec<_> = self.0.iter().map(|row| row.entry.language()).collect();
        languages.dedup();
        for language in languages {
            let rows = || self.0.iter().filter(|row| row.entry.language() == language);
            let count = |verdict| cell(&rows().filter(|row| row.verdict() == verdict).count());
            writeln!(f, "{language:8}{}", VERDICTS.map(count).concat())?;
        }
        self.write_reasons(f)?;
        let tried = self.0.len() - self.count("skipped");
        match (self.count("failed"), self.why_inconclusive()) {
            (0, None) => write!(f, "\nPASS: {}", counted(self.count("passed"), "case")),
            (0, Some(reason)) => write!(f, "\nINCONCLUSIVE: {reason}"),
            (failed, _) => write!(f, "\nFAIL: {failed} of {}", counted(tried, "case")),
        }
    }
}
