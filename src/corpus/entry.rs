//! One case of a corpus.

use serde_json::Value;

use super::expected::Expected;
use super::features::Survey;
use super::header::Header;
use crate::base::{InputError, Numbers, json, one_of};
use crate::languages::interface::{Frontend, Setting};
use crate::languages::{FileJob, Language};

/// A source file whose header says how to run it and what to expect.
#[derive(Clone, Debug)]
pub struct Entry {
    name: String,
    text: String,
    pub(super) language: Language,
    pub(super) header: Header,
}

impl Entry {
    /// Reads a case. The extension of `name` gives its language. Its features are worked out
    /// afresh, since an edit may have outdated those that it lists.
    pub fn parse(name: &str, text: &str) -> Result<Entry, InputError> {
        let mut entry = Entry::as_written(name, text)?;
        entry.header.needs = Some(entry.language.perform(Needs(&entry)));
        Ok(entry)
    }

    pub(super) fn as_written(name: &str, text: &str) -> Result<Entry, InputError> {
        let error = |message: &str| InputError::new(message).in_file(name);
        let extensions = one_of(Language::ALL.iter().map(|language| language.sources[0]));
        let language = Language::of_source(name)
            .ok_or_else(|| error(&format!("the extension of a case is {extensions}")))?;
        let header = Header::read(text).map_err(|error| error.in_file(name))?;
        let (header, _) = header.ok_or_else(|| {
            error(
                "a case starts with `// juicio case 1`; `juicio corpus add` makes one of a program",
            )
        })?;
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
        self.language.name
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

    pub(crate) fn numbers<L: Frontend>(&self) -> Numbers {
        self.header.setting.numbers.unwrap_or(L::NUMBERS)
    }

    pub(crate) fn load<L: Frontend>(&self) -> Result<L, InputError> {
        self.load_in(&self.header.setting)
    }

    pub(super) fn load_in<L: Frontend>(&self, setting: &Setting) -> Result<L, InputError> {
        let input = setting.input(&self.name, &self.text);
        let loaded = L::load(&input, setting.numbers.unwrap_or(L::NUMBERS), &mut Vec::new());
        loaded.and_then(L::source_case).map_err(|error| error.in_file(&self.name))
    }

    pub(super) fn json(&self) -> Result<Value, InputError> {
        let about = [
            ("name", self.name().into()),
            ("lang", self.language().into()),
            ("about", self.about().into()),
            ("tags", self.tags().collect()),
            ("needs", self.needs().collect()),
        ];
        let request = self.language.perform(Request(self))?;
        Ok(json::object(
            about.into_iter().chain(request).chain([("expected", self.expected().json())]),
        ))
    }
}

struct Needs<'a>(&'a Entry);

impl FileJob for Needs<'_> {
    type Output = Vec<String>;

    fn perform<L: Frontend>(self) -> Vec<String> {
        match self.0.load::<L>() {
            Ok(case) => Survey::of(&case).features(),
            Err(_) if self.0.expected().has("invalid") => vec!["invalid".to_owned()],
            Err(_) => Vec::new(),
        }
    }
}

/// The fields that a command is sent.
struct Request<'a>(&'a Entry);

impl FileJob for Request<'_> {
    type Output = Result<Vec<(&'static str, Value)>, InputError>;

    fn perform<L: Frontend>(self) -> Self::Output {
        let Request(entry) = self;
        if entry.expected().has("invalid") {
            return Ok(vec![
                ("numbers", entry.numbers::<L>().to_string().into()),
                ("source", entry.source().into()),
            ]);
        }
        Ok(entry.load::<L>()?.to_json())
    }
}
