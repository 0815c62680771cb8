//! Running a corpus: on the laws, or against an implementation.

use std::sync::Arc;

use super::expected::Expected;
use super::features::{BUDGET, reference_outcome};
use super::{Corpus, Entry, Report};
use crate::base::{InputError, Scoping};
use crate::kernel::Underivable;
use crate::languages::interface::{
    Certify, Language, Miss, Observation, RuleSet, Setting, SourceCase,
};
use crate::oracle::{Campaign, Error, Objection, Plan, Referee, Ruling};

impl Corpus {
    /// Tries each case of the campaign's language on what the campaign tests, with its jobs and
    /// its time-out. With [`Campaign::laws`], the kernel also certifies each expected outcome.
    pub fn run<C: SourceCase>(&self, campaign: &Campaign<C>) -> Result<Report, Error> {
        self.run_plan(&campaign.plan)
    }

    pub(crate) fn run_plan(&self, plan: &Plan) -> Result<Report, Error> {
        let entries = self.entries_of(plan.language);
        let rulings = plan.rule_on_each(entries.len(), BUDGET, &|position, referee| {
            self.rule_on(entries[position], plan, referee)
        })?;
        Ok(Report::new(plan.target.role(), entries.into_iter().zip(rulings)))
    }

    /// Runs it inside a test.
    ///
    /// # Panics
    /// Unless it passes, with the report.
    #[track_caller]
    pub fn assert_passes<C: SourceCase>(&self, campaign: &Campaign<C>) {
        match self.run(campaign) {
            Ok(report) => assert!(report.passed(), "\n{report}"),
            Err(error) => panic!("{error}"),
        }
    }

    /// The rules of a language that no derivation of its cases uses, as `judgment/rule`.
    pub fn unused_rules<C: SourceCase>(&self) -> Vec<String> {
        let mut used = RuleSet::default();
        for case in self.entries_of(C::language()).into_iter().flat_map(Entry::load) {
            used.record_case(&*case, BUDGET);
        }
        used.unused_of(C::language().calculus)
    }

    pub(crate) fn entries_of(&self, language: &Language) -> Vec<&Entry> {
        self.entries.iter().filter(|entry| entry.language == language).collect()
    }

    fn rule_on(&self, entry: &Entry, plan: &Plan, referee: &mut Referee<'_>) -> Ruling {
        let is_ours = plan.target.role().is_none();
        let case = match confirmed(entry, is_ours) {
            Ok(case) => case,
            Err(ruling) => return ruling,
        };
        let own = &entry.header.setting;
        let (numbers, scoping) = (Some(plan.usual_numbers()), Some(Scoping::Static));
        let usual = Setting { numbers, scoping, ..Setting::default() };
        let asked = Setting { numbers: self.numbers, scoping: self.scoping, ..Setting::default() };
        let setting =
            if plan.target.is_told_the_setting() { asked } else { asked.or(usual.clone()) };
        let (setting, own) = (setting.or(own.clone()).or(usual.clone()), own.clone().or(usual));
        let moved = || entry.load_in(&setting);
        let has_changed = || match moved() {
            Ok(case) => reference_outcome(&*case, BUDGET) != *entry.expected(),
            Err(error) => Expected::of_error(&error).as_ref() != Some(entry.expected()),
        };
        match (case, setting == own) {
            (_, false) if has_changed() => Ruling::Skipped(match own.scoping {
                Some(scoping) if own.numbers == setting.numbers => {
                    format!("it needs --scope {scoping}")
                }
                _ => format!("it needs --numbers {}", entry.numbers()),
            }),
            (Some(case), true) => referee.rule_on(case),
            (Some(case), false) => referee.rule_on(moved().unwrap_or(case)),
            (None, _) if is_ours => Ruling::Passed,
            (None, _) if self.asks_for_refusals => referee
                .rule_on_invalid(entry.source(), setting.numbers.unwrap_or(plan.language.numbers)),
            (None, _) => {
                Ruling::Skipped("it is invalid, and only --invalid asks for refusals".to_owned())
            }
        }
    }
}

/// The outcomes that the kernel vouches for.
pub(super) fn certified(case: &dyn Certify) -> Result<Expected, Underivable> {
    Ok(Expected::of_outcome(&case.certified(BUDGET)?.json))
}

/// The case, or `None` for an invalid program, once its expectation is known to be right.
fn confirmed(entry: &Entry, by_the_kernel: bool) -> Result<Option<Arc<dyn Certify>>, Ruling> {
    let loaded = entry.load();
    let found = match &loaded {
        Ok(case) if by_the_kernel => {
            certified(&**case).map_err(|why| Ruling::Undecided(why.to_string()))?
        }
        Ok(case) => reference_outcome(&**case, BUDGET),
        Err(error) => Expected::of_error(error).unwrap_or_default(),
    };
    match found.has("unknown") {
        true => Err(Ruling::Undecided("the reference outcome is unknown".to_owned())),
        false if found == *entry.expected() => Ok(loaded.ok()),
        false => Err(wrong_expectation(entry, &loaded, &found)),
    }
}

fn wrong_expectation(
    entry: &Entry,
    loaded: &Result<Arc<dyn Certify>, InputError>,
    found: &Expected,
) -> Ruling {
    let observed = |outcome: &Expected| Observation { text: outcome.text(), json: outcome.json() };
    let kind = "the semantics gives another outcome";
    let miss = Miss::refuted(kind, observed(entry.expected()), observed(found));
    let (miss, fields) = match loaded {
        Ok(case) => (miss, case.fields()),
        Err(error) => (miss.showing("error", error), vec![("source", entry.source().into())]),
    };
    let Miss::Refuted(refutation) = miss else { unreachable!("it was made as a refutation") };
    let case = (entry.text(), fields);
    Ruling::Failed(Objection::new(entry.language, "expectation", case, &refutation))
}
