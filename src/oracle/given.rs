//! Ruling on each of some given cases, with no generation and no shrinking.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use serde_json::Value;

use super::examiner::{Examiner, Target, is_timeout};
use super::report::failure_fields;
use super::report_text::{MAX_LINES, write_failure};
use super::{Campaign, Error, workers};
use crate::base::{Budget, Numbers, json};
use crate::kernel::Claims;
use crate::languages::interface::{Generator, Miss, Refutation, Role, TestCase};
use crate::process::{Abort, Style};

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
    pub(crate) fn new<C: TestCase>(law: &str, case: &C, refutation: &Refutation) -> Objection {
        Objection::of_text::<C>(law, (&case.to_string(), case.to_json()), refutation)
    }

    pub(crate) fn of_text<C: TestCase>(
        law: &str,
        (text, fields): (&str, Vec<(&'static str, Value)>),
        refutation: &Refutation,
    ) -> Objection {
        let fields = [("lang", C::Claim::LANGUAGE.into())]
            .into_iter()
            .chain(failure_fields(law, fields, refutation));
        Objection {
            kind: format!("{law}: {}", refutation.kind),
            details: fmt::from_fn(|f| write_failure(f, (text, MAX_LINES), refutation)).to_string(),
            json: json::object(fields),
        }
    }
}

/// One worker's means of ruling on cases.
pub(crate) struct Bench<'a, C: TestCase> {
    campaign: &'a Campaign<C>,
    examiner: Examiner<'a, C>,
    timeouts: &'a AtomicUsize,
    cannot_start: &'a OnceLock<String>,
}

impl<C: TestCase> Bench<'_, C> {
    pub(crate) fn rule_on(&mut self, case: C) -> Ruling {
        let role = self.campaign.role();
        if let Some(role) =
            role.filter(|role| !case.suits(&C::generator_for(*role, Generator::full())))
        {
            return Ruling::Skipped(format!("it has a construct that no {role} takes"));
        }
        let examined = match self.examiner.examine(case, None) {
            Ok(examined) => examined,
            Err(abort) => return self.aborted(abort),
        };
        let mut ruling = Ruling::Skipped("nothing is owed on a run that gets stuck".to_owned());
        for (law, finding) in self.campaign.target.checks().into_iter().zip(examined.findings) {
            ruling = match (finding, ruling) {
                (Err(Miss::Refuted(refutation)), _) => {
                    self.count_timeout(&refutation);
                    return Ruling::Failed(Objection::new(law, &examined.case, &refutation));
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
                self.count_timeout(&refutation);
                let (role, fields) =
                    (self.campaign.target.checks()[0], vec![("source", text.into())]);
                Ruling::Failed(Objection::of_text::<C>(role, (text, fields), &refutation))
            }
            Ok(Err(_)) => {
                Ruling::Skipped("it is invalid, and a closure is given no text".to_owned())
            }
            Err(abort) => self.aborted(abort),
        }
    }

    fn count_timeout(&self, refutation: &Refutation) {
        self.timeouts.fetch_add(is_timeout(refutation).into(), Ordering::Relaxed);
    }

    fn aborted(&self, abort: Abort) -> Ruling {
        if let Abort::CannotStart(reason) = abort {
            self.cannot_start.get_or_init(|| reason);
        }
        Ruling::Undecided("the run was interrupted".to_owned())
    }
}

impl<C: TestCase> Campaign<C> {
    /// `None` for the laws.
    pub(crate) fn role(&self) -> Option<Role> {
        self.target.role()
    }

    /// Whether what is tested is told each case's domain and scope, whatever its role.
    pub(crate) fn tells_the_setting(&self) -> bool {
        match &self.target {
            Target::Laws(_) => true,
            Target::Closure(..) => false,
            Target::Command(command) => command.style == Style::Lines,
        }
    }

    /// The ruling of `rule` on each item, with the work shared among this campaign's jobs.
    pub(crate) fn rule_on_each<T: Sync>(
        &self,
        items: &[T],
        budget: Budget,
        rule: impl Fn(&T, &mut Bench<'_, C>) -> Ruling + Sync,
    ) -> Result<Vec<Ruling>, Error> {
        let (next, timeouts, cannot_start) =
            (AtomicUsize::new(0), AtomicUsize::new(0), OnceLock::new());
        let not_tried =
            Ruling::Undecided(format!("it was not tried, after {MAX_TIMEOUTS} time-outs"));
        let rulings = Mutex::new(vec![not_tried; items.len()]);
        workers::share(self.jobs.get().min(items.len()), || {
            let mut examiner = Examiner::new(self);
            (examiner.budget, examiner.brief_wait) = (budget, BRIEF_WAIT);
            let mut bench = Bench {
                campaign: self,
                examiner,
                timeouts: &timeouts,
                cannot_start: &cannot_start,
            };
            while timeouts.load(Ordering::Relaxed) < MAX_TIMEOUTS && cannot_start.get().is_none() {
                let position = next.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(position) else { break };
                let ruling = rule(item, &mut bench);
                rulings.lock().unwrap_or_else(PoisonError::into_inner)[position] = ruling;
                self.progress.iter().for_each(|progress| progress(1));
            }
        });
        match cannot_start.into_inner() {
            Some(reason) => Err(Error::CannotStart(reason)),
            None => Ok(rulings.into_inner().unwrap_or_else(PoisonError::into_inner)),
        }
    }
}
