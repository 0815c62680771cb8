//! The flags that choose cases of a corpus.

use std::path::PathBuf;

use crate::base::{bail, files};
use crate::cli::output::Failure;
use crate::corpus::Corpus;
use crate::languages;

pub(super) const CHOOSING: &str = "Choosing cases";

/// Which cases to take.
#[derive(clap::Args)]
pub(super) struct Selection {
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
    pub(super) fn corpus(&self, language: Option<&str>) -> Result<Corpus, Failure> {
        let language =
            language.map(|name| languages::named(name, &languages::with_files())).transpose()?;
        let mut corpus = self.dir.as_ref().map_or_else(|| Ok(Corpus::builtin()), Corpus::open)?;
        if let Some(folder) = self.dir.as_ref().filter(|_| corpus.entries().is_empty()) {
            bail!("there is no case in {}", files::shown(folder));
        }
        if !self.tag.is_empty() {
            corpus = corpus.tagged(&self.tag)?;
        }
        if let Some(features) = &self.supports {
            let features = features.iter().filter(|feature| !feature.is_empty());
            corpus = corpus.supporting(&Vec::from_iter(features))?;
        }
        let corpus = corpus.without(&self.without)?.filter(|entry| {
            language.is_none_or(|language| language.name() == entry.language())
                && self.name.as_ref().is_none_or(|text| entry.name().contains(text))
        });
        if corpus.entries().is_empty() {
            bail!("no case is selected; `juicio corpus list` shows what there is");
        }
        Ok(corpus)
    }
}
