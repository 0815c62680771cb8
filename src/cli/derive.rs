//! `juicio derive`

use std::num::NonZeroUsize;

use super::derivation::Format;
use super::help::examples;
use super::input::{ProgramArgs, as_file_of};
use super::output::{self, Done, Failure, Status};
use super::values::Choice;
use crate::base::{Budget, Stop, bail, json};
use crate::languages::interface::{AnyProgram, Derived, Proof};
use crate::{Underivable, while_lang};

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
    #[arg(long, value_name = "NAME", value_parser = Choice::Judgments.offered(), hide_possible_values = true)]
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
            bail!("--json cannot be used with --format latex, html or coq");
        }
        self.program.run_with(&|program| self.show(self.derive(program)?))
    }

    fn derive(&self, program: &dyn AnyProgram) -> Result<Derived, Failure> {
        let budget = self.program.limits().budget(Budget::default().fuel);
        let max_nodes = self.max_nodes.or(self.format.max_nodes());
        let budget = max_nodes.map_or(budget, |nodes| budget.max_nodes(nodes));
        let (asked, position) = (self.judgment.as_deref(), self.outcome.map(|nth| nth.get() - 1));
        let judgments = match (position, as_file_of::<while_lang::frontend::File>(program)) {
            (Some(position), Some(file)) => file.judgments_of_outcome(position),
            (Some(1..), None) => {
                program.judgments().position("--judgment", asked)?;
                bail!("--outcome: there is only 1 outcome");
            }
            _ => program.judgments(),
        };
        Ok(judgments.choose("--judgment", asked, budget)?)
    }

    fn show(&self, derived: Derived) -> Done {
        let is_json = self.program.json || self.format == Format::Json;
        let (outcome, reason, status) = match derived {
            Ok(Proof { derivation, numbers }) => {
                let is_count = self.format == Format::Count;
                let format = if is_json && !is_count { Format::Json } else { self.format };
                format.print(&*derivation, numbers)?;
                // The process is about to end, which frees it far sooner.
                std::mem::forget(derivation);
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
            output::print(json::object! { "outcome": outcome, "reason": reason })?;
        }
        Ok(status)
    }
}
