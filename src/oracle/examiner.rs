//! Examining one case: by the laws, or by asking an implementation and judging its answer.

use std::any::Any;
use std::time::{Duration, Instant};

use super::command::Command;
use super::foreign::Foreign;
use super::proofs::{Attempt, Proofs, Translation};
use super::respondent::{Question, Respondent};
use super::{Plan, Target, panics};
use crate::base::{Budget, Numbers, OutcomeKind};
use crate::languages::interface::{
    Achievement, Answer, AnyLaw, Examine, Finding, Fingerprints, Inputs, Judge, Judged, Miss,
    Observation, Refutation, Reply, Role, SharedCase, Summary,
};
use crate::process::{Abort, Deadline, Mishap, MishapKind, Silence, Style};

impl Mishap {
    fn instead_of(self, expected: Observation) -> Miss {
        Miss::refuted(self.kind.description(), expected, Observation::described(&self.detail))
    }
}

pub(super) struct Examination {
    pub(super) case: SharedCase,
    pub(super) summary: Summary,
    /// One for each check of the target.
    pub(super) findings: Vec<Finding>,
    pub(super) achievement: Option<Achievement>,
    pub(super) fingerprints: Fingerprints,
    /// Why the case counts for nothing, if it is not the target's to answer.
    pub(super) excuse: Option<String>,
    /// What the implementation made of the program, if that can be proved right.
    translation: Option<Box<dyn Any>>,
    pub(super) proofs: Proofs,
}

impl Examination {
    fn new(case: SharedCase, summary: Summary, findings: Vec<Finding>) -> Examination {
        let (achievement, fingerprints, excuse, translation, proofs) = Default::default();
        Examination {
            case,
            summary,
            findings,
            achievement,
            fingerprints,
            excuse,
            translation,
            proofs,
        }
    }

    /// Of a case that came out right among others, in a pack.
    pub(super) fn vouched_for(case: SharedCase, budget: Budget) -> Examination {
        let summary = case.trial(budget).summary();
        Examination::new(case, summary, vec![Ok(())])
    }
}

/// What came of asking an implementation.
enum Consultation {
    Judged(Judged),
    Excused(String),
}

pub(super) struct Failure {
    pub(super) case: SharedCase,
    /// The position of the check among the target's.
    pub(super) check: usize,
    pub(super) refutation: Refutation,
    /// The position of the case in the campaign, if it was generated.
    pub(super) index: Option<u64>,
    /// The size of the case that it was shrunk from.
    pub(super) original_size: usize,
}

pub(super) struct Examiner<'a> {
    plan: &'a Plan,
    respondent: Option<Box<dyn Respondent + 'a>>,
    /// How long its first answer took, and about the longest of its recent ones.
    pace: Option<(Duration, Duration)>,
    /// Whether to wait for each answer only a little longer than answers have been taking.
    pub(super) hasty: bool,
    /// The least that it waits for an answer that it does not expect.
    pub(super) brief_wait: Duration,
    pub(super) budget: Budget,
    pub(super) inputs: Inputs,
}

