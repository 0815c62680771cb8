//! Reports as JUnit XML.

use super::findings::Findings;
use crate::base::escaped;

pub(crate) struct Test {
    pub(crate) class: String,
    pub(crate) name: String,
    pub(crate) mark: Mark,
}

/// How a test ended, each with its message.
pub(crate) enum Mark {
    Passed,
    /// With the details too.
    Failed(String, String),
    /// It is written as an `error`, so that CI does not show a pass.
    Inconclusive(String),
    Skipped(String),
}

pub(crate) fn document(suite: &str, tests: &[Test], output: &str) -> String {
    let (mut failures, mut errors, mut skipped, mut cases) = (0, 0, 0, String::new());
    for Test { class, name, mark } in tests {
        let element = match mark {
            Mark::Passed => String::new(),
            Mark::Failed(message, details) => {
                failures += 1;
                format!(r#"<failure message="{}">{}</failure>"#, escaped(message), escaped(details))
            }
            Mark::Inconclusive(reason) => {
                errors += 1;
                format!(r#"<error message="inconclusive: {}"/>"#, escaped(reason))
            }
            Mark::Skipped(reason) => {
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
        let test = |(position, name): (usize, &&str)| {
            let held = self.tally.checks.get(position).map_or(0, |counts| counts.held);
            let mark = match (&self.counterexample, self.why_inconclusive()) {
                (Some(failure), _) if failure.law == *name => {
                    Mark::Failed(failure.refutation.kind.clone(), failure.text())
                }
                (Some(_), _) => Mark::Skipped("another law failed first".to_owned()),
                (None, Some(reason)) if held == 0 || self.interrupted => Mark::Inconclusive(reason),
                (None, _) if held == 0 => Mark::Skipped("it applied to no case".to_owned()),
                (None, _) => Mark::Passed,
            };
            Test { class: suite.clone(), name: (*name).to_owned(), mark }
        };
        let tests: Vec<_> = self.checks.iter().enumerate().map(test).collect();
        document(&suite, &tests, &self.to_string())
    }
}
