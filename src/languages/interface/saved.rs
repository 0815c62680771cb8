//! The fields that the cases of most languages have in a request or a saved failure.

use std::fmt::Display;

use serde_json::Value;

use super::Fields;
use crate::base::{InputError, Names, Numbers, ReadContext, Term, json};

/// The domain, and the program as text and as a tree.
pub(crate) fn program_fields(numbers: Numbers, text: &dyn Display, tree: &dyn Term) -> Fields {
    vec![
        ("numbers", numbers.to_string().into()),
        ("source", format!("{text:#}").into()),
        ("program", tree.to_json(&Names::default())),
    ]
}

/// The fields of a case that is being read back.
pub(crate) struct Saved<'a> {
    fields: &'a Value,
    pub(crate) numbers: Numbers,
    context: ReadContext,
}

impl<'a> Saved<'a> {
    /// In the domain that the fields name.
    pub(crate) fn open(fields: &'a Value) -> Result<Saved<'a>, InputError> {
        let numbers = json::field(fields, "numbers", |numbers| json::string(numbers)?.parse())?;
        Ok(Saved::over(numbers, fields))
    }

    /// For a language that has only one domain.
    pub(crate) fn over(numbers: Numbers, fields: &'a Value) -> Saved<'a> {
        Saved { fields, numbers, context: ReadContext::for_program(numbers) }
    }

    pub(crate) fn term<T: Term>(&mut self, field: &str) -> Result<T, InputError> {
        json::term(self.fields, field, &mut self.context)
    }
}
