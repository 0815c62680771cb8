//! Rule files: the notation of `spec/rules`, read into sorted terms.
//!
//! A file declares its own syntax, so a rule looks as it does on a blackboard.
//! `docs/rules.md` describes the notation.

mod book;
mod declarations;
mod directives;
mod line;
mod phrases;
#[cfg(test)]
mod tests;

pub(crate) use book::{
    Correctness, Deterministic, Kind, Notation, Phrase, RuleBook, RuleDeclaration, RuleFiles,
};
