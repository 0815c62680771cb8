//! Trying each template of a profile on a command.

use std::fmt;
use std::time::Duration;

use serde_json::Value;

use super::exercises;
use super::probe::{Attempt, Command, case};
use crate::base::{InputError, counted, json};
use crate::profile::Profile;

pub(crate) struct Report(Vec<(&'static str, Finding)>);

enum Finding {
    Passes,
    Fails(Attempt),
    /// None of its programs is inside the profile.
    Untried,
}

/// An error if the command cannot be started, or does not end on a trivial program.
pub(crate) fn check(
    profile: &Profile,
    command: &str,
    timeout: Duration,
    on_run: &dyn Fn(),
) -> Result<Report, InputError> {
    let (mut command, bounds) = (Command::new(command, timeout, on_run), profile.bounds());
    let mut findings = Vec::new();
    for exercise in
        exercises::all(profile.language()).iter().filter(|it| profile.has_template(it.key))
    {
        let cases =
            exercise.basic.iter().chain(exercise.harder).map(|program| case(profile, program));
        let mut finding = Finding::Untried;
        for attempt in cases
            .filter(|case| bounds.admits(&**case).is_ok())
            .filter_map(|case| command.attempt(profile, &case))
        {
            if attempt.is_right() {
                finding = Finding::Passes;
            } else if findings.is_empty() && attempt.printed().is_none() {
                return Err(InputError::new(format!(
                    "the command ran no program {}",
                    attempt.response()
                )));
            } else {
                finding = Finding::Fails(attempt);
                break;
            }
        }
        // Every other program has this one's frame, so they would all fail with it.
        let is_hopeless = findings.is_empty() && matches!(finding, Finding::Fails(_));
        findings.push((exercise.key, finding));
        if is_hopeless {
            break;
        }
    }
    Ok(Report(findings))
}

impl Finding {
    fn verdict(&self) -> &'static str {
        match self {
            Finding::Passes => "pass",
            Finding::Fails(_) => "fail",
            Finding::Untried => "untried",
        }
    }
}

impl Report {
    fn count(&self, verdict: &str) -> usize {
        self.0.iter().filter(|(_, finding)| finding.verdict() == verdict).count()
    }

    pub(crate) fn passes(&self) -> bool {
        self.count("fail") == 0 && self.count("pass") > 0
    }

    fn verdict(&self) -> &'static str {
        if self.passes() { "pass" } else { "fail" }
    }

    pub(crate) fn json(&self) -> Value {
        let template = |(key, finding): &(&str, Finding)| {
            let mut row = json::object! { "template": *key, "verdict": finding.verdict() };
            if let Finding::Fails(attempt) = finding {
                row["given"] = attempt.given.as_str().into();
                row["printed"] = attempt.response().into();
                row["expected"] = attempt.expected.as_str().into();
            }
            row
        };
        json::object! { "verdict": self.verdict(), "templates": Vec::from_iter(self.0.iter().map(template)) }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (key, finding) in &self.0 {
            writeln!(f, "{key:<16}{}", finding.verdict())?;
            if let Finding::Fails(attempt) = finding {
                writeln!(f, "{}\n  we have: {}", attempt.transcript(), attempt.expected)?;
            }
        }
        write!(
            f,
            "{}: {} of {} passed",
            self.verdict(),
            self.count("pass"),
            counted(self.0.len(), "template")
        )
    }
}
