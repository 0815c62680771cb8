//! Making a case of a program, a counterexample or an unfinished case.

use std::path::{Path, PathBuf};

use serde_json::Value;

use super::Entry;
use super::expected::Expected;
use super::features::Survey;
use super::header::{Header, printed_setting};
use super::run::certified;
use crate::base::{Bodies, InputError, bail, files, json, quoted};
use crate::languages;
use crate::languages::interface::{AnyCase, Input, Language, Setting, SourceCase};
use crate::oracle::is_saved_failure;

/// A case that may still lack its name, its features and its outcome.
pub(crate) struct Draft {
    language: &'static Language,
    pub(crate) header: Header,
    source: String,
}

impl Entry {
    /// Makes a case, with the outcome that the kernel certifies. `name` has no extension, and
    /// is put under the name of the language.
    pub fn new<C: SourceCase>(
        case: &C,
        name: &str,
        about: &str,
        tags: &[&str],
    ) -> Result<Entry, InputError> {
        let mut draft = Draft::of_case(C::language(), case);
        draft.header.about = about.to_owned();
        draft.header.tags = tags.iter().map(|tag| (*tag).to_owned()).collect();
        draft.finish(Some(name))
    }

    /// Writes it into a corpus's folder, and gives its path. It replaces no other file.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<PathBuf, InputError> {
        self.write(folder.as_ref(), false)
    }

    pub(crate) fn write(&self, folder: &Path, overwrite: bool) -> Result<PathBuf, InputError> {
        files::write_all(folder, &[(self.name().to_owned(), self.text().to_owned())], overwrite)?;
        Ok(folder.join(self.name()))
    }
}

impl Draft {
    fn of_case(language: &'static Language, case: &dyn AnyCase) -> Draft {
        let request = json::object(case.fields());
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let state = request["state"].as_object().cloned().unwrap_or_default();
        let live: Option<Vec<_>> =
            request["live"].as_array().map(|live| live.iter().map(text).collect());
        let set = state.iter().filter(|(_, value)| *value != "0");
        let scoping = text(&request["scope"]).parse().ok();
        let setting = Setting {
            numbers: text(&request["numbers"]).parse().ok(),
            scoping: scoping.filter(|scoping| *scoping != Default::default()),
            set: set.map(|(name, value)| (name.clone(), text(value))).collect(),
            // The default, which is every variable that the program or `set` mentions.
            live: live.filter(|live| {
                live.len() < state.len() || !live.iter().all(|name| mentions(&request, name))
            }),
        };
        let header = Header { setting, ..Header::default() };
        Draft { language, header, source: text(&request["source"]) + "\n" }
    }

    /// From a saved failure, or from a report in JSON that has a counterexample.
    pub(crate) fn of_failure(text: &str) -> Result<Draft, InputError> {
        let stored = json::parse(text)?;
        let failure = match stored.get("counterexample") {
            Some(counterexample) => counterexample,
            None if is_saved_failure(&stored)? => &stored,
            None => bail!("this is neither a saved failure nor a report with a counterexample"),
        };
        let named = if failure.get("lang").is_some() { failure } else { &stored };
        let name = json::field(named, "lang", json::string)?;
        let language = languages::named(name, &languages::with_files())?;
        let mut draft = Draft::of_case(language, &*language.cases.restore(failure)?);
        if let (Some(law), Some(kind)) = (failure["law"].as_str(), failure["kind"].as_str()) {
            draft.header.about = format!("A counterexample to `{law}`: {kind}.");
        }
        Ok(draft)
    }

    /// From a source file. A case keeps its text, and any other program is made canonical.
    /// `setting` overrides what the file's first lines say.
    pub(crate) fn of_source(
        language: &'static Language,
        text: &str,
        setting: Setting,
        bodies: Bodies,
    ) -> Result<Draft, InputError> {
        if let Some((mut header, source)) = Header::read(text)? {
            header.setting = setting.or(header.setting);
            return Ok(Draft { language, header, source: source.to_owned() });
        }
        let setting = setting.or(printed_setting(text)?);
        let input = Input { bodies, ..setting.input("", text) };
        let case = language.load_in_best_domain(&input, &mut Vec::new())?.case()?;
        Ok(Draft::of_case(language, &*case))
    }

    /// Works out the features and the outcome. An outcome that it already expects must be right.
    pub(crate) fn finish(mut self, name: Option<&str>) -> Result<Entry, InputError> {
        let is_plain = |word: &str| {
            !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
        };
        let parts = name.into_iter().flat_map(|name| name.split('/'));
        let mut words = parts.chain(self.header.tags.iter().map(String::as_str));
        if let Some(word) = words.find(|word| !is_plain(word)) {
            bail!(
                "the name or a tag of a case has only letters, digits, `-` and `_`, unlike {}",
                quoted(word)
            );
        }
        self.complete_header()?;
        let setting = Header { setting: self.header.setting.clone(), ..Header::default() };
        let print = files::fingerprint(&format!("{setting}{}", self.source)) as u32;
        let name = name.map_or_else(|| format!("case-{print:08x}"), str::to_owned);
        let name = format!("{}/{name}.{}", self.language.name(), self.language.extension());
        Entry::parse(&name, &format!("{}\n{}", self.header, self.source))
    }

    fn complete_header(&mut self) -> Result<(), InputError> {
        let Draft { language, header, source } = self;
        header.setting.numbers.get_or_insert(language.numbers);
        let program = language.load(&header.setting.input("", source));
        let (outcome, needs) = match program.and_then(|program| program.case()) {
            Ok(case) => match certified(&*case) {
                Ok(outcome) => (outcome, Survey::of(&*case).features()),
                Err(why) => bail!("a case needs a known outcome, and this one is {why}"),
            },
            Err(error) => match Expected::of_error(&error) {
                Some(kind) if header.expected.has("invalid") => (kind, vec!["invalid".to_owned()]),
                _ => return Err(error),
            },
        };
        if !header.expected.is_empty() && header.expected != outcome {
            return Err(header.expected.contradicted_by(&outcome));
        }
        (header.expected, header.needs) = (outcome, Some(needs));
        Ok(())
    }
}

/// Whether a variable is in a request's program, or set in its state.
fn mentions(request: &Value, name: &str) -> bool {
    let source = request["source"].as_str().unwrap_or_default();
    let mut words = source.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
    request["state"][name] != "0" || words.any(|word| word == name)
}
