//! Examining one case: by the laws, or by asking an implementation and judging its answer.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::time::{Duration, Instant};

use super::closure::Helper;
use super::command::{Caller, Command};
use super::{Campaign, closure, panics};
use crate::base::{Budget, Numbers, OutcomeKind};
use crate::languages::interface::{
    Achievement, Finding, Judged, Law, Miss, Observation, Refutation, Role, Subject, Summary,
    TestCase, Trial,
};
use crate::process::{Abort, Deadline, Mishap, MishapKind, Silence};

/// What a campaign tests.
pub(super) enum Target<C: TestCase> {
    Laws(Vec<&'static Law<C>>),
    /// With the number of its calls that never came back.
    Closure(Subject<C>, Arc<AtomicUsize>),
    Command(Command),
}

impl<C: TestCase> Target<C> {
    pub(super) fn role(&self) -> Option<Role> {
        match self {
            Target::Laws(_) => None,
            Target::Closure(subject, _) => Some(subject.role),
            Target::Command(command) => Some(command.role),
        }
    }

    /// The names of what is checked of each case: the laws, or the role.
    pub(super) fn checks(&self) -> Vec<&'static str> {
        match self {
            Target::Laws(laws) => laws.iter().map(|law| law.name).collect(),
            _ => self.role().map(Role::name).into_iter().collect(),
        }
    }

    fn has_hung_too_often(&self) -> bool {
        matches!(self, Target::Closure(_, abandoned) if closure::has_hung_too_often(abandoned))
    }

    fn has_hung_too_often_to_shrink(&self) -> bool {
        matches!(self, Target::Closure(_, abandoned) if closure::has_hung_too_often_to_shrink(abandoned))
    }

    /// What a report must say about how far this target could be tested.
    pub(super) fn caveat(&self) -> Option<String> {
        self.has_hung_too_often().then(|| {
            "the closure hung several times, and a thread cannot be killed, so it was not given \
             more programs that might hang it"
                .to_owned()
        })
    }
}

impl Mishap {
    fn instead_of(self, expected: Observation) -> Miss {
        let miss =
            Miss::refuted(self.kind.description(), expected, Observation::described(self.detail));
        self.exhibits.into_iter().fold(miss, |miss, (label, text)| miss.showing(label, text))
    }
}

/// An implementation under test, as one worker talks to it.
pub(super) trait Respondent<C: TestCase> {
    fn ask(&mut self, case: &C, fuel: u64, deadline: &Deadline<'_>) -> Result<C::Answer, Silence>;

    /// Whether it refuses a text that is no program, if it can be given one.
    fn refuses(
        &mut self,
        _text: &str,
        _numbers: Numbers,
        _: &Deadline<'_>,
    ) -> Option<Result<bool, Silence>> {
        None
    }

    /// Whether the next answer must wait for the implementation to start.
    fn is_cold(&self) -> bool {
        false
    }

    /// What it wrote to standard error during the last case.
    fn complaints(&mut self) -> Option<String> {
        None
    }
}

pub(super) struct Examination<C> {
    pub(super) case: C,
    pub(super) profile: Summary,
    /// One for each check of the target.
    pub(super) findings: Vec<Finding>,
    pub(super) achievement: Option<Achievement>,
}

pub(super) struct Failure<C> {
    pub(super) case: C,
    /// The position of the check among the target's.
    pub(super) check: usize,
    pub(super) refutation: Refutation,
    /// The position of the case in the campaign, if it was generated.
    pub(super) index: Option<u64>,
}

pub(super) struct Examiner<'a, C: TestCase> {
    campaign: &'a Campaign<C>,
    respondent: Option<Box<dyn Respondent<C> + 'a>>,
    /// How long its first answer took, and about the longest of its recent ones.
    pace: Option<(Duration, Duration)>,
    /// Whether to wait for each answer only a little longer than answers have been taking.
    pub(super) hasty: bool,
    /// The least that it waits for an answer that it does not expect.
    pub(super) brief_wait: Duration,
    pub(super) budget: Budget,
}

