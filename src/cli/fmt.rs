//! `juicio fmt`

use super::help::examples;
use super::input::{ProgramArgs, hide_limits};
use super::output::{self, Done, Status};
use crate::base::json;
use crate::languages::interface::Canonical;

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
        let Canonical { text, tree } = program.canonical();
        match (self.program.json, tree) {
            (false, _) => output::print(text)?,
            (true, None) => output::print(json::object! { "code": text })?,
            (true, Some(tree)) => {
                let program = tree.to_json(&Default::default());
                output::print(json::object! { "source": text, "program": program })?;
            }
        }
        Ok(Status::Holds)
    }
}
