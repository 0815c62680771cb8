//! Running a corpus: on the laws, or against an implementation.

use super::expected::Expected;
use super::features::reference_outcome;
use super::{BUDGET, Corpus, Entry, Report};
use crate::base::{InputError, Scoping};
use crate::kernel::Underivable;
use crate::languages::Language;
use crate::languages::interface::{Frontend, Miss, Observation, RuleSet, Setting, SourceCase};
use crate::oracle::{Bench, Campaign, Error, Objection, Ruling};

impl Corpus {
    /// Tries each case of the campaign's language on what the campaign tests, with its jobs and
    /// its time-out. With [`Campaign::laws`], the kernel also certifies each expected outcome.
    pub fn run<C: SourceCase>(&self, campaign: &Campaign<C>) -> Result<Report, Error> {
        let entries: Vec<&Entry> = self.entries_of::<C>().collect();
        let rulings = campaign
            .rule_on_each(&entries, BUDGET, |entry, bench| self.rule_on(entry, campaign, bench))?;
        Ok(Report::new(entries.into_iter().zip(rulings)))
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
        let cases = self.entries_of::<C>().filter_map(|entry| entry.load::<C>().ok());
        cases.for_each(|case| used.record_case(&case, BUDGET));
        used.unused_of::<C::Claim>()
    }

    fn entries_of<L: Frontend>(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|entry| entry.language == Language::of::<L>())
    }

    fn rule_on<L: Frontend>(
        &self,
        entry: &Entry,
        campaign: &Campaign<L>,
        bench: &mut Bench<'_, L>,
    ) -> Ruling {
        let is_ours = campaign.role().is_none();
        let case = match confirmed::<L>(entry, is_ours) {
            Ok(case) => case,
            Err(ruling) => return ruling,
        };
        let own = &entry.header.setting;
        let usual = Setting {
            numbers: Some(L::NUMBERS),
            scoping: Some(Scoping::Static),
            ..Setting::default()
        };
        let asked = Setting { numbers: self.numbers, scoping: self.scoping, ..Setting::default() };
        let setting = if campaign.tells_the_setting() { asked } else { asked.or(usual.clone()) };
        let (setting, own) = (setting.or(own.clone()).or(usual.clone()), own.clone().or(usual));
        let moved = || entry.load_in::<L>(&setting);
        let has_changed = || match moved() {
            Ok(case) => reference_outcome(&case, BUDGET) != *entry.expected(),
            Err(error) => Expected::of_error(&error).as_ref() != Some(entry.expected()),
        };
        match (case, setting == own) {
            (_, false) if has_changed() => Ruling::Skipped(match own.scoping {
                Some(scoping) if own.numbers == setting.numbers => {
                    format!("it needs --scope {scoping}")
                }
                _ => format!("it needs --numbers {}", entry.numbers::<L>()),
            }),
            (Some(case), true) => bench.rule_on(case),
            (Some(case), false) => bench.rule_on(moved().unwrap_or(case)),
            (None, _) if is_ours => Ruling::Passed,
            (None, _) if self.asks_for_refusals => {
                bench.rule_on_invalid(entry.source(), setting.numbers.unwrap_or(L::NUMBERS))
            }
            (None, _) => {
                Ruling::Skipped("it is invalid, and only --invalid asks for refusals".to_owned())
            }
        }
    }
}

/// The outcomes that the kernel vouches for.
pub(super) fn certified<L: Frontend>(case: &L) -> Result<Expected, Underivable> {
    Ok(Expected::of_outcome(&Observation::many(&case.certified(BUDGET)?).json))
}

/// The case, or `None` for an invalid program, once its expectation is known to be right.
fn confirmed<L: Frontend>(entry: &Entry, by_the_kernel: bool) -> Result<Option<L>, Ruling> {
    let loaded = entry.load::<L>();
    let found = match &loaded {
        Ok(case) if by_the_kernel => {
            certified(case).map_err(|why| Ruling::Undecided(why.to_string()))?
        }
        Ok(case) => reference_outcome(case, BUDGET),
        Err(error) => Expected::of_error(error).unwrap_or_default(),
    };
    match found.has("unknown") {
        true => Err(Ruling::Undecided("the reference outcome is unknown".to_owned())),
        false if found == *entry.expected() => Ok(loaded.ok()),
        false => Err(wrong_expectation(entry, &loaded, &found)),
    }
}

fn wrong_expectation<L: Frontend>(
    entry: &Entry,
    loaded: &Result<L, InputError>,
    found: &Expected,
) -> Ruling {
    let observed = |outcome: &Expected| Observation { text: outcome.text(), json: outcome.json() };
    let miss = Miss::refuted(
        "the semantics gives another outcome",
        observed(entry.expected()),
        observed(found),
    );
    let Miss::Refuted(refutation) =
        loaded.as_ref().err().into_iter().fold(miss, |miss, error| miss.showing("error", error))
    else {
        unreachable!("it was made as a refutation")
    };
    let fields =
        loaded.as_ref().map_or_else(|_| vec![("source", entry.source().into())], L::to_json);
    Ruling::Failed(Objection::of_text::<L>("expectation", (entry.text(), fields), &refutation))
}
