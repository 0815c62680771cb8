//! `juicio profile`

use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::help::examples;
use super::input::{PROGRAM_LIMIT, read_file};
use super::output::{self, Done, Failure, Status};
use super::values;
use crate::base::{joined, json};
use crate::languages;
use crate::profile::Profile;
use crate::profile::discovery::{self, Request, Sample, check};

#[derive(clap::Subcommand)]
#[command(after_help = examples(&[
    ("See the languages that are built in", "juicio profile list"),
    ("Work out the profile of a command", "juicio profile new --against 'juicio run {} --numbers int' > mine.toml"),
]))]
pub(super) enum Command {
    /// Work out a command's syntax, numbers, limits and output by running it, and print its profile
    New(NewArgs),
    /// Try each template of a profile on the command
    Check(CheckArgs),
    /// List the profiles that are built in
    List(ListArgs),
}

impl Command {
    pub(super) fn execute(&self) -> Done {
        match self {
            Command::New(args) => args.execute(),
            Command::Check(args) => args.execute(),
            Command::List(args) => args.execute(),
        }
    }
}

#[derive(clap::Args)]
struct Running {
    /// How long the command may take over one program, such as 0.5, 200ms or 1m
    #[arg(long, value_name = "TIME", value_parser = values::timeout, default_value = "5s")]
    timeout: Duration,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

/// It draws only when standard error is a terminal.
fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {human_pos} runs in {elapsed}: {msg}");
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
}

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Work out the profile of a command", "juicio profile new --against 'juicio run {} --numbers int' > mine.toml"),
    ("Take spellings from a program that it runs", "juicio profile new --against 'juicio run {}' --sample examples/dialect.imp"),
]))]
pub(super) struct NewArgs {
    /// The command. The program is the file {}, or else its standard input
    #[arg(long, value_name = "CMD")]
    against: String,
    /// A program that the command runs, whose spellings are tried first
    #[arg(long, value_name = "FILE")]
    sample: Option<PathBuf>,
    /// The language: imp or miniml [default: that of the sample, or imp]
    #[arg(long, value_parser = values::language(), hide_possible_values = true)]
    lang: Option<String>,
    #[command(flatten)]
    running: Running,
}

impl NewArgs {
    fn execute(&self) -> Done {
        let sample = self.sample.as_ref().map(|file| read_file(file, PROGRAM_LIMIT)).transpose()?;
        let extension = self.sample.as_ref().and_then(|file| file.extension()?.to_str());
        let spinner = spinner();
        let found = discovery::discover(&Request {
            command: &self.against,
            language: self
                .lang
                .as_ref()
                .map(|name| languages::named(name, languages::ALL))
                .transpose()?,
            sample: sample.as_ref().map(|(_, text)| Sample { text, extension }),
            timeout: self.running.timeout,
            on_stage: &|stage| spinner.set_message(stage),
            on_run: &|| spinner.inc(1),
        });
        spinner.finish_and_clear();
        let found = found?;
        found.doubts.iter().for_each(output::note);
        if !found.missing.is_empty() {
            output::note(format_args!(
                "no spelling was found for: {}",
                joined(&found.missing, ", ")
            ));
        }
        let json = json::object! {
            "profile": found.text.as_str(),
            "unsettled": found.doubts.clone(),
            "missing": found.missing.clone(),
            "runs": found.runs,
            "generated": json::object! { "tried": found.tried, "right": found.right },
        };
        output::succeed(self.running.json, json, found.text.trim_end())
    }
}

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Try each template of a preset", "juicio profile check winskel --against 'juicio run {} --numbers int'"),
]))]
pub(super) struct CheckArgs {
    /// A profile, or the name of a preset
    #[arg(value_name = "FILE")]
    profile: String,
    /// The command. The program is the file {}, or else its standard input [default: the profile's `run`]
    #[arg(long, value_name = "CMD")]
    against: Option<String>,
    #[command(flatten)]
    running: Running,
}

impl CheckArgs {
    fn execute(&self) -> Done {
        let profile = Profile::open(&self.profile)?;
        let command = self.against.as_deref().or(profile.run());
        let command = command.ok_or_else(|| {
            Failure("the profile has no `run`, so give the command with --against".to_owned())
        })?;
        let spinner = spinner().with_message("templates");
        let report = check::check(&profile, command, self.running.timeout, &|| spinner.inc(1));
        spinner.finish_and_clear();
        let report = report?;
        match self.running.json {
            true => output::print(report.json())?,
            false => output::report(&report)?,
        }
        Ok(if report.passes() { Status::Holds } else { Status::Refuted })
    }
}

#[derive(clap::Args)]
#[command(after_help = examples(&[("See the languages that are built in", "juicio profile list")]))]
pub(super) struct ListArgs {
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl ListArgs {
    fn execute(&self) -> Done {
        let (mut rows, mut lines, names) = (Vec::new(), Vec::new(), Profile::presets());
        let width = names.iter().map(|name| name.len()).max().unwrap_or(0);
        for name in names {
            let lang = Profile::open(name)?.language().name();
            let summary = Profile::summary_of_preset(name).unwrap_or_default();
            lines.push(format!("{name:width$}  {lang:6}  {summary}"));
            rows.push(json::object! { "name": name, "lang": lang, "summary": summary });
        }
        output::succeed(self.json, json::object! { "presets": rows }, joined(lines, "\n"))
    }
}
