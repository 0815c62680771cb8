//! `juicio corpus`

mod add;
mod export;
mod list;
mod run;
mod selection;

use super::help::examples;
use super::output::Done;

#[derive(clap::Subcommand)]
#[command(after_help = examples(&[
    ("See what there is", "juicio corpus list --tags"),
    ("Test your interpreter", "juicio corpus run imp --role interpreter --against './my-imp {}'"),
]))]
pub(super) enum Command {
    /// Run the cases on juicio's own engines, or against another implementation
    Run(run::Args),
    /// List the cases
    List(list::Args),
    /// Write the cases to a folder, as they are or as self-checking programs in another language
    Export(export::Args),
    /// Make a case of a program or a counterexample, in a corpus of your own
    Add(add::Args),
}

impl Command {
    pub(super) fn execute(&self) -> Done {
        match self {
            Command::Run(args) => args.execute(),
            Command::List(args) => args.execute(),
            Command::Export(args) => args.execute(),
            Command::Add(args) => args.execute(),
        }
    }
}
