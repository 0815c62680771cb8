//! What a campaign found, as text.

use std::fmt::{self, Display, Formatter};

use super::findings::Findings;
use crate::base::{OutcomeKind, counted, joined};
use crate::languages::interface::RuleSet;

impl Findings {
    fn write_statistics(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let percent = |count: u64, of: u64| 100.0 * count as f64 / of.max(1) as f64;
        let share = |kind: OutcomeKind| {
            format!(
                "{} {} ({:.1}%)",
                kind.name(),
                self.count(kind),
                percent(self.count(kind), self.cases())
            )
        };
        writeln!(
            f,
            "{}: {} from seed {}, mean size {}",
            self.language.name(),
            counted(self.cases(), "case"),
            self.seed,
            self.mean_size()
        )?;
        if self.replayed > 0 {
            writeln!(f, "replayed first: {}", counted(self.replayed, "saved failure"))?;
        }
        writeln!(f, "outcomes: {}", joined(OutcomeKind::ALL.map(share), ", "))?;
        let looped = percent(self.tally.looped, self.count(OutcomeKind::Terminates));
        writeln!(f, "loops: {looped:.1}% of the terminating cases repeat a loop or a call")?;
        let (unused, all) = (self.unused_rules(), RuleSet::of(self.language.calculus).0.len());
        write!(
            f,
            "rules: {} of {all} used in a sample of {}",
            all - unused.len(),
            counted(self.tally.covered_cases, "case")
        )?;
        if (1..=6).contains(&unused.len()) {
            write!(f, "; not {}", unused.join(", "))?;
        }
        writeln!(f)?;
        self.tally.achievement.iter().try_for_each(|sum| {
            let saved = |after| 100.0 - percent(after, sum.before);
            writeln!(
                f,
                "{}: {} before, {} after yours ({:.1}% fewer), {} after ours ({:.1}% fewer)",
                sum.unit,
                sum.before,
                sum.theirs,
                saved(sum.theirs),
                sum.ours,
                saved(sum.ours)
            )
        })
    }

    fn write_counts(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "\n{:18}{:>9}{:>11}{:>14}", "", "held", "undecided", "inapplicable")?;
        self.rows().try_for_each(|(name, counts)| {
            writeln!(
                f,
                "{name:18}{:>9}{:>11}{:>14}",
                counts.held, counts.undecided, counts.inapplicable
            )
        })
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
        } else {
            self.write_statistics(f)?;
            if self.counterexample.is_none() && self.cases() > 0 {
                self.write_counts(f)?;
            }
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note: {note}"))?;
        match (&self.counterexample, self.why_inconclusive()) {
            (Some(counterexample), _) => {
                write!(f, "\nFAIL {}", counterexample.text().trim_end())
            }
            (None, Some(reason)) => write!(f, "\nINCONCLUSIVE: {reason}"),
            (None, None) => write!(f, "\nPASS"),
        }
    }
}
