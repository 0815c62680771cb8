//! The settings of a campaign, in any language.

use std::collections::BTreeSet;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::command::Command;
use super::feedback::Parent;
use super::foreign::Foreign;
use super::proofs::Prover;
use super::target::Target;
use crate::base::{Budget, InputError, Numbers, OutcomeKind};
use crate::languages::interface::{Bounds, Dice, Generator, Inputs, Language, SharedCase};

const DEFAULT_CASES: u64 = 2_000;
pub(super) const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// Ample for every generated program that is meant to end, and small enough to be quick.
pub(super) const CASE_BUDGET: Budget = Budget::fuel(100_000).max_bits(4096).max_nodes(40_000);

/// A change may leave a program outside the bounds, or beyond deciding, so several are tried.
const NEIGHBOUR_DRAWS: usize = 6;
const NEIGHBOUR_BUDGET: Budget = CASE_BUDGET.refuelled(5_000);

/// The cases up to here are taken as they come, even if they are costly to run.
const UNRATIONED_CASES: u64 = 200;

/// What a [`Campaign`](super::Campaign) is to do. Its methods say what each setting means.
pub(crate) struct Plan {
    pub(crate) language: &'static Language,
    pub(crate) target: Target,
    pub(crate) generator: Generator,
    /// Cases outside them are not given.
    pub(crate) bounds: Option<Bounds>,
    /// The flags of `juicio test` that narrow the bounds as they have been.
    pub(super) narrowing: Vec<String>,
    pub(crate) keeps_going: bool,
    /// It is given each translation that passes its tests.
    pub(super) prover: Option<Prover>,
    /// The most cases in one program. By default, it depends on how slow the command is.
    pub(crate) pack: Option<NonZeroUsize>,
    pub(crate) cases: Option<u64>,
    pub(crate) seed: u64,
    pub(crate) jobs: NonZeroUsize,
    /// It takes the cases whose index has this remainder, by this divisor.
    pub(super) shard: (u64, u64),
    pub(crate) time: Option<Duration>,
    pub(crate) timeout: Duration,
    pub(crate) budget: Budget,
    pub(crate) failures: Option<PathBuf>,
    /// It stops as soon as this is set, and is then inconclusive unless it has failed.
    pub(crate) interrupt: Arc<AtomicBool>,
    /// Is told, from any thread, each time some more cases are done.
    pub(crate) progress: Box<dyn Fn(u64) + Send + Sync>,
}

impl Plan {
    pub(crate) fn new(language: &'static Language, target: Target) -> Plan {
        Plan {
            language,
            generator: if target.role().is_some() { Generator::core() } else { Generator::full() },
            target,
            bounds: None,
            narrowing: Vec::new(),
            keeps_going: false,
            prover: None,
            pack: None,
            cases: None,
            seed: 0,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            shard: (0, 1),
            time: None,
            timeout: DEFAULT_TIMEOUT,
            budget: CASE_BUDGET,
            failures: None,
            interrupt: Arc::default(),
            progress: Box::new(|_| {}),
        }
    }

    /// For a command with a language of its own, which is given whatever that language has.
    pub(crate) fn foreign(
        language: &'static Language,
        line: &str,
        foreign: Arc<dyn Foreign>,
        (numbers, bounds): (Numbers, Bounds),
    ) -> Result<Plan, InputError> {
        let plan = Plan::new(language, Target::Command(Command::foreign(line, foreign)?));
        let generator = plan.generator.numbers(numbers).extensions(true);
        Ok(Plan { generator, bounds: Some(bounds), ..plan })
    }

    /// Narrows the bounds to values of this many signed bits.
    pub(crate) fn limit_bits(&mut self, most: u32) {
        self.narrowing.push(format!("--bits={most}"));
        let bits = &mut self.bounds.get_or_insert_default().bits;
        *bits = Some(bits.map_or(most, |bits| bits.min(most)));
    }

