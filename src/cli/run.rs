//! `juicio run`

use std::io::Write;

use super::help::examples;
use super::input::{ProgramArgs, as_file_of};
use super::output::{self, Done, Failure};
use super::values::Choice;
use crate::base::{Outcome, OutcomeKind, bail};
use crate::languages::interface::{AnyProgram, Observation, Observe, Ran};
use crate::while_lang::{self, Engine};

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Run from a state", "juicio run examples/factorial.imp --set X=20"),
    ("Choose the engine, and print JSON", "juicio run examples/twice.mml --via secd --json"),
    ("List every outcome of a race", "juicio run examples/while/race.while"),
    ("A run that is proved to diverge exits 1", "juicio run examples/chase.imp"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The engine: big-step, small-step or stack for IMP; those, am or denotational for WHILE; big-step, debruijn, secd or secd-big for Mini-ML; denotational, functor or il for Peal [default: the fastest]
    #[arg(long, value_name = "ENGINE", value_parser = Choice::Engines.offered(), hide_possible_values = true)]
    via: Option<String>,
    /// Use the Nth approximation of each loop and procedure, in WHILE's denotational semantics
    #[arg(long, value_name = "N")]
    approximation: Option<u64>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        self.program.run_with(&|program| match self.run(program)? {
            Ran::Once(outcome) => self.show(&outcome),
            Ran::EveryWay(outcomes) => self.list(&outcomes),
        })
    }

    fn run(&self, program: &dyn AnyProgram) -> Result<Ran, Failure> {
        let (engines, via, limits) =
            (program.engines(), self.via.as_deref(), self.program.limits());
        let Some(n) = self.approximation else { return Ok(engines.choose("--via", via, limits)?) };
        engines.position("--via", via)?;
        if let Some(other) = via.filter(|name| *name != Engine::Denotational.name()) {
            bail!("--approximation is for `denotational`, not `{other}`");
        }
        match as_file_of::<while_lang::frontend::File>(program) {
            Some(file) => Ok(file.approximated(n, limits, via.is_some())?),
            None => bail!("--approximation is for WHILE's denotational semantics"),
        }
    }

    fn show(&self, outcome: &Outcome<Box<dyn Observe>>) -> Done {
        output::stream(&|out| match outcome {
            _ if self.program.json => writeln!(out, "{}", Observation::from(outcome).json),
            Outcome::Terminates(result) => {
                result.lines().iter().try_for_each(|line| writeln!(out, "{line}"))
            }
            _ => writeln!(out, "{outcome}"),
        })?;
        Ok(outcome.kind().into())
    }

    /// A run that is known not to terminate decides the status, even of an incomplete list.
    fn list(&self, outcomes: &[Outcome<Box<dyn Observe>>]) -> Done {
        output::stream(&|out| {
            if self.program.json {
                return writeln!(out, "{}", Observation::many(outcomes).json);
            }
            for (position, outcome) in (1..).zip(outcomes) {
                match outcome {
                    Outcome::Unknown(reason) => {
                        return writeln!(out, "there may be other outcomes: {reason}");
                    }
                    _ => writeln!(out, "{position}. {outcome}")?,
                }
            }
            writeln!(out, "there are no other outcomes")
        })?;
        let worst =
            outcomes.iter().map(Outcome::kind).find(|kind| *kind != OutcomeKind::Terminates);
        Ok(worst.unwrap_or(OutcomeKind::Terminates).into())
    }
}