impl<'a> Examiner<'a> {
    pub(super) fn new(plan: &'a Plan) -> Examiner<'a> {
        let respondent = plan.target.respondent();
        let (brief_wait, budget) = (Duration::from_millis(60), plan.budget);
        Examiner {
            plan,
            respondent,
            pace: None,
            hasty: false,
            brief_wait,
            budget,
            inputs: plan.inputs(),
        }
    }

    /// Runs every check on a case, or `only` one.
    pub(super) fn examine(
        &mut self,
        case: SharedCase,
        only: Option<usize>,
    ) -> Result<Examination, Abort> {
        let plan = self.plan;
        if plan.is_interrupted() {
            return Err(Abort::Interrupted);
        }
        let case = self.as_told(case);
        let trial = case.trial_on(self.inputs.clone(), self.budget);
        let summary = trial.summary();
        let excused = |case, why| {
            let findings = vec![Err(Miss::Inapplicable); plan.target.checks().len()];
            Ok(Examination { excuse: Some(why), ..Examination::new(case, summary, findings) })
        };
        if let Err(why) = plan.admits(&case) {
            return excused(case, why);
        }
        let Target::Laws(laws) = &plan.target else {
            return match self.consult(&case, &*trial, summary.outcome)? {
                Consultation::Excused(why) => excused(case, why),
                Consultation::Judged(judged) => {
                    let Judged { finding, witness, achievement, fingerprints, translation } =
                        judged;
                    // A translation is tried from other states too, which may leave the bounds.
                    if let Some(Err(why)) = witness.as_ref().map(|witness| plan.admits(witness)) {
                        return excused(case, why);
                    }
                    let examined =
                        Examination::new(witness.unwrap_or(case), summary, vec![finding]);
                    Ok(Examination { achievement, fingerprints, translation, ..examined })
                }
            };
        };
        let test = |(position, law): (usize, &&dyn AnyLaw)| match only {
            Some(wanted) if wanted != position => Err(Miss::Inapplicable),
            _ => panics::catch(|| law.test(&*trial))
                .unwrap_or_else(|panic| Err(Miss::differs("juicio panics", "no panic", panic))),
        };
        Ok(Examination::new(case, summary, laws.iter().enumerate().map(test).collect()))
    }

    /// Runs every check on a case, and gives the plan's prover each translation that passes.
    ///
    /// A state that the prover finds is examined as any case is. So it counts only if it is inside
    /// the bounds and the judge's own runs show the fault, and it shrinks and replays with no prover.
    pub(super) fn examine_and_prove(&mut self, case: SharedCase) -> Result<Examination, Abort> {
        let mut examined = self.examine(case, None)?;
        let Some(prover) = self.plan.prover else { return Ok(examined) };
        for (check, name) in self.plan.target.checks().into_iter().enumerate() {
            let translation = match (&self.plan.target, &examined.translation) {
                _ if examined.findings[check].is_err() => continue,
                (Target::Laws(_), _) => Translation::OfLaw(name),
                (_, Some(given)) => Translation::Given(&**given),
                (_, None) => continue,
            };
            let Some(attempt) = prover(&*examined.case, translation) else { continue };
            examined.proofs +=
                Proofs { tried: 1, proved: matches!(attempt, Attempt::Proved).into() };
            // A case that has failed a check must stay in the state that shows it.
            let has_failed = examined.findings.iter().any(|it| matches!(it, Err(Miss::Refuted(_))));
            if let (Attempt::Suspect(suspect), false) = (attempt, has_failed) {
                let mut again = self.examine(suspect, Some(check))?;
                if let refuted @ Err(Miss::Refuted(_)) = again.findings.swap_remove(check) {
                    (examined.case, examined.findings[check]) = (again.case, refuted);
                }
            }
        }
        Ok(examined)
    }

    /// The case as the target can be told it. A source file may not say all of it.
    fn as_told(&self, case: SharedCase) -> SharedCase {
        let Target::Command(Command { style: Style::Files | Style::Piped, role, .. }) =
            self.plan.target
        else {
            return case;
        };
        let stated = case.trial(self.budget).roles().and_then(|judge| judge.source_file(role).case);
        stated.unwrap_or(case)
    }

    fn consult(
        &mut self,
        case: &SharedCase,
        trial: &dyn Examine,
        outcome: OutcomeKind,
    ) -> Result<Consultation, Abort> {
        let found = |miss| Ok(Consultation::Judged(Err(miss).into()));
        let Some(judge) = trial.roles() else { return found(Miss::Inapplicable) };
        let target = &self.plan.target;
        let is_interpreter = target.role() == Some(Role::Interpreter);
        let may_hang = is_interpreter && outcome == OutcomeKind::Diverges;
        let undecided = |reason: &str| found(Miss::Undecided(reason.to_owned()));
        if is_interpreter && outcome == OutcomeKind::Unknown {
            return undecided("the reference outcome is unknown");
        } else if let Target::Closure(closure) = target
            && (may_hang && closure.has_hung_too_often()
                || self.hasty && closure.has_hung_too_often_to_shrink())
        {
            return undecided("the closure might hang");
        }

        let fuel = if is_interpreter { judge.interpreter_fuel() } else { self.budget.fuel };
        let answer = self.ask(Question { case, judge, fuel }, may_hang || self.hasty);
        let says = target.foreign().map(Foreign::says_when_stuck);
        let judged = match answer {
            Ok(answer) => answer.judge(trial),
            Err(Silence::Aborted(abort)) => return Err(abort),
            Err(Silence::Mishap(mishap)) => match (mishap.kind, outcome) {
                (MishapKind::Unsupported, _) => return Ok(Consultation::Excused(mishap.detail)),
                // One that prints only the variables that are not 0 is right to print none.
                (MishapKind::Mute, _) if is_all_zeros(judge, trial) => {
                    let why = "it printed nothing, and silence is not read as all zeros";
                    return Ok(Consultation::Excused(why.to_owned()));
                }
                (MishapKind::Mute, _) => Err(mishap.instead_of(judge.expected())).into(),
                (MishapKind::Timeout, _) if may_hang => Ok(()).into(),
                // A run without end may exhaust memory or the stack, which is no fault.
                (kind, _) if may_hang => return undecided(kind.description()),
                // Without a protocol, failing is how an interpreter says that it is stuck.
                (MishapKind::Exit, OutcomeKind::Stuck) if is_interpreter && says != Some(true) => {
                    Ok(()).into()
                }
                // A processor's trap or a message may mean stuck too, but nothing says so.
                (MishapKind::Crash | MishapKind::Malformed, OutcomeKind::Stuck)
                    if says == Some(false) =>
                {
                    let why = "it gets stuck, and the profile does not say how that shows";
                    return Ok(Consultation::Excused(why.to_owned()));
                }
                _ if is_interpreter => Err(mishap.instead_of(judge.expected())).into(),
                _ => Err(mishap.instead_of(Observation::described(&"an answer"))).into(),
            },
        };
        let finding = judged.finding.map_err(|miss| self.with_exhibits(miss));
        Ok(Consultation::Judged(Judged { finding, ..judged }))
    }

    /// Requires that the implementation refuses a text that is no program.
    pub(super) fn examine_invalid(
        &mut self,
        text: &str,
        numbers: Numbers,
    ) -> Result<Finding, Abort> {
        let Plan { timeout, interrupt, .. } = self.plan;
        let deadline = Deadline { started: Instant::now(), allowed: *timeout, interrupt };
        let refusal =
            self.respondent.as_mut().and_then(|them| them.refuses(text, numbers, &deadline));
        let miss = match refusal {
            Some(Ok(true)) => return Ok(Ok(())),
            Some(Ok(false)) => {
                Miss::differs("it accepts an invalid program", "a refusal", "an answer")
            }
            Some(Err(Silence::Mishap(Mishap { kind: MishapKind::Unsupported, .. }))) => {
                Miss::Inapplicable
            }
            Some(Err(Silence::Mishap(mishap))) => {
                mishap.instead_of(Observation::described(&"a refusal"))
            }
            Some(Err(Silence::Aborted(abort))) => return Err(abort),
            None => Miss::Inapplicable,
        };
        Ok(Err(self.with_exhibits(miss)))
    }

    /// Adds what was given and printed to a refutation.
    fn with_exhibits(&mut self, mut miss: Miss) -> Miss {
        if let (Miss::Refuted(refutation), Some(respondent)) = (&mut miss, &mut self.respondent) {
            refutation.exhibits.extend(respondent.exhibits(self.hasty));
        }
        miss
    }

    /// An answer that is not expected gets a short wait.
    fn ask(&mut self, question: Question<'_>, briefly: bool) -> Result<Answer, Silence> {
        let Some(respondent) = &mut self.respondent else {
            return Err(Silence::Aborted(Abort::Interrupted));
        };
        let (timeout, was_cold) = (self.plan.timeout, respondent.is_cold());
        let allowed = match self.pace.filter(|_| briefly) {
            Some((first, recent)) => {
                let starting = if was_cold { first * 3 } else { Duration::ZERO };
                timeout.min(self.brief_wait + recent * 4 + starting)
            }
            None => timeout,
        };
        let deadline =
            Deadline { started: Instant::now(), allowed, interrupt: &self.plan.interrupt };
        let answer = respondent.ask(question, &deadline);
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

/// Whether the right answer is one in which every variable is left out.
fn is_all_zeros(judge: &dyn Judge, trial: &dyn Examine) -> bool {
    let nothing = judge.read_answer(Role::Interpreter, Reply::Text(""));
    nothing.is_ok_and(|answer| answer.judge(trial).finding.is_ok())
}

pub(super) fn is_timeout(refutation: &Refutation) -> bool {
    refutation.kind == MishapKind::Timeout.description()
}
