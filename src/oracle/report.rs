//! What a campaign found, with a counterexample of the campaign's own type.

use std::fmt;
use std::panic::AssertUnwindSafe;

use super::counterexample::Counterexample;
use super::findings::{Conclusion, Findings};
use super::proofs::Proofs;
use crate::base::OutcomeKind;
use crate::languages::interface::TestCase;

/// The result of a campaign. It prints as text for people.
#[must_use]
pub struct Report<C> {
    /// The case in it is never changed, so a panic cannot leave it half made.
    findings: AssertUnwindSafe<Findings>,
    counterexamples: Vec<Counterexample<C>>,
}

impl<C: TestCase> Report<C> {
    pub(super) fn of(findings: Findings) -> Report<C> {
        let found = findings.counterexamples();
        let counterexamples = found.map(|it| it.holding(it.case.typed::<C>().clone())).collect();
        Report { findings: AssertUnwindSafe(findings), counterexamples }
    }

    /// The verdict.
    pub fn conclusion(&self) -> Conclusion {
        self.findings.conclusion()
    }

    /// Whether the verdict is a pass.
    pub fn passed(&self) -> bool {
        self.conclusion() == Conclusion::Pass
    }

    /// The failure, if there was one.
    pub fn counterexample(&self) -> Option<&Counterexample<C>> {
        self.counterexamples.first()
    }

    /// The failures that look distinct. There is at most one, unless the campaign was told to
    /// [`keep_going`](super::Campaign::keep_going).
    pub fn counterexamples(&self) -> &[Counterexample<C>] {
        &self.counterexamples
    }

    /// How many cases were tried, up to and including a failure.
    pub fn cases(&self) -> u64 {
        self.findings.cases()
    }

    /// How many of them have this outcome on the reference engine.
    pub fn count(&self, outcome: OutcomeKind) -> u64 {
        self.findings.count(outcome)
    }

    /// How many translations were proved, if the campaign was told to [`prove`](super::Campaign::prove).
    pub fn proofs(&self) -> Option<Proofs> {
        self.findings.proofs
    }

    /// The rules that no checked derivation of the first 600 cases used, as `judgment/rule`.
    pub fn unused_rules(&self) -> Vec<String> {
        self.findings.unused_rules()
    }

    /// The report as JSON, as `--json` prints it.
    pub fn to_json(&self) -> String {
        self.findings.json().to_string()
    }

    /// The report as JUnit XML, with a test case for each law or role. What is inconclusive is an
    /// `error`, so that CI does not show a pass.
    pub fn to_junit(&self) -> String {
        self.findings.junit()
    }
}

/// `{:#}` suits a report on one given case: it lists verdicts and leaves out the statistics.
impl<C: TestCase> fmt::Display for Report<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings.0.fmt(f)
    }
}

impl<C: TestCase> fmt::Debug for Report<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("conclusion", &self.conclusion())
            .field("seed", &self.findings.seed)
            .field("cases", &self.cases())
            .field("counterexample", &self.counterexample())
            .finish_non_exhaustive()
    }
}