impl<'a, C: TestCase> Examiner<'a, C> {
    pub(super) fn new(campaign: &'a Campaign<C>) -> Examiner<'a, C> {
        let respondent: Option<Box<dyn Respondent<C>>> = match &campaign.target {
            Target::Laws(_) => None,
            Target::Closure(subject, abandoned) => Some(Box::new(Helper::new(subject, abandoned))),
            Target::Command(command) => Some(Box::new(Caller::new(command))),
        };
        let (brief_wait, budget) = (Duration::from_millis(60), campaign.budget);
        Examiner { campaign, respondent, pace: None, hasty: false, brief_wait, budget }
    }

    /// Runs every check on a case, or `only` one.
    pub(super) fn examine(
        &mut self,
        case: C,
        only: Option<usize>,
    ) -> Result<Examination<C>, Abort> {
        let campaign = self.campaign;
        if campaign.is_interrupted() {
            return Err(Abort::Interrupted);
        }
        let case = match &campaign.target {
            Target::Command(command) => case.for_style(command.style),
            _ => case,
        };
        let trial = Trial::new(case, self.budget);
        let profile = C::profile(&trial);
        let Target::Laws(laws) = &campaign.target else {
            let Judged { finding, witness, achievement } = self.consult(&trial, profile.outcome)?;
            let case = witness.unwrap_or(trial.case);
            return Ok(Examination { case, profile, findings: vec![finding], achievement });
        };
        let test = |(position, law): (usize, &&Law<C>)| match only {
            Some(wanted) if wanted != position => Err(Miss::Inapplicable),
            _ => panics::catch(|| (law.test)(&trial))
                .unwrap_or_else(|panic| Err(Miss::differs("juicio panics", "no panic", panic))),
        };
        let findings = laws.iter().enumerate().map(test).collect();
        Ok(Examination { case: trial.case, profile, findings, achievement: None })
    }

    fn consult(&mut self, trial: &Trial<C>, outcome: OutcomeKind) -> Result<Judged<C>, Abort> {
        let target = &self.campaign.target;
        let is_interpreter = target.role() == Some(Role::Interpreter);
        let may_hang = is_interpreter && outcome == OutcomeKind::Diverges;
        let undecided = |reason: &str| Ok(Err(Miss::Undecided(reason.to_owned())).into());
        if is_interpreter && outcome == OutcomeKind::Unknown {
            return undecided("the reference outcome is unknown");
        } else if may_hang && target.has_hung_too_often()
            || self.hasty && target.has_hung_too_often_to_shrink()
        {
            return undecided("the closure might hang");
        }

        let fuel = if is_interpreter { C::interpreter_fuel(trial) } else { trial.budget.fuel };
        let answer = self.ask(&trial.case, fuel, may_hang || self.hasty);
        let judged = match answer {
            Ok(answer) => C::judge(trial, answer),
            Err(Silence::Aborted(abort)) => return Err(abort),
            Err(Silence::Mishap(mishap)) => match (mishap.kind, outcome) {
                (MishapKind::Timeout, _) if may_hang => Ok(()).into(),
                // A run without end may exhaust memory or the stack, which is no fault.
                (kind, _) if may_hang => return undecided(kind.description()),
                // Without a protocol, failing is how an interpreter says that it is stuck.
                (MishapKind::Exit, OutcomeKind::Stuck) if is_interpreter => Ok(()).into(),
                _ => {
                    let expected = if is_interpreter {
                        C::expected(trial)
                    } else {
                        Observation::described("an answer")
                    };
                    Err(mishap.instead_of(expected)).into()
                }
            },
        };
        let finding = judged.finding.map_err(|miss| self.with_complaints(miss));
        Ok(Judged { finding, ..judged })
    }

    /// Requires that the implementation refuses a text that is no program.
    pub(super) fn examine_invalid(
        &mut self,
        text: &str,
        numbers: Numbers,
    ) -> Result<Finding, Abort> {
        let Campaign { timeout, interrupt, .. } = self.campaign;
        let deadline = Deadline { started: Instant::now(), allowed: *timeout, interrupt };
        let refusal =
            self.respondent.as_mut().and_then(|them| them.refuses(text, numbers, &deadline));
        let miss = match refusal {
            Some(Ok(true)) => return Ok(Ok(())),
            Some(Ok(false)) => {
                Miss::differs("it accepts an invalid program", "a refusal", "an answer")
            }
            Some(Err(Silence::Mishap(mishap))) => {
                mishap.instead_of(Observation::described("a refusal"))
            }
            Some(Err(Silence::Aborted(abort))) => return Err(abort),
            None => Miss::Inapplicable,
        };
        Ok(Err(self.with_complaints(miss)))
    }

    /// Adds the standard error to a refutation. That costs a restart, which a hasty examiner saves.
    fn with_complaints(&mut self, miss: Miss) -> Miss {
        let is_wanted = matches!(miss, Miss::Refuted(_)) && !self.hasty;
        let respondent = self.respondent.as_mut().filter(|_| is_wanted);
        let complaints = respondent.and_then(|respondent| respondent.complaints());
        complaints.into_iter().fold(miss, |miss, text| miss.showing("stderr", text))
    }

    /// An answer that is not expected gets a short wait.
    fn ask(&mut self, case: &C, fuel: u64, briefly: bool) -> Result<C::Answer, Silence> {
        let Some(respondent) = &mut self.respondent else {
            return Err(Silence::Aborted(Abort::Interrupted));
        };
        let (timeout, was_cold) = (self.campaign.timeout, respondent.is_cold());
        let allowed = match self.pace.filter(|_| briefly) {
            Some((first, recent)) => {
                let starting = if was_cold { first * 3 } else { Duration::ZERO };
                timeout.min(self.brief_wait + recent * 4 + starting)
            }
            None => timeout,
        };
        let deadline =
            Deadline { started: Instant::now(), allowed, interrupt: &self.campaign.interrupt };
        let answer = respondent.ask(case, fuel, &deadline);
        let took = deadline.started.elapsed();
        self.pace = match (&answer, self.pace) {
            (Err(_), pace) => pace,
            (Ok(_), Some((first, recent))) if was_cold => Some((first, recent)),
            (Ok(_), Some((first, recent))) => Some((first, took.max(recent * 7 / 8))),
            (Ok(_), None) => Some((took, took)),
        };
        answer
    }
}

pub(super) fn is_timeout(refutation: &Refutation) -> bool {
    refutation.kind == MishapKind::Timeout.description()
}
