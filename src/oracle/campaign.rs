//! A campaign, as a user of the library sets it up and runs it.

use std::fmt;
use std::marker::PhantomData;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::closure::Closure;
use super::error::Error;
use super::plan::Plan;
use super::report::Report;
use super::target::Target;
use crate::base::{Budget, InputError};
use crate::languages::interface::{Generator, Role, Subject, TestCase, shared};

/// A run of laws, or of an implementation, over generated cases.
///
/// The same settings give the same report, however many threads share the work.
#[must_use]
pub struct Campaign<C: TestCase> {
    pub(crate) plan: Plan,
    case: PhantomData<fn(&C)>,
}

impl<C: TestCase> fmt::Debug for Campaign<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Campaign")
            .field("checks", &self.plan.target.checks())
            .field("generator", &self.plan.generator)
            .field("cases", &self.plan.planned())
            .field("seed", &self.plan.seed)
            .finish_non_exhaustive()
    }
}

impl<C: TestCase> Campaign<C> {
    fn new(target: Target) -> Campaign<C> {
        Campaign::of(Plan::new(C::language(), target))
    }

    /// The plan must be for the language of `C`.
    pub(crate) fn of(plan: Plan) -> Campaign<C> {
        Campaign { plan, case: PhantomData }
    }

    fn with(mut self, change: impl FnOnce(&mut Plan)) -> Self {
        change(&mut self.plan);
        self
    }

    /// Tests every law of a language, as in `Campaign::<imp::Case>::laws()`.
    pub fn laws() -> Campaign<C> {
        Campaign::new(Target::Laws((C::language().laws)()))
    }

    /// Tests the laws with these names.
    pub fn named_laws(names: &[impl AsRef<str>]) -> Result<Campaign<C>, InputError> {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        Target::named_laws(C::language(), &names).map(Campaign::new)
    }

    /// Tests a closure, which a language's `subject` module has given a role: see
    /// [`imp::subject`](crate::imp::subject). A panic or a hang inside it is a failure like any other.
    pub fn against(subject: Subject<C>) -> Campaign<C> {
        Campaign::new(Target::Closure(Closure::new(subject.role, subject.answer)))
    }

    /// Tests a command, which is split into words as a shell would and run without one.
    /// `docs/oracle.md` gives the protocol.
    pub fn against_command(command: &str, role: Role) -> Result<Campaign<C>, InputError> {
        Target::command(C::language(), command, role).map(Campaign::new)
    }

    /// How many cases to try. The default is 2,000, or no limit if there is a time limit.
    pub fn cases(self, cases: u64) -> Self {
        self.with(|plan| plan.cases = Some(cases))
    }

    /// The seed of the cases. The default is 0.
    pub fn seed(self, seed: u64) -> Self {
        self.with(|plan| plan.seed = seed)
    }

    /// How many threads, and copies of a command, to use. The default is one a core.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        self.with(|plan| plan.jobs = jobs)
    }

    /// Takes only share `index` of `count`. Shares are numbered 1 to `count`, and 0 is
    /// another name for the last, so counting from 0 covers every case as well.
    pub fn shard(self, index: u64, count: NonZeroU64) -> Self {
        self.with(|plan| plan.take_shard(index, count))
    }

    /// Starts no new case after this long.
    pub fn time(self, time: Duration) -> Self {
        self.with(|plan| plan.time = Some(time))
    }

    /// How long an implementation may take over one case. The default is five seconds.
    pub fn timeout(self, timeout: Duration) -> Self {
        self.with(|plan| plan.timeout = timeout)
    }

    /// The reference interpreter's fuel for one case. The default is 100,000 steps.
    pub fn fuel(self, fuel: u64) -> Self {
        self.with(|plan| plan.budget = plan.budget.refuelled(fuel))
    }

    /// Changes which programs are generated. It starts as [`Generator::core`] for an implementation,
    /// and as [`Generator::full`] for laws.
    pub fn generator(self, change: impl FnOnce(Generator) -> Generator) -> Self {
        self.with(|plan| plan.generator = change(plan.generator))
    }

    /// Gives only cases in which every value fits in this many signed bits, with values at the
    /// edges of that width.
    pub fn bits(self, bits: u32) -> Self {
        self.with(|plan| plan.limit_bits(bits))
    }

    /// Gives only cases with none of these features of the corpus, such as `div` or `diverges`.
    pub fn without(mut self, features: &[&str]) -> Result<Self, InputError> {
        let features = Vec::from_iter(features.iter().map(|feature| feature.to_string()));
        self.plan.limit_features(&features, None).map(|()| self)
    }

    /// Gives only cases that need no feature of the corpus but these.
    pub fn supporting(mut self, features: &[&str]) -> Result<Self, InputError> {
        let features = Vec::from_iter(features.iter().map(|feature| feature.to_string()));
        self.plan.limit_features(&[], Some(&features)).map(|()| self)
    }

    /// Goes on after a failure, and reports each that looks distinct.
    pub fn keep_going(self) -> Self {
        self.with(|plan| plan.keeps_going = true)
    }

    /// With a profile, the most cases to put in one program. The default is 64 for a command that
    /// is slow to start, and otherwise 1.
    pub fn pack(self, cases: NonZeroUsize) -> Self {
        self.with(|plan| plan.pack = Some(cases))
    }

    /// Saves a failure in this folder, and first replays those saved there for the same law or role.
    pub fn failures(self, folder: impl Into<PathBuf>) -> Self {
        self.with(|plan| plan.failures = Some(folder.into()))
    }

    /// Replays the saved failures, then tries generated cases until one fails, and shrinks it.
    pub fn run(&self) -> Result<Report<C>, Error> {
        self.plan.run().map(Report::of)
    }

    /// Tries only the case in a saved failure.
    pub fn replay(&self, file: impl AsRef<Path>) -> Result<Report<C>, Error> {
        self.plan.replay(file.as_ref()).map(Report::of)
    }

    /// Tries only this case, within this budget, and does not shrink it.
    pub fn check(self, case: C, budget: Budget) -> Result<Report<C>, Error> {
        self.plan.check(shared(case), budget).map(Report::of)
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
}
