//! Ruling on each of a fixed list of cases, with no generation and no shrinking.

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use serde_json::Value;

use super::counterexample::{MAX_LINES, failure_fields, write_failure};
use super::examiner::{Examiner, is_timeout};
use super::{Error, Plan, threads};
use crate::base::{Budget, Numbers, json};
use crate::languages::interface::{
    Fields, Generator, Language, Miss, Refutation, Role, SharedCase,
};
use crate::process::Abort;

/// After this many time-outs the verdict is settled, and waiting for more would take minutes.
const MAX_TIMEOUTS: usize = 5;

/// With few cases, an interpreter can be given longer to say something wrong of one that diverges.
const BRIEF_WAIT: Duration = Duration::from_millis(400);

#[derive(Clone, Debug)]
pub(crate) enum Ruling {
    Passed,
    Failed(Objection),
    Undecided(String),
    Skipped(String),
}

/// How a case fails, in any language.
#[derive(Clone, Debug)]
pub(crate) struct Objection {
    pub(crate) kind: String,
    pub(crate) details: String,
    pub(crate) json: Value,
}

impl Objection {
    /// Of a program that has this text and these fields.
    pub(crate) fn new(
        language: &Language,
        law: &str,
        (text, fields): (&str, Fields),
        refutation: &Refutation,
    ) -> Objection {
        let fields = failure_fields(law, fields, refutation);
        Objection {
            kind: format!("{law}: {}", refutation.kind),
            details: fmt::from_fn(|f| write_failure(f, (text, MAX_LINES), refutation)).to_string(),
            json: json::object! { "lang": language.name(), ..fields },
        }
    }
}

/// One worker's means of ruling on cases.
pub(crate) struct Referee<'a> {
    plan: &'a Plan,
    examiner: Examiner<'a>,
    timeouts: &'a AtomicUsize,
    cannot_start: &'a OnceLock<String>,
}

impl Referee<'_> {
    pub(crate) fn rule_on(&mut self, case: SharedCase) -> Ruling {
        let (target, role) = (&self.plan.target, self.plan.target.role());
        if let Some(role) = role
            && !case.suits(&Generator::full().for_role(Some(role)))
        {
            return Ruling::Skipped(format!("it has a construct that no {role} takes"));
        }
        let examined = match self.examiner.examine(case, None) {
            Ok(examined) => examined,
            Err(abort) => return self.aborted(abort),
        };
        let owes_nothing = || "nothing is owed on a run that gets stuck".to_owned();
        let mut ruling = Ruling::Skipped(examined.excuse.unwrap_or_else(owes_nothing));
        for (law, finding) in target.checks().into_iter().zip(examined.findings) {
            ruling = match (finding, ruling) {
                (Err(Miss::Refuted(refutation)), _) => {
                    let case = (&*examined.case.to_string(), examined.case.fields());
                    return self.failed(law, case, &refutation);
                }
                (Err(Miss::Undecided(reason)), _) if role == Some(Role::Interpreter) => {
                    Ruling::Skipped(format!("it diverges, so it is no fault that {reason}"))
                }
                (Err(Miss::Undecided(reason)), _) => Ruling::Undecided(format!("{law}: {reason}")),
                (Ok(()), Ruling::Skipped(_)) => Ruling::Passed,
                (_, so_far) => so_far,
            };
        }
        ruling
    }

    /// Rules on whether the implementation refuses a text that is no program.
    pub(crate) fn rule_on_invalid(&mut self, text: &str, numbers: Numbers) -> Ruling {
        match self.examiner.examine_invalid(text, numbers) {
            Ok(Ok(())) => Ruling::Passed,
            Ok(Err(Miss::Refuted(refutation))) => {
                let fields = vec![("source", text.into())];
                self.failed(self.plan.target.checks()[0], (text, fields), &refutation)
            }
            Ok(Err(_)) => Ruling::Skipped("it is invalid, and it cannot be given as text".into()),
            Err(abort) => self.aborted(abort),
        }
    }

    fn failed(&self, law: &str, case: (&str, Fields), refutation: &Refutation) -> Ruling {
        self.timeouts.fetch_add(is_timeout(refutation).into(), Ordering::Relaxed);
        Ruling::Failed(Objection::new(self.plan.language, law, case, refutation))
    }

    fn aborted(&self, abort: Abort) -> Ruling {
        if let Abort::CannotStart(reason) = abort {
            self.cannot_start.get_or_init(|| reason);
        }
        Ruling::Undecided("the run was interrupted".to_owned())
    }
}

impl Plan {
    /// The ruling of `rule` on each of `count` cases, with the work shared among the plan's jobs.
    pub(crate) fn rule_on_each(
        &self,
        count: usize,
        budget: Budget,
        rule: &(dyn Fn(usize, &mut Referee<'_>) -> Ruling + Sync),
    ) -> Result<Vec<Ruling>, Error> {
        self.probe()?;
        let (timeouts, cannot_start, mut rulings) =
            (&AtomicUsize::new(0), &OnceLock::new(), Vec::new());
        let is_wanted =
            || timeouts.load(Ordering::Relaxed) < MAX_TIMEOUTS && cannot_start.get().is_none();
        let new_worker = || {
            let mut examiner = Examiner::new(self);
            (examiner.budget, examiner.brief_wait) = (budget, BRIEF_WAIT);
            let mut referee = Referee { plan: self, examiner, timeouts, cannot_start };
            move |position| {
                let ruling = rule(position as usize, &mut referee);
                (self.progress)(1);
                ruling
            }
        };
        let work = (self.jobs.get(), count as u64);
        threads::in_order(work, is_wanted, new_worker, |ruling| rulings.push(ruling));
        let not_tried = format!("it was not tried, after {MAX_TIMEOUTS} time-outs");
        rulings.resize(count, Ruling::Undecided(not_tried));
        cannot_start.get().map_or(Ok(rulings), |reason| Err(Error::CannotStart(reason.clone())))
    }
}
