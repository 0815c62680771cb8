//! `juicio corpus list`

use std::collections::BTreeMap;
use std::io::Write;

use super::Selection;
use crate::base::printable;
use crate::cli::output::{self, Done, Status};

#[derive(clap::Args)]
pub(in crate::cli) struct Args {
    /// The language: imp, while, miniml or peal [default: all]
    lang: Option<String>,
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
        let corpus = self.selection.corpus(self.lang.as_deref())?;
        let entries = corpus.entries();
        if self.json {
            output::print(corpus.to_json()?)?;
        } else if self.tags {
            let mut counts = BTreeMap::<_, usize>::new();
            for entry in entries {
                let tags = entry
                    .tags()
                    .map(|tag| ("tag", tag))
                    .chain(entry.needs().map(|need| ("feature", need)));
                tags.for_each(|tag| *counts.entry(tag).or_default() += 1);
            }
            output::stream(|out| {
                counts.iter().try_for_each(|((kind, tag), count)| {
                    writeln!(out, "{kind:9}{:14}{count:>4}", printable(tag))
                })
            })?;
        } else {
            let width = entries.iter().map(|entry| entry.name().chars().count()).max().unwrap_or(0);
            output::stream(|out| {
                entries.iter().try_for_each(|entry| {
                    writeln!(
                        out,
                        "{}",
                        printable(&format!("{:width$}  {}", entry.name(), entry.about()))
                            .trim_end()
                    )
                })
            })?;
        }
        Ok(Status::Holds)
    }
}
