//! A campaign: its settings, and the order in which it does things.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::command::Command;
use super::examiner::{Examiner, Failure, Target};
use super::tally::Tally;
use super::{Counterexample, Error, Report, failures, shrink, workers};
use crate::base::{Budget, InputError, counted, one_of, quoted};
use crate::kernel::Claims;
use crate::languages::interface::{Dice, Generator, Role, Subject, TestCase};
use crate::process::Abort;

const DEFAULT_CASES: u64 = 2_000;
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(5);

/// Ample for every generated program that is meant to end, and small enough to be quick.
pub(super) const CASE_BUDGET: Budget = Budget::fuel(100_000).max_bits(4096).max_nodes(40_000);

/// A run of laws, or of an implementation, over generated cases.
///
/// The same settings give the same report, however many threads share the work.
#[must_use]
pub struct Campaign<C: TestCase> {
    pub(super) target: Target<C>,
    pub(super) generator: Generator,
    cases: Option<u64>,
    pub(super) seed: u64,
    pub(super) jobs: NonZeroUsize,
    /// This campaign takes the cases whose index has this remainder, by this divisor.
    pub(super) shard: (u64, u64),
    pub(super) time: Option<Duration>,
    pub(super) timeout: Duration,
    pub(super) budget: Budget,
    failures: Option<PathBuf>,
    pub(super) interrupt: Arc<AtomicBool>,
    pub(super) progress: Option<Box<dyn Fn(u64) + Send + Sync>>,
}

impl<C: TestCase> fmt::Debug for Campaign<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Campaign")
            .field("checks", &self.target.checks())
            .field("generator", &self.generator)
            .field("cases", &self.planned())
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

impl<C: TestCase> Campaign<C> {
    fn new(target: Target<C>, generator: Generator) -> Campaign<C> {
        Campaign {
            target,
            generator,
            cases: None,
            seed: 0,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            shard: (0, 1),
            time: None,
            timeout: DEFAULT_TIMEOUT,
            budget: CASE_BUDGET,
            failures: None,
            interrupt: Arc::default(),
            progress: None,
        }
    }

    /// Tests every law of a language, as in `Campaign::<imp::Case>::laws()`.
    pub fn laws() -> Campaign<C> {
        Campaign::new(Target::Laws(C::laws().iter().collect()), Generator::full())
    }

    /// Tests the laws with these names.
    pub fn named_laws(names: &[impl AsRef<str>]) -> Result<Campaign<C>, InputError> {
        let is_named = |name: &str| names.iter().any(|wanted| wanted.as_ref() == name);
        let known = || C::laws().iter().map(|law| law.name);
        if let Some(name) =
            names.iter().map(AsRef::as_ref).find(|name| known().all(|law| law != *name))
        {
            let message = format!(
                "{} has no law {}; it has {}",
                C::Claim::LANGUAGE,
                quoted(name),
                one_of(known())
            );
            return Err(InputError::new(message));
        }
        let laws = C::laws().iter().filter(|law| is_named(law.name)).collect();
        Ok(Campaign::new(Target::Laws(laws), Generator::full()))
    }

    /// Tests a closure, which a language's `subject` module has given a role: see
    /// [`imp::subject`](crate::imp::subject). A panic or a hang inside it is a failure like any other.
    pub fn against(subject: Subject<C>) -> Campaign<C> {
        Campaign::new(Target::Closure(subject, Arc::default()), Generator::core())
    }

    /// Tests a command, which is split into words as a shell would and run without one.
    /// `docs/oracle.md` gives the protocol.
    pub fn against_command(command: &str, role: Role) -> Result<Campaign<C>, InputError> {
        if !C::ROLES.contains(&role) {
            let message = format!("{} has no role `{role}`", C::Claim::LANGUAGE);
            return Err(InputError::new(message));
        }
        Ok(Campaign::new(Target::Command(Command::new(command, role)?), Generator::core()))
    }

    /// Runs its command in this folder.
    pub(crate) fn in_folder(mut self, folder: &Path) -> Self {
        if let Target::Command(command) = &mut self.target {
            command.folder = Some(folder.to_owned());
        }
        self
    }

