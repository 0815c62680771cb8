//! Rule files: the notation of `spec/rules`, read into sorted terms.
//!
//! A file declares its own syntax, so a rule looks as it does on a blackboard.
//! `docs/rules.md` describes the notation.

mod declarations;
mod phrases;
#[cfg(test)]
mod tests;

use serde_json::Value;

use crate::base::{InputError, json};

/// Rule files, each with its name. Later ones may use what earlier ones declare.
pub(crate) type RuleFiles<'a> = &'a [(&'a str, &'a str)];

#[derive(Default)]
pub(crate) struct RuleBook {
    pub(crate) sorts: Vec<SortDeclaration>,
    pub(crate) notations: Vec<Notation>,
    pub(crate) rules: Vec<RuleDeclaration>,
}

pub(crate) struct SortDeclaration {
    pub(crate) name: String,
    /// Its metavariables are this, with digits or primes after it.
    pub(crate) root: String,
}

/// A way to write a term or a statement.
pub(crate) struct Notation {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    /// As it was declared.
    pub(crate) text: String,
    pieces: Vec<Piece>,
    /// For a condition, the statement that it abbreviates.
    pub(crate) meaning: Option<Phrase>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Of the sort at this index.
    Constructor(usize),
    /// With a result of the sort at this index.
    Function(usize),
    Condition,
    Judgment {
        coinductive: bool,
    },
}

enum Piece {
    Token(String),
    /// A term of the sort at this index.
    Hole(usize),
}

/// A term or a statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Phrase {
    Metavariable(String),
    /// The notation at this index, with its holes filled.
    Apply(usize, Vec<Phrase>),
}

pub(crate) struct RuleDeclaration {
    pub(crate) name: String,
    /// The index of the judgment that it concludes.
    pub(crate) judgment: usize,
    /// Judgments and side conditions.
    pub(crate) premises: Vec<Phrase>,
    pub(crate) conclusion: Phrase,
}

impl RuleBook {
    pub(crate) fn read(files: RuleFiles<'_>) -> Result<RuleBook, InputError> {
        let mut book = RuleBook::default();
        for (name, text) in files {
            book.add_file(text).map_err(|error| error.in_text(text).in_file(*name))?;
        }
        Ok(book)
    }

    pub(crate) fn to_json(&self) -> Value {
        let notation = |notation: &Notation| {
            let sort = |index: usize| Value::from(self.sorts[index].name.as_str());
            let (kind, result) = match notation.kind {
                Kind::Constructor(result) => ("constructor", Some(result)),
                Kind::Function(result) => ("function", Some(result)),
                Kind::Condition => ("condition", None),
                Kind::Judgment { coinductive } => {
                    (if coinductive { "coinductive" } else { "inductive" }, None)
                }
            };
            let holes = notation.pieces.iter().filter_map(|piece| match piece {
                Piece::Hole(index) => Some(sort(*index)),
                Piece::Token(_) => None,
            });
            let fields = [
                ("name", notation.name.as_str().into()),
                ("kind", kind.into()),
                ("notation", notation.text.as_str().into()),
                ("arguments", holes.collect()),
            ];
            let meaning = notation.meaning.as_ref().map(|phrase| ("means", self.tree(phrase)));
            json::object(
                fields.into_iter().chain(result.map(|index| ("sort", sort(index)))).chain(meaning),
            )
        };
        let rule = |rule: &RuleDeclaration| {
            json::object([
                ("name", rule.name.as_str().into()),
                ("judgment", self.notations[rule.judgment].name.as_str().into()),
                ("premises", rule.premises.iter().map(|premise| self.tree(premise)).collect()),
                ("conclusion", self.tree(&rule.conclusion)),
            ])
        };
        let sort = |sort: &SortDeclaration| {
            json::object([
                ("name", sort.name.as_str().into()),
                ("metavariable", sort.root.as_str().into()),
            ])
        };
        json::object([
            ("sorts", self.sorts.iter().map(sort).collect()),
            ("notations", self.notations.iter().map(notation).collect()),
            ("rules", self.rules.iter().map(rule).collect()),
        ])
    }

    fn tree(&self, phrase: &Phrase) -> Value {
        match phrase {
            Phrase::Metavariable(name) => name.as_str().into(),
            Phrase::Apply(notation, parts) => json::tree(
                &self.notations[*notation].name,
                parts.iter().map(|part| self.tree(part)),
            ),
        }
    }
}
