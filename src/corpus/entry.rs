//! One case of a corpus.

use std::sync::Arc;

use serde_json::Value;

use super::expected::Expected;
use super::features::Survey;
use super::header::Header;
use crate::base::{InputError, Numbers, json, one_of};
use crate::languages;
use crate::languages::interface::{Certify, Language, Setting};

/// A source file whose header says how to run it and what to expect.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    text: String,
    pub(super) language: &'static Language,
    pub(super) header: Header,
}

impl Entry {
    /// Reads a case. The extension of `name` gives its language. Its features are worked out
    /// afresh, since an edit may have outdated those that it lists.
    pub fn parse(name: &str, text: &str) -> Result<Entry, InputError> {
        let mut entry = Entry::as_written(name, text)?;
        entry.header.needs = Some(match entry.load() {
            Ok(case) => Survey::of(&*case).features(),
            Err(_) if entry.expected().has("invalid") => vec!["invalid".to_owned()],
            Err(_) => Vec::new(),
        });
        Ok(entry)
    }

    pub(super) fn as_written(name: &str, text: &str) -> Result<Entry, InputError> {
        let error = |message: &str| InputError::new(message).in_file(name);
        let extensions = one_of(languages::with_files().into_iter().map(Language::extension));
        let language = languages::of_source(name)
            .ok_or_else(|| error(&format!("the extension of a case is {extensions}")))?;
        let Some((header, _)) = Header::read(text).map_err(|error| error.in_file(name))? else {
            let how = "`juicio corpus add` makes one of a program";
            return Err(error(&format!("a case starts with `// juicio case 1`; {how}")));
        };
        if header.expected.is_empty() {
            return Err(error("this case has no `// expect:` line"));
        }
        Ok(Entry { name: name.to_owned(), text: text.to_owned(), language, header })
    }

    /// Its path under the corpus's folder, such as `imp/classic/factorial.imp`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The name of its language.
    pub fn language(&self) -> &'static str {
        self.language.name()
    }

    /// The point that it makes.
    pub fn about(&self) -> &str {
        &self.header.about
    }

    /// The groups that its author put it in.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.header.tags.iter().map(String::as_str)
    }

    /// The features that an implementation needs in order to pass it.
    pub fn needs(&self) -> impl Iterator<Item = &str> {
        self.header.needs.iter().flatten().map(String::as_str)
    }

    /// The program, without the header.
    pub(super) fn source(&self) -> &str {
        Header::read(&self.text).ok().flatten().map_or(&self.text, |(_, source)| source)
    }

    pub(super) fn expected(&self) -> &Expected {
        &self.header.expected
    }

    pub(super) fn numbers(&self) -> Numbers {
        self.header.setting.numbers.unwrap_or(self.language.numbers)
    }

    pub(crate) fn load(&self) -> Result<Arc<dyn Certify>, InputError> {
        self.load_in(&self.header.setting)
    }

    pub(super) fn load_in(&self, setting: &Setting) -> Result<Arc<dyn Certify>, InputError> {
        let program = self.language.load(&setting.input(&self.name, &self.text));
        program.and_then(|program| program.case()).map_err(|error| error.in_file(&self.name))
    }

    pub(super) fn json(&self) -> Result<Value, InputError> {
        let request = match self.expected().has("invalid") {
            true => json::fields! { "numbers": self.numbers().name(), "source": self.source() },
            false => self.load()?.fields(),
        };
        Ok(json::object! {
            "name": self.name(),
            "lang": self.language(),
            "about": self.about(),
            "tags": Value::from_iter(self.tags()),
            "needs": Value::from_iter(self.needs()),
            ..request,
            "expected": self.expected().json(),
        })
    }
}
