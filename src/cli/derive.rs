//! `juicio derive`

use std::num::NonZeroUsize;

use super::derivation::Format;
use super::help::examples;
use super::input::{ProgramArgs, ProgramJob};
use super::output;
use super::output::{Done, Failure, Status};
use super::values::Names;
use crate::base::{Budget, Stop, choice, json};
use crate::kernel::Underivable;
use crate::languages::interface::Frontend;

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Derive a run that ends", "juicio derive examples/factorial.imp --set X=2"),
    ("Prove that a run never ends", "juicio derive examples/chase.imp"),
    ("Draw the proof tree", "juicio derive examples/twice.mml --format html > twice.html"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// What to derive: an engine's semantics, or for Mini-ML a translation such as to-secd, or for Peal typing [default: big-step, or typing]
    #[arg(long, value_name = "NAME", value_parser = Names::Judgments.offered(), hide_possible_values = true)]
    judgment: Option<String>,
    /// For a program with `or` or `par`, which of the outcomes that `run` lists, from 1 [default: 1]
    #[arg(long, value_name = "N")]
    outcome: Option<NonZeroUsize>,
    /// How to print it
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The most rule instances that it may have, at about 150 bytes each [default: 30 million, or 20,000 for a picture or Coq]
    #[arg(long, value_name = "N")]
    max_nodes: Option<usize>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        if self.program.json && matches!(self.format, Format::Latex | Format::Html | Format::Coq) {
            return Err(Failure(
                "--json cannot be used with --format latex, html or coq".to_owned(),
            ));
        }
        self.program.load_for(self)
    }
}

impl ProgramJob for Args {
    const RUNS: bool = true;

    fn perform<L: Frontend>(&self, loaded: L::Loaded) -> Done {
        let judgment = self
            .judgment
            .as_deref()
            .map(|name| choice("--judgment", name, L::JUDGMENTS.iter().copied()));
        let budget = self.program.budget(Budget::default().fuel);
        let budget = self
            .max_nodes
            .or(self.format.max_nodes())
            .map_or(budget, |nodes| budget.max_nodes(nodes));
        let is_json = self.program.json || self.format == Format::Json;
        let derived = match self.outcome {
            Some(nth) => L::derive_outcome(&loaded, judgment.transpose()?, nth.get() - 1, budget)?,
            None => L::derive(&loaded, judgment.transpose()?, budget)?,
        };
        let (outcome, reason, status) = match derived {
            Ok(proof) => {
                let format = if self.program.json && self.format != Format::Count {
                    Format::Json
                } else {
                    self.format
                };
                format.print(&proof, proof.numbers())?;
                // The process is about to end, which frees it far sooner.
                std::mem::forget(proof);
                return Ok(Status::Holds);
            }
            Err(Underivable::Stuck(reason)) => ("stuck", reason, Status::Refuted),
            Err(Underivable::Unknown(reason)) => ("unknown", reason, Status::Unknown),
            Err(bug) => ("unknown", bug.to_string(), Status::Unknown),
        };
        output::tell(format_args!("there is no derivation, as the run is {outcome}: {reason}"));
        if reason == Stop::TooManyNodes.to_string() {
            output::note("--max-nodes raises that limit");
        }
        if is_json {
            output::print(json::object([("outcome", outcome.into()), ("reason", reason.into())]))?;
        }
        Ok(status)
    }
}
