//! Syntax trees, and their text and JSON forms.

mod notation;

pub(crate) use notation::LEXICON;
