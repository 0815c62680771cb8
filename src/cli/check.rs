//! `juicio check`

use serde_json::Value;

use super::campaign::laws;
use super::help::examples;
use super::input::{ProgramArgs, as_file_of};
use super::output;
use super::output::{Done, Status};
use crate::base::json;
use crate::oracle::Plan;
use crate::peal;

/// Some twenty laws each run the program, and several keep derivations at once.
const DEFAULT_FUEL: u64 = 10_000_000;
const MAX_NODES: usize = 3_000_000;

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Test every law", "juicio check examples/factorial.imp --set X=20"),
    ("Test only that compiling keeps the outcome", "juicio check examples/twice.mml --law compile"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// Test only these laws
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    law: Vec<String>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let source = self.program.source.read(&self.program.source.file)?;
        let program = source.load()?;
        if let Some(peal::frontend::File::Listing(code)) = as_file_of(&*program) {
            let problem = code.check().err().map(|error| error.to_string());
            let reason = problem.iter().map(|problem| ("reason", problem.as_str().into()));
            let verdict = ("verdict", if problem.is_none() { "pass" } else { "fail" }.into());
            match (self.program.json, &problem) {
                (true, _) => output::print(json::object(
                    [verdict].into_iter().chain(nothing_run()).chain(reason),
                ))?,
                (false, Some(problem)) => output::report(format_args!("FAIL: {problem}"))?,
                (false, None) => output::report("PASS: the code is well formed")?,
            }
            return Ok(if problem.is_none() { Status::Holds } else { Status::Refuted });
        }
        let case = program.case()?;
        let budget = self.program.limits().budget(DEFAULT_FUEL).max_nodes(MAX_NODES);
        let plan = Plan::new(source.language, laws(source.language, &self.law)?);
        let report = plan.check(case.clone(), budget)?;
        if self.program.json {
            output::print(report.json())?;
        } else {
            for (way, outcome) in case.survey(budget) {
                output::print(format_args!("{way:28}{outcome}"))?;
            }
            output::report(format_args!("\n{report:#}"))?;
        }
        Ok(report.conclusion().into())
    }
}

/// The counts that every report has.
fn nothing_run() -> [(&'static str, Value); 3] {
    let outcomes = ["terminates", "diverges", "stuck", "unknown"].map(|kind| (kind, 0.into()));
    [("seed", 0.into()), ("cases", 0.into()), ("outcomes", json::object(outcomes))]
}
