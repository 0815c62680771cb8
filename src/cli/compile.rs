//! `juicio compile`

use std::any::Any;

use super::help::examples;
use super::input::{ProgramArgs, ProgramJob, hide_limits};
use super::output;
use super::output::{Done, Failure, Status};
use super::values::{Names, pair};
use crate::base::{InputError, choice, json};
use crate::imp::compile::Explanation;
use crate::languages::interface::{Compilation, CompileOptions, Frontend, Refusal};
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
    #[arg(long, value_name = "TARGET", value_parser = Names::Targets.offered(), hide_possible_values = true)]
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
        let source = self.program.source.read(&self.program.source.file)?;
        source.load_for(&Compiling { args: self, live: source.setting.live.as_deref() })
    }

    fn show(&self, explanation: &Explanation, compilation: Compilation) -> Result<(), Failure> {
        let text = compilation.text();
        match self.format {
            _ if self.program.json => output::print(json::object(
                compilation.fields().chain([("explanation", explanation.json())]),
            )),
            None | Some(Format::Text) => {
                output::print(format_args!("{}\n\n{text}", explanation.text()))
            }
            Some(Format::Dot) => output::print(explanation.dot()),
            Some(Format::Html) => output::print(explanation.html(text).trim_end()),
        }
    }
}

struct Compiling<'a> {
    args: &'a Args,
    /// As the flags or the file's header give it.
    live: Option<&'a [String]>,
}

impl ProgramJob for Compiling<'_> {
    fn perform<L: Frontend>(&self, loaded: L::Loaded) -> Done {
        let Compiling { args, live } = *self;
        let target = choice(
            "--to",
            args.to.as_deref().unwrap_or(L::TARGETS[0]),
            L::TARGETS.iter().copied(),
        )?;
        let pairs = args.mapping.iter().flatten().filter(|text| !text.is_empty()).map(|text| {
            pair(text).map_err(|error| {
                Failure(format!("--mapping: {error}, found {}", crate::base::quoted(text)))
            })
        });
        let pairs = pairs.collect::<Result<Vec<_>, _>>()?;
        let mapping = args.mapping.is_some().then_some(&pairs[..]);
        let options =
            CompileOptions { target, dce: args.dce, regalloc: args.regalloc, mapping, live };
        let case = L::source_case(loaded)?;
        match case.compile(&options) {
            Ok(compilation) if args.explain => {
                args.show(&explanation(&case, &options)?, compilation)?
            }
            Ok(compilation) if args.program.json => {
                output::print(json::object(compilation.fields()))?
            }
            Ok(compilation) => {
                compilation.notes.iter().for_each(output::note);
                output::print(compilation.text())?;
            }
            Err(Refusal::Input(error)) => return Err(error.into()),
            Err(Refusal::Invalid(reason)) => {
                output::tell(&reason);
                if args.program.json {
                    output::print(json::object([
                        ("verdict", "fail".into()),
                        ("reason", reason.into()),
                    ]))?;
                }
                return Ok(Status::Refuted);
            }
        }
        Ok(Status::Holds)
    }
}

fn explanation(case: &dyn Any, options: &CompileOptions<'_>) -> Result<Explanation, InputError> {
    match (case.downcast_ref::<imp::Case>(), case.downcast_ref::<while_lang::Case>()) {
        (Some(case), _) => case.explain(options),
        (_, Some(case)) => case.core(options)?.explain(options),
        _ => Err(InputError::new("--explain is for the passes of IMP and WHILE")),
    }
}
