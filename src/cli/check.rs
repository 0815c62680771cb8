//! `juicio check`

use super::campaign::laws;
use super::help::examples;
use super::input::{ProgramArgs, as_file_of};
use super::output::{self, Done};
use crate::base::{OutcomeKind, json};
use crate::oracle::{Conclusion, Plan};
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
            return self.report_on_code(code.check().err().map(|error| error.to_string()));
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

    /// Machine code is not run, but its JSON has the counts that every report has.
    fn report_on_code(&self, problem: Option<String>) -> Done {
        let verdict = if problem.is_none() { Conclusion::Pass } else { Conclusion::Fail };
        match problem {
            _ if self.program.json => output::print(json::object! {
                "verdict": verdict.to_string(),
                "seed": 0,
                "cases": 0,
                "outcomes": json::object(OutcomeKind::ALL.map(|kind| (kind.name(), 0.into()))),
                "reason": problem,
            })?,
            Some(problem) => output::report(format_args!("FAIL: {problem}"))?,
            None => output::report("PASS: the code is well formed")?,
        }
        Ok(verdict.into())
    }
}
