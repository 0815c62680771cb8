//! `juicio verify`

use std::path::PathBuf;

use super::help::examples;
use super::input::read_file;
use super::output::{self, Done, Status};
use super::prove::SolverArgs;
use crate::course::review::{Review, Verdict};
use crate::kernel::Claims;
use crate::{equivalence, hoare, languages, stored};

/// The most mebibytes of a derivation.
const DERIVATION_LIMIT: u64 = 1024;

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Check a derivation of your own", "juicio verify examples/derivations/steps.deriv"),
    ("One with a mistake exits 1", "juicio verify examples/derivations/slip.deriv"),
    ("Check one of juicio's", "juicio derive examples/cycle.imp | juicio verify -"),
]))]
pub(super) struct Args {
    /// The derivation, or `-` for standard input
    file: PathBuf,
    #[command(flatten)]
    solver: SolverArgs,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let (file, text) = read_file(&self.file, DERIVATION_LIMIT)?;
        let language = stored::language(&text).map_err(|error| error.in_file(&file))?;
        let (calculus, prover) = if language == hoare::Claim::CALCULUS.name {
            (hoare::Claim::CALCULUS, self.solver.prover()?)
        } else if language == equivalence::Claim::CALCULUS.name {
            (equivalence::Claim::CALCULUS, hoare::Prover::builtin())
        } else {
            (languages::named(&language, languages::ALL)?.calculus, hoare::Prover::builtin())
        };
        let sketch = stored::read_sketch(calculus, &text).map_err(|error| error.in_file(&file))?;
        let review = Review::of(calculus, sketch, &prover);
        match self.json {
            true => output::print(review.json())?,
            false => output::report(review.text(&file))?,
        }
        Ok(match review.verdict() {
            Verdict::Right => Status::Holds,
            Verdict::Unfinished => Status::Unknown,
            Verdict::Wrong => Status::Refuted,
        })
    }
}
