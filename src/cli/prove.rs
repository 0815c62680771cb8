//! `juicio prove`

use std::path::PathBuf;
use std::time::Duration;

use super::derivation::Format;
use super::help::examples;
use super::input::{PROGRAM_LIMIT, READING, extension, read_file, setting_in_header};
use super::output::{Done, Failure, Status};
use super::{output, values};
use crate::base::{Bodies, Numbers, bail, choice};
use crate::hoare::{Annotated, Prover, Solver, Verdict, syntax};
use crate::languages;
use crate::languages::interface::in_best_domain;

/// Those that have triples.
const LANGUAGES: [&str; 2] = ["imp", "while"];

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Prove a triple", "juicio prove examples/while/sum.while"),
    ("A false one gets a counterexample, and exits 1", "juicio prove examples/while/false-triple.while"),
    ("Have the invariants found", "juicio prove examples/while/maximum.while --infer"),
    ("Typeset the proof", "juicio prove examples/while/division.while --format latex > division.tex"),
]))]
pub(super) struct Args {
    /// The triple, or `-` for standard input
    file: PathBuf,
    /// The language, if not the one that the file's extension names
    #[arg(long, value_parser = values::offering::<String>(LANGUAGES), help_heading = READING)]
    lang: Option<String>,
    /// The number domain [default: the language's own]
    #[arg(long, value_name = "DOMAIN", value_parser = values::numbers(), help_heading = READING)]
    numbers: Option<Numbers>,
    /// Whether `while b do S1; S2` has S2 after the loop (short) or in it (long) [default: by the indentation]
    #[arg(long, value_name = "EXTENT", value_parser = values::bodies(), help_heading = READING)]
    bodies: Option<Bodies>,
    /// Look for an invariant for each loop that has none, and along paths for a counterexample
    #[arg(long)]
    infer: bool,
    #[command(flatten)]
    solver: SolverArgs,
    /// Print the derivation in this format, and the report on standard error
    #[arg(long, value_enum, conflicts_with = "json")]
    format: Option<Format>,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum SolverChoice {
    /// Each of z3 and cvc5 that is on PATH, in turn
    Auto,
    /// Only the built-in arithmetic
    None,
    /// z3, which must be on PATH
    Z3,
    /// cvc5, which must be on PATH
    Cvc5,
}

#[derive(clap::Args)]
pub(super) struct SolverArgs {
    /// Who gets the implications of Hoare logic that the built-in arithmetic leaves
    #[arg(long, value_enum, default_value = "auto")]
    solver: SolverChoice,
    /// How long a solver gets for each question
    #[arg(long, value_name = "TIME", default_value = "5s", value_parser = values::timeout)]
    solver_timeout: Duration,
}

impl SolverArgs {
    pub(super) fn prover(&self) -> Result<Prover, Failure> {
        let only = |solver| match Solver::installed().contains(&solver) {
            true => Ok(vec![solver]),
            false => Err(Failure(format!("--solver asks for {solver}, which is not on PATH"))),
        };
        let solvers = match self.solver {
            SolverChoice::Auto => Solver::installed(),
            SolverChoice::None => Vec::new(),
            SolverChoice::Z3 => only(Solver::Z3)?,
            SolverChoice::Cvc5 => only(Solver::Cvc5)?,
        };
        Ok(Prover::with_solvers(solvers, self.solver_timeout))
    }
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let (annotated, prover) = (self.load()?, self.solver.prover()?);
        let report = if self.infer { prover.infer(&annotated) } else { prover.prove(&annotated) };
        let numbers = annotated.numbers();
        match self.format {
            None if self.json => output::print(report.to_json())?,
            None => output::report(&report)?,
            Some(format) => {
                if let Some(derivation) = &report.derivation {
                    format.print(derivation, numbers)?;
                }
                output::tell(&report);
            }
        }
        Ok(match report.verdict {
            Verdict::Proved => Status::Holds,
            Verdict::Refuted => Status::Refuted,
            Verdict::Unknown => Status::Unknown,
        })
    }

    fn load(&self) -> Result<Annotated, Failure> {
        let (file, text) = read_file(&self.file, PROGRAM_LIMIT)?;
        let extension = extension(&self.file);
        let asked =
            self.lang.as_deref().map(|name| choice("--lang", name, &LANGUAGES).map(|_| name));
        let given = self.numbers.or(setting_in_header(&file, &text)?.numbers);
        let numbers = match (given, asked.transpose()?.or(extension.as_deref())) {
            (Some(numbers), _) => numbers,
            (None, Some(name)) if LANGUAGES.contains(&name) => {
                languages::named(name, languages::ALL)?.numbers
            }
            _ => bail!(
                "the name {file} does not say a language that has triples; give --lang imp or while"
            ),
        };
        let (bodies, mut notes) = (self.bodies.unwrap_or_default(), Vec::new());
        let annotated = in_best_domain((given, numbers), &mut notes, |numbers, notes| {
            syntax::read(&text, numbers, bodies, notes)
        });
        notes.iter().for_each(output::note);
        Ok(annotated.map_err(|error| error.in_file(file))?)
    }
}
