//! Reports as JUnit XML.

use super::findings::Findings;
use super::rulings::{Objection, Ruling};
use crate::base::{escaped, joined, json};

/// A test's class, its name, and how it ended.
pub(crate) type Test<'a> = (String, &'a str, Ruling);

/// What is undecided is written as an `error`, so that CI does not show a pass.
pub(crate) fn document(suite: &str, tests: &[Test<'_>], output: &str) -> String {
    let (mut failures, mut errors, mut skipped, mut cases) = (0, 0, 0, String::new());
    for (class, name, ruling) in tests {
        let element = match ruling {
            Ruling::Passed => String::new(),
            Ruling::Failed(Objection { kind, details, .. }) => {
                failures += 1;
                format!(r#"<failure message="{}">{}</failure>"#, escaped(kind), escaped(details))
            }
            Ruling::Undecided(reason) => {
                errors += 1;
                format!(r#"<error message="inconclusive: {}"/>"#, escaped(reason))
            }
            Ruling::Skipped(reason) => {
                skipped += 1;
                format!(r#"<skipped message="{}"/>"#, escaped(reason))
            }
        };
        let (class, name) = (escaped(class), escaped(name));
        cases +=
            &format!("    <testcase classname=\"{class}\" name=\"{name}\">{element}</testcase>\n");
    }
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, tests.len());
    let output = escaped(output);
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<testsuites {counts}>
  <testsuite name="{suite}" {counts} skipped="{skipped}">
{cases}    <system-out>{output}</system-out>
  </testsuite>
</testsuites>
"#
    )
}

impl Findings {
    pub(crate) fn junit(&self) -> String {
        let suite = format!("juicio.{}", self.language.name());
        let mut tests = Vec::new();
        for (position, &name) in self.checks.iter().enumerate() {
            let held = self.tally.checks.get(position).map_or(0, |counts| counts.held);
            let failures = Vec::from_iter(self.counterexamples().filter(|it| it.law == name));
            let ruling = match (failures.first(), self.why_inconclusive()) {
                (Some(failure), _) => Ruling::Failed(Objection {
                    kind: failure.refutation.kind.clone(),
                    details: joined(failures.iter().map(|failure| failure.text()), "\n"),
                    json: json::object(failure.fields()),
                }),
                (None, _) if self.counterexample.is_some() => {
                    Ruling::Skipped("another law failed first".to_owned())
                }
                (None, Some(reason)) if held == 0 || self.interrupted => Ruling::Undecided(reason),
                (None, _) if held == 0 => Ruling::Skipped("it applied to no case".to_owned()),
                (None, _) => Ruling::Passed,
            };
            tests.push((suite.clone(), name, ruling));
        }
        document(&suite, &tests, &self.to_string())
    }
}
