//! Reports as JUnit XML, with a test case for each law or role.

use super::Report;
use crate::language::{Claims, TestCase};

impl<C: TestCase> Report<C> {
    /// The report as JUnit XML. What is inconclusive is an `error`, so that CI does not show a pass.
    pub fn to_junit(&self) -> String {
        let (mut failures, mut errors, mut skipped, mut cases) = (0, 0, 0, String::new());
        let suite = format!("juicio.{}", C::Claim::LANGUAGE);
        for (position, name) in self.checks.iter().enumerate() {
            let held = self.tally.checks.get(position).map_or(0, |counts| counts.held);
            let verdict = match (&self.counterexample, self.why_inconclusive()) {
                (Some(failure), _) if failure.law == *name => {
                    failures += 1;
                    let (kind, text) =
                        (escaped(&failure.refutation.kind), escaped(&failure.to_string()));
                    format!(r#"<failure message="{kind}">{text}</failure>"#)
                }
                (None, Some(reason)) if held == 0 || self.interrupted => {
                    errors += 1;
                    format!(r#"<error message="inconclusive: {}"/>"#, escaped(&reason))
                }
                (failure, _) if failure.is_some() || held == 0 => {
                    skipped += 1;
                    let why = if failure.is_some() {
                        "another law failed first"
                    } else {
                        "it applied to no case"
                    };
                    format!(r#"<skipped message="{why}"/>"#)
                }
                _ => String::new(),
            };
            cases += &format!(
                "    <testcase classname=\"{suite}\" name=\"{name}\">{verdict}</testcase>\n"
            );
        }
        let counts =
            format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, self.checks.len());
        let output = escaped(&self.to_string());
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
}

/// Text for an attribute or an element. XML 1.0 has no way to write most control characters.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\n' | '\t' => out.push(c),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
    }
    out
}
