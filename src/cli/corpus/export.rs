//! `juicio corpus export`

use std::collections::HashSet;
use std::path::PathBuf;

use super::selection::{CHOOSING, Selection};
use crate::base::{bail, choice, counted, files, json};
use crate::cli::help::examples;
use crate::cli::output::Done;
use crate::cli::{output, values};
use crate::corpus::Entry;
use crate::corpus::export::Export;
use crate::languages;
use crate::profile::Profile;

/// All of an export is in memory until it is known to replace nothing.
const MAX_GENERATED: u64 = 1_000_000;

/// The presets that have an `[export]` table.
const HOSTS: [&str; 10] =
    ["c", "c89", "rust", "java", "javascript", "es5", "python", "lua", "wat", "ocaml"];

#[derive(clap::Args)]
#[command(after_help = examples(&[
    ("Write the cases of Peal, with an index", "juicio corpus export cases --lang peal"),
    ("Write generated programs in C, each of which must exit 0", "juicio corpus export out --as c --cases 20 --seed 7"),
    ("Write the cases in Lua, with an index of what each prints", "juicio corpus export lua-cases --profile lua --tag classic"),
]))]
#[command(group = clap::ArgGroup::new("foreign").args(["host", "profile"]))]
pub(in crate::cli) struct Args {
    /// Where to write
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Write self-checking programs in this host language: ocaml for Mini-ML, the others for IMP and WHILE. It may also be a profile with an `[export]` table
    #[arg(long = "as", value_name = "HOST", value_parser = values::offering::<String>(HOSTS))]
    host: Option<String>,
    /// Write programs in this profile's language, with an index of what each prints
    #[arg(long, value_name = "FILE|PRESET")]
    profile: Option<PathBuf>,
    /// Only the cases of this language
    #[arg(long, value_parser = values::language(), help_heading = CHOOSING)]
    lang: Option<String>,
    #[command(flatten)]
    selection: Selection,
    /// Write this many generated programs, in place of the corpus
    #[arg(long, value_name = "N", requires = "foreign", conflicts_with = "Selection",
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
        let export = match (&self.host, &self.profile) {
            (Some(host), _) => Export::self_checking(&Profile::open(host)?)?,
            (_, Some(profile)) => Export::printing(Profile::open(profile)?),
            _ => return self.as_they_are(),
        };
        self.as_programs(export)
    }

    fn as_programs(&self, mut export: Export) -> Done {
        let (lang, taken) = (self.lang.as_deref(), export.languages());
        let names = Vec::from_iter(taken.iter().map(|language| language.name()));
        let language = taken[choice("for this target, --lang", lang.unwrap_or(names[0]), &names)?];
        match self.cases {
            Some(cases) => export.add_generated(language, cases, self.seed.unwrap_or(0)),
            None => export.add_corpus(&self.selection.corpus(lang)?)?,
        }
        for (reason, count) in &export.left_out {
            output::note(format_args!("left out {}: {reason}", counted(count, "case")));
        }
        if export.files.is_empty() {
            bail!("none of these cases can be written in that language");
        }
        let ending = counted(export.files.len() - export.divergent - export.stuck, "program");
        let mut what = format!("{ending} that must exit 0");
        if self.profile.is_some() {
            what = format!("{ending} that must print what index.json says");
            export.files.push(("index.json".to_owned(), export.index()));
        }
        if export.divergent > 0 {
            what += &format!(", and {} in diverges/ that must not end", export.divergent);
        }
        if export.stuck > 0 {
            what += &format!(", and {} in stuck/ that must fail", export.stuck);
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
