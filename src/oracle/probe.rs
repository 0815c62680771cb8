//! The trivial program that a command must run before it is accused of anything.

use std::fmt;
use std::time::{Duration, Instant};

use super::counterexample::write_exhibits;
use super::respondent::Question;
use super::{Error, Plan, packs};
use crate::base::{printable, quoted};
use crate::process::{Abort, Deadline, Silence};

impl Plan {
    /// How long a command with a language of its own takes to start. It is an error if it cannot
    /// run a trivial program, or if its output cannot be read: the profile is then the likelier
    /// culprit. An answer that is merely wrong is left for the campaign to find.
    pub(super) fn probe(&self) -> Result<Duration, Error> {
        let first = self.run_trivial_program()?;
        // The first run of all may be slow for reasons that will not recur.
        Ok(if first < packs::SLOW { first } else { first.min(self.run_trivial_program()?) })
    }

    fn run_trivial_program(&self) -> Result<Duration, Error> {
        let Some(foreign) = self.target.foreign() else { return Ok(Duration::ZERO) };
        let case = &foreign.trivial();
        let trial = case.trial(self.budget);
        let (Some(judge), Some(mut respondent)) = (trial.roles(), self.target.respondent()) else {
            return Ok(Duration::ZERO);
        };
        let (started, interrupt) = (Instant::now(), &self.interrupt);
        let deadline = Deadline { started, allowed: self.timeout, interrupt };
        match respondent.ask(Question { case, judge, fuel: self.budget.fuel }, &deadline) {
            Ok(_) | Err(Silence::Aborted(Abort::Interrupted)) => Ok(started.elapsed()),
            Err(Silence::Aborted(Abort::CannotStart(reason))) => Err(Error::CannotStart(reason)),
            Err(Silence::Mishap(mishap)) => {
                let (name, exhibits) = (quoted(foreign.name()), respondent.exhibits(false));
                Err(Error::CannotStart(format!(
                    "the command cannot run a trivial program through the profile {name}: {}\n{}\
                     `juicio profile check` tries each template, and `juicio profile new` works a profile out",
                    printable(&mishap.detail),
                    fmt::from_fn(|f| write_exhibits(f, &exhibits)),
                )))
            }
        }
    }
}
