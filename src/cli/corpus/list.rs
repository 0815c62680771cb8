//! `juicio corpus list`

use std::collections::BTreeMap;

use super::selection::Selection;
use crate::base::printable;
use crate::cli::help::examples;
use crate::cli::output::{self, Done, Status};
use crate::cli::values::LanguageArgs;

#[derive(clap::Args)]
#[command(mut_arg("language", |language| language.help("The language: imp, while, miniml or peal [default: all]")))]
#[command(after_help = examples(&[
    ("List the cases of IMP that never end", "juicio corpus list imp --tag diverges"),
    ("List what --tag, --without and --supports take", "juicio corpus list --tags"),
]))]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    language: LanguageArgs,
    #[command(flatten)]
    selection: Selection,
    /// List the tags and features instead, each with its number of cases
    #[arg(long, conflicts_with = "json")]
    tags: bool,
    /// Print one JSON value, with each case's syntax tree and expected outcome
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let corpus = self.selection.corpus(self.language.name())?;
        let entries = corpus.entries();
        if self.json {
            output::print(corpus.to_json()?)?;
        } else if self.tags {
            let mut counts = BTreeMap::<_, usize>::new();
            for entry in entries {
                entry.tags().for_each(|tag| *counts.entry(("tag", tag)).or_default() += 1);
                entry.needs().for_each(|need| *counts.entry(("feature", need)).or_default() += 1);
            }
            for ((kind, tag), count) in counts {
                output::print(format_args!("{kind:9}{:14}{count:>4}", printable(tag)))?;
            }
        } else {
            let width = entries.iter().map(|entry| entry.name().chars().count()).max().unwrap_or(0);
            for entry in entries {
                let line = format!("{:width$}  {}", entry.name(), entry.about());
                output::print(printable(&line).trim_end())?;
            }
        }
        Ok(Status::Holds)
    }
}
