//! `juicio run`

use std::io::Write;

use super::input::{ProgramArgs, ProgramJob};
use super::languages::choice;
use super::output::{self, Done};
use crate::base::{Budget, Outcome};
use crate::language::{Frontend, Observation, Observe};

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The engine, which is big-step, small-step or stack for IMP; big-step, debruijn, secd or secd-big for Mini-ML [default: the fastest]
    #[arg(long, value_name = "ENGINE")]
    via: Option<String>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        self.program.load_for(self)
    }
}

impl ProgramJob for Args {
    fn perform<L: Frontend>(&self, loaded: L::Loaded) -> Done {
        let asked = self.via.as_deref().unwrap_or(L::fastest(&loaded));
        let engine = choice("--via", asked, L::ENGINES.iter().map(|engine| engine.name))?;
        let usual_fuel =
            L::ENGINES.iter().find(|known| known.name == engine).map(|known| known.fuel);
        let budget = self.program.budget(usual_fuel.unwrap_or(Budget::default().fuel));
        let outcome = L::run(&loaded, engine, budget)?;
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
