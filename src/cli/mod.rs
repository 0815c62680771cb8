//! The `juicio` command: a file a subcommand, each of which parses flags and prints.

mod campaign;
mod check;
mod colour;
mod compile;
mod completions;
mod corpus;
mod derivation;
mod derive;
mod equiv;
mod fmt;
mod help;
mod input;
mod lab;
mod output;
mod profile;
mod prove;
mod rules;
mod run;
mod test;
mod trace;
mod values;
mod verify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use help::examples;
use output::{Failure, Status};

const CLOSING_HELP: &str = "\
The folder examples/ comes with juicio's source, and ./my-imp stands for your own implementation.

Exit status: 0 terminated, or holds; 1 diverges, is stuck, or is refuted; \
2 bad input or usage; 3 unknown or inconclusive.";

/// Checked semantics, compilers and a test oracle for the small languages of semantics courses.
#[derive(Parser)]
#[command(
    name = "juicio",
    version,
    max_term_width = 100,
    after_help = format!("{}\n\n{CLOSING_HELP}", examples(&[
        ("Run a program", "echo 'X := 6 * 7' | juicio run - --lang imp"),
        ("Prove that one never ends", "juicio derive examples/chase.imp"),
        ("Find a smallest program that yours gets wrong", "juicio test imp --role interpreter --against './my-imp {}'"),
        ("See the flags and examples of a command", "juicio run --help"),
    ]).ansi())
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program or machine code
    Run(run::Args),
    /// Translate a program, optionally after optimising it
    Compile(compile::Args),
    /// Build, check and print the derivation of a run, whether it terminates or diverges
    Derive(derive::Args),
    /// Check a derivation, and list its wrong steps and open goals
    Verify(verify::Args),
    /// Show each step of a small-step semantics or a machine
    Trace(trace::Args),
    /// Look for an initial state on which two programs differ
    Equiv(equiv::Args),
    /// Test every law of a language on one program
    Check(check::Args),
    /// Test the laws, or another implementation, on generated programs
    Test(test::Args),
    /// Run, list, export or add to a corpus of programs with expected outcomes
    #[command(subcommand)]
    Corpus(corpus::Command),
    /// Work out, check or list profiles, which describe other implementations' languages
    #[command(subcommand)]
    Profile(profile::Command),
    /// Prove a Hoare triple whose loops carry invariants
    Prove(prove::Args),
    /// Set and grade coursework
    #[command(subcommand)]
    Lab(lab::Command),
    /// Print a program or machine code in canonical form, to show how it was read
    Fmt(fmt::Args),
    /// Print a language's inference rules
    Rules(rules::Args),
    /// Print a script that has your shell complete commands, flags and their values
    Completions(completions::Args),
}

/// Runs the command that the process's arguments ask for.
pub fn main() -> ExitCode {
    colour::respect_dumb_terminal();
    let execute = move || match Cli::parse().command {
        Command::Run(args) => args.execute(),
        Command::Compile(args) => args.execute(),
        Command::Derive(args) => args.execute(),
        Command::Verify(args) => args.execute(),
        Command::Check(args) => args.execute(),
        Command::Test(args) => args.execute(),
        Command::Corpus(command) => command.execute(),
        Command::Profile(command) => command.execute(),
        Command::Trace(args) => args.execute(),
        Command::Equiv(args) => args.execute(),
        Command::Lab(command) => command.execute(),
        Command::Prove(args) => args.execute(),
        Command::Fmt(args) => args.execute(),
        Command::Rules(args) => args.execute(),
        Command::Completions(args) => args.execute(Cli::command()),
    };
    let result = match crate::oracle::threads::reading_thread().spawn(execute) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => execute(),
    };
    ExitCode::from(result.unwrap_or_else(|Failure(message)| {
        output::tell(format_args!("error: {message}"));
        Status::BadInput
    }) as u8)
}
