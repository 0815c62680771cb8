//! `juicio corpus export`

use std::collections::HashSet;
use std::path::PathBuf;

use super::selection::{CHOOSING, Selection};
use crate::base::{bail, choice, counted, files, json};
use crate::cli::help::examples;
use crate::cli::output::Done;
use crate::cli::{output, values};
use crate::corpus::Entry;
use crate::corpus::export::{Export, Target};
use crate::languages;

/// All of an export is in memory until it is known to replace nothing.
const MAX_GENERATED: u64 = 1_000_000;

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Write the cases of Peal, with an index", "juicio corpus export cases --lang peal"),
    ("Write generated programs in C, each of which must exit 0", "juicio corpus export out --as c --cases 20 --seed 7"),
]))]
pub(in crate::cli) struct Args {
    /// Where to write
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write self-checking programs in this host language: ocaml for Mini-ML, the others for IMP and WHILE
    #[arg(long = "as", value_enum, value_name = "HOST")]
    target: Option<Target>,
    /// Only the cases of this language
    #[arg(long, value_parser = values::language(), help_heading = CHOOSING)]
    lang: Option<String>,
    #[command(flatten)]
    selection: Selection,
    /// Write this many generated programs, in place of the corpus
    #[arg(long, value_name = "N", requires = "target", conflicts_with = "Selection",
        value_parser = clap::value_parser!(u64).range(1..=MAX_GENERATED))]
    cases: Option<u64>,
    /// The seed of the generated programs [default: 0]
    #[arg(long, value_name = "N", requires = "cases")]
    seed: Option<u64>,
    /// Replace files that are there and differ
    #[arg(long)]
    force: bool,
    /// Print one JSON value
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn execute(&self) -> Done {
        let folder = self.folder.to_string_lossy();
        if self.lang.is_none() && languages::named(&folder, &languages::with_files()).is_ok() {
            output::note(format!(
                "{folder} is the folder; for only that language's cases, add `--lang {folder}`"
            ));
        }
        let Some(target) = self.target else { return self.as_they_are() };
        let (lang, taken) = (self.lang.as_deref(), target.languages());
        let names = Vec::from_iter(taken.iter().map(|language| language.name()));
        let language = taken[choice("for this target, --lang", lang.unwrap_or(names[0]), &names)?];
        let export = match self.cases {
            Some(cases) => Export::generated(language, target, cases, self.seed.unwrap_or(0)),
            None => Export::of_corpus(&self.selection.corpus(lang)?, target)?,
        };
        for (reason, count) in &export.left_out {
            output::note(format_args!("left out {}: {reason}", counted(count, "case")));
        }
        if export.files.is_empty() {
            bail!("none of these cases can be written in that language");
        }
        let (ending, divergent) = (export.files.len() - export.divergent, export.divergent);
        let mut what = format!("{} that must exit 0", counted(ending, "program"));
        if divergent > 0 {
            what += &format!(", and {divergent} in diverges/ that must not end");
        }
        self.write(&export.files, &what)
    }

    fn as_they_are(&self) -> Done {
        let corpus = self.selection.corpus(self.lang.as_deref())?;
        let case = |entry: &Entry| (entry.name().to_owned(), entry.text().to_owned());
        let mut files = Vec::from_iter(corpus.entries().iter().map(case));
        files.push(("index.json".to_owned(), corpus.to_json()? + "\n"));
        self.write(&files, &format!("{} and index.json", counted(corpus.entries().len(), "case")))
    }

    fn write(&self, files: &[(String, String)], what: &str) -> Done {
        files::write_all(&self.folder, files, self.force)?;
        let written: HashSet<_> = files.iter().map(|(name, _)| self.folder.join(name)).collect();
        let folders: HashSet<_> = written.iter().filter_map(|file| file.parent()).collect();
        let beside = folders.into_iter().flat_map(files::children).flatten();
        let others = beside.filter(|file| file.is_file() && !written.contains(file)).count();
        if others > 0 {
            let others = counted(others, "file");
            output::note(format!("the folder also has {others} that this export did not write"));
        }
        let names = Vec::from_iter(files.iter().map(|(name, _)| name.as_str()));
        let text = format!("{}: {what}", files::shown(&self.folder));
        output::succeed(self.json, json::object! { "files": names }, text)
    }
}
