//! `juicio fmt`

use super::help::examples;
use super::input::{ProgramArgs, hide_limits};
use super::output;
use super::output::{Done, Status};
use crate::base::json;

#[derive(clap::Args)]
#[command(mut_args(hide_limits))]
#[command(after_help = examples(&[
    ("See how another course's dialect is read", "juicio fmt examples/dialect.imp"),
    ("Print the syntax tree", "juicio fmt examples/twice.mml --json"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let program = self.program.load()?;
        let canonical = program.canonical();
        match (self.program.json, canonical.tree) {
            (false, _) => output::print(canonical.text)?,
            (true, None) => output::print(json::object([("code", canonical.text.into())]))?,
            (true, Some(tree)) => {
                let program = tree.to_json(&Default::default());
                output::print(json::object([
                    ("source", canonical.text.into()),
                    ("program", program),
                ]))?;
            }
        }
        Ok(Status::Holds)
    }
}
