//! `juicio run`

use std::io::Write;

use super::help::examples;
use super::input::{ProgramArgs, ProgramJob};
use super::output;
use super::output::{Done, Failure};
use super::values::Names;
use crate::base::{Budget, Outcome, OutcomeKind, choice};
use crate::languages::interface::{Frontend, Observation, Observe};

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
    /// The engine: big-step, small-step or stack for IMP; those, am or denotational for WHILE; big-step, debruijn, secd or secd-big for Mini-ML; denotational or il for Peal [default: the fastest]
    #[arg(long, value_name = "ENGINE", value_parser = Names::Engines.offered(), hide_possible_values = true)]
    via: Option<String>,
    /// Use the Nth approximation of each loop and procedure, in WHILE's denotational semantics
    #[arg(long, value_name = "N")]
    approximation: Option<u64>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        self.program.load_for(self)
    }

    /// A run that is known not to terminate decides the status, even of an incomplete list.
    fn list<T: Observe>(&self, outcomes: &[Outcome<T>]) -> Done {
        output::stream(|out| {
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

impl ProgramJob for Args {
    const RUNS: bool = true;

    fn perform<L: Frontend>(&self, loaded: L::Loaded) -> Done {
        let asked = self.via.as_deref().unwrap_or(L::fastest(&loaded));
        let engine = choice("--via", asked, L::ENGINES.iter().map(|engine| engine.name))?;
        let usual_fuel =
            L::ENGINES.iter().find(|known| known.name == engine).map(|known| known.fuel);
        let budget = self.program.budget(usual_fuel.unwrap_or(Budget::default().fuel));
        let outcome = match self.approximation {
            Some(_) if self.via.is_some() && engine != "denotational" => {
                return Err(Failure(format!(
                    "--approximation is for `denotational`, not `{engine}`"
                )));
            }
            Some(n) => L::approximate(&loaded, n, budget)?,
            None => match L::run_every_way(&loaded, engine, budget)? {
                Some(outcomes) => return self.list(&outcomes),
                None => L::run(&loaded, engine, budget)?,
            },
        };
        output::stream(|out| match &outcome {
            _ if self.program.json => writeln!(out, "{}", Observation::from(&outcome).json),
            Outcome::Terminates(result) => {
                result.lines().iter().try_for_each(|line| writeln!(out, "{line}"))
            }
            _ => writeln!(out, "{outcome}"),
        })?;
        Ok(outcome.kind().into())
    }
}
