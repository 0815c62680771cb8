//! `juicio trace`

use std::io::BufRead;
use std::num::NonZeroUsize;

use super::help::examples;
use super::input::ProgramArgs;
use super::output::{self, Done, Failure};
use super::values::Choice;
use crate::base::{Budget, bail, counted, files, json, one_of, printable};
use crate::course::pictures::trace as picture;
use crate::languages::interface::{AnyProgram, Observation, Trace, TraceOptions};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A line for each step
    Text,
    /// The same as --json
    Json,
    /// A page that is stepped by keyboard
    Html,
}

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("See each reduction", "juicio trace examples/factorial.imp --set X=2"),
    ("Step through the machine by keyboard", "juicio trace examples/factorial.imp --set X=2 --via stack --interactive"),
    ("Make a page of it", "juicio trace examples/twice.mml --format html > twice.html"),
]))]
pub(super) struct Args {
    #[command(flatten)]
    program: ProgramArgs,
    /// The engine: small-step or stack for IMP; those or am for WHILE; secd for Mini-ML; il for Peal [default: the first]
    #[arg(long, value_name = "ENGINE", value_parser = Choice::Engines.offered(), hide_possible_values = true)]
    via: Option<String>,
    /// The most steps to show
    #[arg(long, value_name = "N", default_value = "1000", value_parser = clap::value_parser!(u32).range(..=100_000))]
    steps: u32,
    /// Which way to go at each `or` and `par`, from 1, such as 2,1,2 [default: always the first]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    choices: Vec<NonZeroUsize>,
    /// How to print it
    #[arg(long, value_enum, default_value = "text", conflicts_with = "json")]
    format: Format,
    /// Show one step at a time, and read a command after each
    #[arg(long, short, conflicts_with_all = ["format", "json"])]
    interactive: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        self.program.run_with(&|program| self.show(program, self.trace(program)?))
    }

    fn trace(&self, program: &dyn AnyProgram) -> Result<Trace, Failure> {
        let (tracers, via) = (program.tracers(), self.via.as_deref());
        if via.is_some_and(|name| !tracers.names.contains(&name)) {
            let engines = one_of(&tracers.names);
            bail!("only {engines} can be traced here, a step at a time");
        }
        let choices = self.choices.iter().map(|choice| choice.get() - 1).collect();
        Ok(tracers.choose("--via", via, TraceOptions { steps: self.steps as usize, choices })?)
    }

    fn show(&self, program: &dyn AnyProgram, trace: Trace) -> Done {
        let (kind, Observation { text, json: outcome }) = match trace.ending.clone() {
            Some(ending) => ending,
            None => {
                let mut limits = self.program.limits();
                limits.fuel.get_or_insert(Budget::default().fuel);
                let outcome =
                    program.engines().choose("--via", Some(trace.engine), limits)?.first();
                (outcome.kind(), (&outcome).into())
            }
        };
        let steps = counted(trace.frames.len() - 1, "step");
        let ending = printable(&match trace.is_cut {
            true if trace.frames.len() <= self.steps as usize => format!(
                "the first {steps}, after which a number is too long to show; the whole run: {text}"
            ),
            true => format!("the first {steps}, and --steps shows more; the whole run: {text}"),
            false => format!("after {steps}: {text}"),
        });
        match if self.program.json { Format::Json } else { self.format } {
            Format::Json => {
                let data = picture::data(&trace);
                let whole = json::object! { ..data, "complete": !trace.is_cut, "outcome": outcome };
                output::print(whole)?
            }
            _ if self.interactive => step_through(&trace, &ending)?,
            Format::Text => output::print(format_args!("{}\n{ending}", picture::table(&trace)))?,
            Format::Html => {
                let file = self.program.source.file.file_name().unwrap_or_default();
                let page = picture::html(&trace, &files::shown(file.as_ref()), &ending);
                output::print(page.trim_end())?
            }
        }
        Ok(kind.into())
    }
}

fn step_through(trace: &Trace, ending: &str) -> Result<(), Failure> {
    let (last, mut commands, mut number) =
        (trace.frames.len() - 1, std::io::stdin().lock().lines(), 0);
    output::tell("Enter: next step.  b: back.  A number: that step.  e: the end.  q: quit.");
    loop {
        let ending = if number == last { ending } else { "" };
        output::print(format_args!("{}\n{ending}", picture::screen(trace, number)))?;
        let Some(Ok(command)) = commands.next() else { return Ok(()) };
        number = match command.trim() {
            "" | "n" if number == last => return Ok(()),
            "" | "n" => number + 1,
            "b" => number.saturating_sub(1),
            "e" => last,
            "q" => return Ok(()),
            other => other.parse().map_or(number, |wanted: usize| wanted.min(last)),
        };
    }
}
