//! `juicio corpus`

mod add;
mod export;
mod list;
mod run;

use std::path::PathBuf;

use super::help::examples;
use super::output::{Done, Failure};
use crate::base::files;
use crate::corpus::Corpus;
use crate::languages::Language;

#[derive(clap::Subcommand)]
#[command(after_help = examples(&[
    ("See what there is", "juicio corpus list --tags"),
    ("Test your interpreter", "juicio corpus run imp --role interpreter --against './my-imp {}'"),
]))]
pub(super) enum Command {
    /// Run the cases on juicio's own engines, or against another implementation
    Run(run::Args),
    /// List the cases
    List(list::Args),
    /// Write the cases to a folder, as they are or as self-checking programs in another language
    Export(export::Args),
    /// Make a case of a program or a counterexample, in a corpus of your own
    Add(add::Args),
}

impl Command {
    pub(super) fn execute(&self) -> Done {
        match self {
            Command::Run(args) => args.execute(),
            Command::List(args) => args.execute(),
            Command::Export(args) => args.execute(),
            Command::Add(args) => args.execute(),
        }
    }
}

const CHOOSING: &str = "Choosing cases";

/// Which cases to take.
#[derive(clap::Args)]
struct Selection {
    /// Take the cases in this folder, in place of the built-in ones
    #[arg(long, value_name = "DIR", help_heading = CHOOSING)]
    dir: Option<PathBuf>,
    /// Only cases with one of these tags or features
    #[arg(long, value_name = "TAG", value_delimiter = ',', help_heading = CHOOSING)]
    tag: Vec<String>,
    /// Only cases with none of these tags or features
    #[arg(long, value_name = "TAG", value_delimiter = ',', help_heading = CHOOSING)]
    without: Vec<String>,
    /// Only cases that need no feature but these; '' is none
    #[arg(long, value_name = "FEATURE", value_delimiter = ',', help_heading = CHOOSING)]
    supports: Option<Vec<String>>,
    /// Only cases with this in their name
    #[arg(long, value_name = "TEXT", help_heading = CHOOSING)]
    name: Option<String>,
}

impl Selection {
    /// It is an error if there is no such case, since an empty run would show nothing.
    fn corpus(&self, language: Option<&str>) -> Result<Corpus, Failure> {
        let language = language.map(Language::named).transpose()?;
        let mut corpus = self.dir.as_ref().map_or_else(|| Ok(Corpus::builtin()), Corpus::open)?;
        if let Some(folder) = self.dir.as_ref().filter(|_| corpus.entries().is_empty()) {
            return Err(Failure(format!("there is no case in {}", files::shown(folder))));
        }
        if !self.tag.is_empty() {
            corpus = corpus.tagged(&self.tag)?;
        }
        if let Some(features) = &self.supports {
            corpus = corpus.supporting(&Vec::from_iter(
                features.iter().filter(|feature| !feature.is_empty()),
            ))?;
        }
        let corpus = corpus.without(&self.without)?.filter(|entry| {
            language.is_none_or(|language| language.name == entry.language())
                && self.name.as_ref().is_none_or(|text| entry.name().contains(text))
        });
        match corpus.entries() {
            [] => Err(Failure(
                "no case is selected; `juicio corpus list` shows what there is".to_owned(),
            )),
            _ => Ok(corpus),
        }
    }
}
