//! `juicio verify`

use std::path::PathBuf;

use super::help::examples;
use super::input::read_file;
use super::output;
use super::output::{Done, Status};
use super::prove::SolverArgs;
use crate::course::review::{Review, Verdict};
use crate::kernel::{Claims, Storable};
use crate::languages::interface::TestCase;
use crate::languages::{Job, list as languages};
use crate::{hoare, stored};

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

struct Verification<'a> {
    args: &'a Args,
    file: &'a str,
    text: &'a str,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let (file, text) = read_file(&self.file, DERIVATION_LIMIT)?;
        let language = stored::language(&text).map_err(|error| error.in_file(&file))?;
        let verification = Verification { args: self, file: &file, text: &text };
        if language == hoare::Claim::LANGUAGE {
            return verification.report::<hoare::Claim>(&self.solver.prover()?);
        }
        languages::perform(&language, verification)?
    }
}

impl Job for Verification<'_> {
    type Output = Done;

    fn perform<L: TestCase>(self) -> Done {
        self.report::<L::Claim>(&hoare::Prover::builtin())
    }
}

impl Verification<'_> {
    fn report<S: Storable>(self, prover: &hoare::Prover) -> Done {
        let sketch =
            stored::read_sketch::<S>(self.text).map_err(|error| error.in_file(self.file))?;
        let review = Review::of(sketch, prover);
        match self.args.json {
            true => output::print(review.json())?,
            false => output::report(review.text(self.file))?,
        }
        Ok(match review.verdict() {
            Verdict::Right => Status::Holds,
            Verdict::Unfinished => Status::Unknown,
            Verdict::Wrong => Status::Refuted,
        })
    }
}
