//! The result of compiling, as text and as JSON.

use std::fmt::Display;

use super::Fields;
use crate::base::{Names, Term, json};

pub(crate) struct Compilation {
    /// The code, or the program if the target is a source language.
    text: String,
    /// Made only for JSON, as they take several times the time and memory of all the rest.
    fields: Box<dyn FnOnce(String) -> Fields>,
    pub(crate) notes: Vec<String>,
}

impl Compilation {
    pub(crate) fn new(code: Option<String>, program: impl Term + Display + 'static) -> Compilation {
        let is_code = code.is_some();
        let text = code.unwrap_or_else(|| format!("{program:#}"));
        let fields = move |text: String| {
            let (code, source) =
                if is_code { (Some(text), format!("{program:#}")) } else { (None, text) };
            let tree = program.to_json(&Names::default());
            json::fields! { "code": code, "program": tree, "source": source }
        };
        Compilation { text, fields: Box::new(fields), notes: Vec::new() }
    }

    /// With more fields for its JSON.
    pub(crate) fn analysed(self, analyses: impl FnOnce() -> Fields + 'static) -> Compilation {
        let fields = move |text| json::fields! { ..(self.fields)(text), ..analyses() };
        Compilation { fields: Box::new(fields), ..self }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn fields(self) -> Fields {
        (self.fields)(self.text)
    }
}