    /// How many cases to try. The default is 2,000, or no limit if there is a time limit.
    pub fn cases(self, cases: u64) -> Self {
        Campaign { cases: Some(cases), ..self }
    }

    /// The seed of the cases. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        Campaign { seed, ..self }
    }

    /// How many threads, and copies of a command, to use. The default is one a core.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Campaign { jobs, ..self }
    }

    /// Takes only share `index` of `count`. Shares are numbered 1 to `count`, and 0 is
    /// another name for the last, so counting from 0 covers every case as well.
    pub fn shard(self, index: u64, count: std::num::NonZeroU64) -> Self {
        let position = (index % count).checked_sub(1).unwrap_or(count.get() - 1);
        Campaign { shard: (position, count.get()), ..self }
    }

    /// Starts no new case after this long.
    pub fn time(self, time: Duration) -> Self {
        Campaign { time: Some(time), ..self }
    }

    /// How long an implementation may take over one case. The default is five seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        Campaign { timeout, ..self }
    }

    /// The reference interpreter's fuel for one case. The default is 100,000 steps.
    pub fn fuel(self, fuel: u64) -> Self {
        Campaign { budget: self.budget.refuelled(fuel), ..self }
    }

    /// Changes which programs are generated. It starts as [`Generator::core`] for an implementation,
    /// and as [`Generator::full`] for laws.
    pub fn generator(self, change: impl FnOnce(Generator) -> Generator) -> Self {
        Campaign { generator: change(self.generator), ..self }
    }

    /// Saves a failure in this folder, and first replays those saved there for the same law or role.
    pub fn failures(self, folder: impl Into<PathBuf>) -> Self {
        Campaign { failures: Some(folder.into()), ..self }
    }

    /// Stops as soon as this flag is set. The campaign is then inconclusive, unless it has failed.
    pub(crate) fn interrupt(self, flag: Arc<AtomicBool>) -> Self {
        Campaign { interrupt: flag, ..self }
    }

    /// Is told, from any thread, each time some more cases are done.
    pub(crate) fn progress(self, done: impl Fn(u64) + Send + Sync + 'static) -> Self {
        Campaign { progress: Some(Box::new(done)), ..self }
    }

    /// How many cases this shard is to try, if there is a limit.
    pub(crate) fn planned(&self) -> Option<u64> {
        let all = self.cases.or(self.time.is_none().then_some(DEFAULT_CASES))?;
        Some(all.saturating_sub(self.shard.0).div_ceil(self.shard.1))
    }

    /// Replays the saved failures, then tries generated cases until one fails, and shrinks it.
    pub fn run(&self) -> Result<Report<C>, Error> {
        let saved = match &self.failures {
            Some(folder) => failures::load_all(folder, &self.target)?,
            None => Vec::new(),
        };
        let (saved, unsuited): (Vec<C>, _) =
            saved.into_iter().partition(|case| case.suits(&self.target_generator()));
        let mut report = self.try_each(&saved, true)?;
        if report.counterexample.is_none() && !report.interrupted {
            let (tally, failure) = workers::run(self)?;
            report = self.report(tally, failure, true);
            report.replayed = saved.len();
        }
        if !unsuited.is_empty() {
            report.notes.push(format!(
                "this leaves out {} in a domain or with a construct that it does not generate",
                counted(unsuited.len(), "saved failure")
            ));
        }
        Ok(report)
    }

    /// Tries only the case in a saved failure.
    pub fn replay(&self, file: impl AsRef<Path>) -> Result<Report<C>, Error> {
        self.try_each(&[failures::load_for_replay(file.as_ref(), &self.target)?], false)
    }

    /// Tries only this case, within this budget, and does not shrink it.
    pub fn check(self, case: C, budget: Budget) -> Result<Report<C>, Error> {
        Campaign { budget, failures: None, ..self }.try_each(&[case], false)
    }

    /// Runs the campaign inside a test.
    ///
    /// # Panics
    /// Unless it passes, with the report: the shrunk program, what was expected and what happened.
    #[track_caller]
    pub fn assert_passes(&self) {
        match self.run() {
            Ok(report) => assert!(report.passed(), "\n{report}"),
            Err(error) => panic!("{error}"),
        }
    }

    fn target_generator(&self) -> Generator {
        self.target.role().map_or(self.generator, |role| C::generator_for(role, self.generator))
    }

    pub(super) fn case(&self, index: u64) -> C {
        let generator = self.target_generator();
        C::enumerated(index, &generator)
            .unwrap_or_else(|| C::generate(&mut Dice::new(self.seed, index), &generator))
    }

    pub(super) fn is_interrupted(&self) -> bool {
        self.interrupt.load(Ordering::Relaxed)
    }

    /// Tries given cases until one fails, and counts only the last. As the prelude of a
    /// campaign, it shrinks and saves a failure.
    fn try_each(&self, cases: &[C], is_prelude: bool) -> Result<Report<C>, Error> {
        let (mut tally, mut failure, mut replayed) = (Tally::default(), None, 0);
        let mut examiner = Examiner::new(self);
        for case in cases {
            let examination = match examiner.examine(case.clone(), None) {
                Ok(examination) => examination,
                Err(Abort::Interrupted) => break,
                Err(Abort::CannotStart(reason)) => return Err(Error::CannotStart(reason)),
            };
            (tally, replayed) = (Tally::default(), replayed + usize::from(is_prelude));
            failure = tally.add(examination, None, true);
            if failure.is_some() {
                break;
            }
        }
        drop(examiner);
        Ok(Report { replayed, ..self.report(tally, failure, is_prelude) })
    }

    fn report(&self, tally: Tally, failure: Option<Failure<C>>, shrinks: bool) -> Report<C> {
        let mut notes = Vec::new();
        let counterexample = failure.map(|found| {
            let (index, original_size) = (found.index, found.case.weight().size);
            let Failure { case, check, refutation, .. } =
                if shrinks { shrink::shrink(self, found, &mut notes) } else { found };
            let law = self.target.checks()[check];
            let mut counterexample = Counterexample {
                case,
                law,
                refutation,
                index,
                original_size,
                saved: None,
                replay: None,
            };
            if let Some(folder) = self.failures.as_ref().filter(|_| shrinks) {
                match failures::save(folder, &counterexample, &self.target) {
                    Ok(file) => counterexample.saved = Some(file),
                    Err(error) => notes.push(format!(
                        "the failure could not be saved in {}: {error}",
                        folder.display()
                    )),
                }
            }
            counterexample.replay = self.replay_command(&counterexample);
            counterexample
        });
        notes.extend(self.target.caveat());
        let (seed, checks, interrupted) = (self.seed, self.target.checks(), self.is_interrupted());
        Report { seed, checks, tally, counterexample, interrupted, replayed: 0, notes }
    }

    /// The command that fails again: on the saved file, or else on the same generated cases.
    fn replay_command(&self, counterexample: &Counterexample<C>) -> Option<String> {
        let mut words = vec!["juicio".to_owned(), "test".to_owned(), C::Claim::LANGUAGE.to_owned()];
        let mut flag = |name: &str, value: &dyn ToString| {
            words.extend([format!("--{name}"), value.to_string()])
        };
        match &self.target {
            Target::Closure(..) => return None,
            Target::Laws(_) => flag("law", &counterexample.law),
            Target::Command(command) => {
                flag("against", &command.line);
                flag("role", &command.role);
            }
        }
        if self.timeout != DEFAULT_TIMEOUT {
            flag("timeout", &self.timeout.as_secs_f64());
        }
        if self.budget.fuel != CASE_BUDGET.fuel {
            flag("fuel", &self.budget.fuel);
        }
        match (&counterexample.saved, counterexample.index) {
            (Some(file), _) => flag("replay", &file.display()),
            (None, Some(index)) => {
                flag("seed", &self.seed);
                flag("cases", &(index + 1));
                words.extend(self.generator.flags(matches!(self.target, Target::Laws(_))));
            }
            (None, None) => return None,
        }
        Some(shell_words::join(words))
    }
}
