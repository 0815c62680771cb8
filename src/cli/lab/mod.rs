//! `juicio lab`

mod grade;
mod new;

use super::help::examples;
use super::output::Done;

#[derive(clap::Subcommand)]
#[command(after_help = examples(&[
    ("Set yourself an exercise", "juicio lab new practice --kind big-step"),
    ("Mark it; short of full marks it exits 1", "juicio lab grade practice/handouts/student"),
]))]
pub(super) enum Command {
    /// Write a folder of exercises for each student, with the solutions apart
    New(new::Args),
    /// Grade one submission or a class. The kind `pass` runs students' programs with no sandbox
    Grade(grade::Args),
}

impl Command {
    pub(super) fn execute(&self) -> Done {
        match self {
            Command::New(args) => args.execute(),
            Command::Grade(args) => args.execute(),
        }
    }
}