    /// Narrows the bounds to cases with none of `without`, and nothing but `supports`.
    pub(crate) fn limit_features(
        &mut self,
        without: &[String],
        supports: Option<&[String]>,
    ) -> Result<(), InputError> {
        let named = |features: &[String]| -> BTreeSet<String> {
            features.iter().filter(|feature| !feature.is_empty()).cloned().collect()
        };
        let asked =
            Bounds { without: named(without), supports: supports.map(named), ..Bounds::default() };
        asked.check_features()?;
        let flag = |name, features: &[String]| format!("--{name}={}", features.join(","));
        self.narrowing.extend((!without.is_empty()).then(|| flag("without", without)));
        self.narrowing.extend(supports.map(|features| flag("supports", features)));
        let bounds = self.bounds.get_or_insert_default();
        bounds.without.extend(asked.without);
        bounds.supports = match (bounds.supports.take(), asked.supports) {
            (Some(before), Some(asked)) => Some(&before & &asked),
            (before, asked) => before.or(asked),
        };
        Ok(())
    }

    /// Why the case is not one to give, if it is not.
    pub(super) fn admits(&self, case: &SharedCase) -> Result<(), String> {
        self.bounds.as_ref().map_or(Ok(()), |bounds| bounds.admits(&**case))?;
        self.target.foreign().map_or(Ok(()), |foreign| foreign.write(&**case).map(drop))
    }

    pub(super) fn inputs(&self) -> Inputs {
        self.bounds.clone().map_or(Inputs::Any, Inputs::Within)
    }

    /// The domain in which a target that is not told one works.
    pub(crate) fn usual_numbers(&self) -> Numbers {
        let own = self.language.numbers;
        self.target.foreign().map_or(own, |_| self.generator.domains(own)[0])
    }

    pub(crate) fn take_shard(&mut self, index: u64, count: NonZeroU64) {
        self.shard = ((index % count).checked_sub(1).unwrap_or(count.get() - 1), count.get());
    }

    /// How many cases this shard is to try, if there is a limit.
    pub(crate) fn planned(&self) -> Option<u64> {
        let all = self.cases.or(self.time.is_none().then_some(DEFAULT_CASES))?;
        Some(all.saturating_sub(self.shard.0).div_ceil(self.shard.1))
    }

    /// The generator, less what the target does not owe.
    pub(super) fn target_generator(&self) -> Generator {
        self.generator.for_role(self.target.role())
    }

    /// Each case depends only on the seed and its index.
    pub(super) fn case(&self, index: u64) -> SharedCase {
        let (cases, generator) = (self.language.cases, self.target_generator());
        let enumerated = cases.enumerated(index, &generator);
        enumerated.filter(|case| self.admits(case).is_ok()).unwrap_or_else(|| {
            let dice = &mut Dice::new(self.seed, index);
            let Some(bounds) = &self.bounds else { return cases.generate(dice, &generator) };
            let case = bounds.generate(self.language, dice, &generator);
            let is_rationed = self.is_rationed(index, &case);
            if is_rationed { bounds.generate(self.language, dice, &generator) } else { case }
        })
    }

    /// A case like `parent` to try at this index. Most are ones that end.
    pub(super) fn neighbour(&self, parent: &Parent, index: u64) -> Option<SharedCase> {
        let (dice, generator) = (&mut Dice::new(!self.seed, index), self.target_generator());
        (0..NEIGHBOUR_DRAWS).find_map(|_| {
            let case = parent.case.neighbour(parent.mark.variable, dice, &generator)?;
            (case.suits(&generator) && self.admits(&case).is_ok()).then_some(())?;
            match case.trial(NEIGHBOUR_BUDGET).summary().outcome {
                OutcomeKind::Terminates => Some(case),
                OutcomeKind::Diverges | OutcomeKind::Stuck => dice.percent(25).then_some(case),
                OutcomeKind::Unknown => None,
            }
        })
    }

    /// A case with no result cannot go in a pack, and one that diverges costs a wait as well.
    /// So after the first cases, a command with a language of its own gets fewer of them.
    fn is_rationed(&self, index: u64, case: &SharedCase) -> bool {
        self.target.foreign().is_some()
            && index >= UNRATIONED_CASES
            && !index.is_multiple_of(7)
            && case.trial(self.budget).summary().outcome != OutcomeKind::Terminates
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }
}
