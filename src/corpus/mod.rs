//! A regression corpus: programs with expected outcomes, for testing any implementation.
//!
//! ```
//! use juicio::corpus::Corpus;
//! use juicio::imp::{self, subject};
//! use juicio::oracle::Campaign;
//!
//! # let my_compiler = imp::compile;
//! let corpus = Corpus::builtin().without(&["div", "mod", "large"])?;
//! corpus.assert_passes(&Campaign::against(subject::compiler(my_compiler)));
//! # Ok::<(), juicio::InputError>(())
//! ```
//!
//! Unlike a campaign's, these programs use the whole language, so leave out what you lack with
//! [`Corpus::without`] or [`Corpus::supporting`]. [`Entry::needs`] gives a case's features:
//!
//! | Feature | The case has |
//! |---|---|
//! | `while`, `div`, `mod`, `block`, … | that construct |
//! | `negative`, `truncation` | a negative number; a subtraction that stops at 0 |
//! | `64-bit`, `bignum` | a number not known to fit in 32 signed bits; in 64 |
//! | `large`, `deep` | over 1,000 nodes; over 100 levels |
//! | `diverges`, `stuck`, `invalid` | that outcome |
//!
//! [`Entry::new`] makes a case of your own, and `docs/corpus.md` gives its format.

mod authoring;
mod entry;
mod expected;
pub(crate) mod export;
mod features;
mod header;
mod report;
mod run;

use std::collections::BTreeSet;
use std::path::Path;

use include_dir::{Dir, include_dir};
use serde_json::Value;

pub(crate) use authoring::Draft;
pub use entry::Entry;
pub(crate) use header::{Header, setting_of};
pub use report::Report;

use crate::base::{InputError, Numbers, Scoping, bail, files, joined, json, quoted};
use crate::languages;

static BUILTIN: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/spec/corpus");

/// A link to an enclosing folder would otherwise make a corpus endless.
const MAX_FOLDER_DEPTH: usize = 16;

/// Some cases, and the domain and the scope to run them in.
#[derive(Clone, Debug)]
#[must_use]
pub struct Corpus {
    entries: Vec<Entry>,
    /// Those of every case that it has had, so that a misspelt one is an error.
    known_tags: BTreeSet<String>,
    numbers: Option<Numbers>,
    scoping: Option<Scoping>,
    asks_for_refusals: bool,
}

impl Corpus {
    /// The corpus that comes with juicio.
    pub fn builtin() -> Corpus {
        let (mut entries, mut folders) = (Vec::new(), vec![&BUILTIN]);
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            for file in folder.files() {
                let text = file.contents_utf8().unwrap_or_default();
                let entry = Entry::as_written(&name_of(file.path()), text);
                entries.push(entry.expect("the tests read every built-in case"));
            }
        }
        entries.into_iter().collect()
    }

    /// The cases in a folder and under it. Every source file there must be one.
    pub fn open(folder: impl AsRef<Path>) -> Result<Corpus, InputError> {
        let root = folder.as_ref();
        let (mut entries, mut pending) = (Vec::new(), files::children(root)?);
        while let Some(path) = pending.pop() {
            let name = name_of(path.strip_prefix(root).unwrap_or(&path));
            if name.matches('/').count() > MAX_FOLDER_DEPTH {
                return Err(InputError::new("the folders are nested too deeply")
                    .in_file(files::shown(&path)));
            } else if path.is_dir() {
                pending.extend(files::children(&path)?);
            } else if languages::of_source(&name).is_some() || is_misnamed_case(&path) {
                let entry = Entry::parse(&name, &files::read(&path)?);
                entries.push(entry.map_err(|error| error.in_file(files::shown(&path)))?);
            }
        }
        Ok(entries.into_iter().collect())
    }

    /// The cases, in the order of their names.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Only the cases that are `wanted`.
    pub fn filter(mut self, wanted: impl FnMut(&Entry) -> bool) -> Corpus {
        self.entries.retain(wanted);
        self
    }

    /// Only the cases that have one of these tags or features.
    pub fn tagged(self, tags: &[impl AsRef<str>]) -> Result<Corpus, InputError> {
        let tags = self.known(tags)?;
        Ok(self.filter(|entry| entry.tags().chain(entry.needs()).any(|tag| tags.contains(tag))))
    }

    /// Only the cases that have none of these tags or features.
    pub fn without(self, tags: &[impl AsRef<str>]) -> Result<Corpus, InputError> {
        let tags = self.known(tags)?;
        Ok(self.filter(|entry| !entry.tags().chain(entry.needs()).any(|tag| tags.contains(tag))))
    }

    /// Only the cases that need no feature but these.
    pub fn supporting(self, features: &[impl AsRef<str>]) -> Result<Corpus, InputError> {
        let features = self.known(features)?;
        Ok(self.filter(|entry| entry.needs().all(|need| features.contains(need))))
    }

    /// Runs every case in this domain, and skips those that then mean something else.
    /// For a closure, the default is the language's usual domain.
    pub fn numbers(self, numbers: Numbers) -> Corpus {
        Corpus { numbers: Some(numbers), ..self }
    }

    /// The same for WHILE's scope. For a closure, the default is static.
    pub fn scoping(self, scoping: Scoping) -> Corpus {
        Corpus { scoping: Some(scoping), ..self }
    }

    /// Gives a command the invalid programs too, which it must refuse.
    pub fn with_invalid(self) -> Corpus {
        Corpus { asks_for_refusals: true, ..self }
    }

    /// Every case, with its syntax tree and its expected outcome, as `corpus list --json` prints it.
    pub fn to_json(&self) -> Result<String, InputError> {
        let cases: Value = self.entries.iter().map(Entry::json).collect::<Result<_, _>>()?;
        let (format, version) = ("juicio-corpus", header::VERSION);
        Ok(json::object! { "format": format, "version": version, "cases": cases }.to_string())
    }

    fn known<'a>(&self, tags: &'a [impl AsRef<str>]) -> Result<BTreeSet<&'a str>, InputError> {
        let tags: BTreeSet<&str> = tags.iter().map(AsRef::as_ref).collect();
        let known = &self.known_tags | &Corpus::builtin().known_tags;
        if let Some(tag) = tags.iter().find(|tag| !known.contains(**tag)) {
            bail!(
                "no case has the tag or feature {}; there are {}",
                quoted(tag),
                joined(known, ", ")
            );
        }
        Ok(tags)
    }
}

impl FromIterator<Entry> for Corpus {
    fn from_iter<I: IntoIterator<Item = Entry>>(entries: I) -> Corpus {
        let mut entries = Vec::from_iter(entries);
        entries.sort_by(|one, other| one.name().cmp(other.name()));
        let tags = entries.iter().flat_map(|entry| entry.tags().chain(entry.needs()));
        let known_tags = tags.map(str::to_owned).collect();
        Corpus { entries, known_tags, numbers: None, scoping: None, asks_for_refusals: false }
    }
}

/// A case with the wrong extension is an error, and not a test that silently never runs.
fn is_misnamed_case(file: &Path) -> bool {
    let is_backup =
        ["~", ".bak", ".orig"].iter().any(|suffix| file.to_string_lossy().ends_with(suffix));
    !is_backup && files::read(file).is_ok_and(|text| !matches!(Header::read(&text), Ok(None)))
}

/// With `/` between its parts on every platform.
fn name_of(relative: &Path) -> String {
    joined(relative.iter().map(|part| part.to_string_lossy()), "/")
}
