//! `juicio compile`

use super::help::examples;
use super::input::{ProgramArgs, as_file_of, hide_limits};
use super::output::{self, Done, Failure, Status};
use super::values::{Choice, pair};
use crate::base::{bail, json, quoted};
use crate::imp::compile::{CanOptimise, Explanation, Pipeline};
use crate::languages::interface::{AnyProgram, Compilation};
use crate::{imp, while_lang};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Tables, and then the result
    Text,
    /// Only the graph, for Graphviz
    Dot,
    /// A page
    Html,
}

#[derive(clap::Args)]
#[command(mut_args(hide_limits))]
#[command(after_help = examples(&[
    ("Compile, and run the code", "juicio compile examples/factorial.imp | juicio run - --lang stack --set X=5"),
    ("Allocate registers, where only R matters in the end", "juicio compile examples/euclid.imp --live R --regalloc --to source"),
    ("See the live sets", "juicio compile examples/euclid.imp --live R --dce --explain"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The target: stack or source for IMP; am, stack or source for WHILE; secd, secd-big, debruijn or source for Mini-ML; il or source for Peal [default: the language's machine]
    #[arg(long, value_name = "TARGET", value_parser = Choice::Targets.offered(), hide_possible_values = true)]
    to: Option<String>,
    /// Turn assignments to dead variables into skip
    #[arg(long)]
    dce: bool,
    /// Rename the variables to registers, which also removes dead code
    #[arg(long)]
    regalloc: bool,
    /// Rename by this allocation, such as X=r0,Y=r1, if the validator accepts it
    #[arg(long, value_name = "X=R", value_delimiter = ',')]
    mapping: Option<Vec<String>>,
    /// Show the live sets beside each line, what is removed, and the coloured interference graph
    #[arg(long)]
    explain: bool,
    /// How to print the explanation
    #[arg(long, value_enum, requires = "explain", conflicts_with = "json")]
    format: Option<Format>,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let program = self.program.load()?;
        let (targets, to) = (program.targets(), self.to.as_deref());
        targets.position("--to", to)?;
        let (pipeline, optimisable) = (self.pipeline()?, optimisable(&*program));
        let compilation = match optimisable {
            _ if pipeline.is_empty() => targets.choose("--to", to, ())?,
            Some(program) => match pipeline.run(program.core()?)? {
                Ok(optimised) => program.emitters().choose("--to", to, optimised)?,
                Err(reason) => return self.refuse(reason),
            },
            None => {
                program.case()?;
                bail!("--dce, --regalloc and --mapping are for IMP and WHILE");
            }
        };
        match (self.explain, optimisable) {
            (true, Some(program)) => {
                self.show(&pipeline.explain(&program.core()?)?, compilation)?
            }
            (true, None) => bail!("--explain is for the passes of IMP and WHILE"),
            _ if self.program.json => output::print(json::object(compilation.fields()))?,
            _ => {
                compilation.notes.iter().for_each(output::note);
                output::print(compilation.text())?;
            }
        }
        Ok(Status::Holds)
    }

    fn pipeline(&self) -> Result<Pipeline, Failure> {
        let mut pairs = Vec::new();
        for text in self.mapping.iter().flatten().filter(|text| !text.is_empty()) {
            let malformed = |why| Failure(format!("--mapping: {why}, found {}", quoted(text)));
            pairs.push(pair(text).map_err(malformed)?);
        }
        let mapping = self.mapping.is_some().then_some(pairs);
        Ok(Pipeline { dce: self.dce, regalloc: self.regalloc, mapping })
    }

    fn refuse(&self, reason: String) -> Done {
        output::tell(&reason);
        if self.program.json {
            output::print(json::object! { "verdict": "fail", "reason": reason })?;
        }
        Ok(Status::Refuted)
    }

    fn show(&self, explanation: &Explanation, compilation: Compilation) -> Result<(), Failure> {
        let text = compilation.text();
        match self.format {
            _ if self.program.json => output::print(
                json::object! { ..compilation.fields(), "explanation": explanation.json() },
            ),
            None | Some(Format::Text) => {
                output::print(format_args!("{}\n\n{text}", explanation.text()))
            }
            Some(Format::Dot) => output::print(explanation.dot()),
            Some(Format::Html) => output::print(explanation.html(text).trim_end()),
        }
    }
}

/// The program, if the passes are for its language.
fn optimisable(program: &dyn AnyProgram) -> Option<&dyn CanOptimise> {
    let of_imp = as_file_of::<imp::frontend::File>(program).map(|file| file as _);
    of_imp.or(as_file_of::<while_lang::frontend::File>(program).map(|file| file as _))
}
