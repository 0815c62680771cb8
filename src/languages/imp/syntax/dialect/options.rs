//! What the reader of dialects is told about a file.

use crate::base::{Bodies, Lexicon, Numbers};

/// What a text may hold besides IMP's commands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grammar {
    Imp,
    While,
    Triple,
}

/// How to read a file.
pub(crate) struct Dialect {
    pub(crate) grammar: Grammar,
    pub(crate) lexicon: &'static Lexicon,
    pub(crate) numbers: Numbers,
    pub(crate) bodies: Bodies,
}
