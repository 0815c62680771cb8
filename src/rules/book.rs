//! What rule files declare: sorts, notations, rules, and directives for Coq.

use std::collections::HashMap;
use std::fmt;

use serde_json::Value;

use super::line::Line;
use crate::base::{InputError, json, quoted};

/// Rule files, each with its name. Later ones may use what earlier ones declare.
pub(crate) type RuleFiles<'a> = &'a [(&'a str, &'a str)];

#[derive(Default)]
pub(crate) struct RuleBook {
    pub(crate) sorts: Vec<SortDeclaration>,
    pub(crate) notations: Vec<Notation>,
    pub(crate) rules: Vec<RuleDeclaration>,
    pub(crate) directives: Directives,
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
    pub(super) pieces: Vec<Piece>,
    /// The metavariable in each hole.
    pub(crate) parameters: Vec<String>,
    /// For a condition, the statement that it abbreviates.
    pub(crate) meaning: Option<Phrase>,
    /// For a coinductive judgment, an error at its declaration, with no message yet.
    pub(crate) place: Option<InputError>,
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

pub(super) enum Piece {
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
    pub(crate) written_premises: Vec<String>,
    pub(crate) written_conclusion: String,
}

/// What rule files say besides their rules, for turning them into Coq.
#[derive(Default)]
pub(crate) struct Directives {
    /// Coq that comes before everything, and binders that everything may use.
    pub(crate) begins: Vec<String>,
    pub(crate) assumes: Vec<String>,
    /// The sorts and notations that are left out, with all that mentions them.
    pub(crate) omits: Vec<String>,
    /// The Coq of a sort, a constructor, a function or a condition, by name.
    pub(crate) meanings: HashMap<String, String>,
    /// The test for equality of a sort, by name.
    pub(crate) equalities: HashMap<String, String>,
    pub(crate) deterministic: Vec<Deterministic>,
    /// A coinductive judgment, and the inductive one whose runs it is about.
    pub(crate) divergences: Vec<(usize, usize)>,
    pub(crate) correctness: Vec<Correctness>,
}

/// A judgment whose last places are a function of the others.
pub(crate) struct Deterministic {
    pub(crate) judgment: usize,
    pub(crate) inputs: usize,
    /// An error with no message yet, at the directive.
    pub(crate) place: InputError,
}

/// What a translation promises of a run that terminates: the first premise is that run, and the last
/// conclusion is the target's.
pub(crate) struct Correctness {
    pub(crate) name: String,
    pub(crate) premises: Vec<Phrase>,
    pub(crate) conclusions: Vec<Phrase>,
    /// If the target is postfix, the function that joins its code, and where that is said.
    pub(crate) postfix: Option<(usize, InputError)>,
}

/// As a rule file has it.
impl fmt::Display for RuleDeclaration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.written_premises.iter().chain([&self.written_conclusion]);
        let width = lines.map(|line| line.chars().count()).max().unwrap_or(0);
        self.written_premises.iter().try_for_each(|premise| writeln!(f, "{premise}"))?;
        write!(f, "{} {}\n{}", "-".repeat(width), self.name, self.written_conclusion)
    }
}

impl Kind {
    pub(crate) fn is_judgment(self) -> bool {
        matches!(self, Kind::Judgment { .. })
    }
}

impl Phrase {
    /// The notation of a statement, which is never a bare metavariable.
    pub(crate) fn head(&self) -> usize {
        let Phrase::Apply(notation, _) = self else { unreachable!("a statement has a notation") };
        *notation
    }

    pub(crate) fn parts(&self) -> &[Phrase] {
        if let Phrase::Apply(_, parts) = self { parts } else { &[] }
    }

    pub(crate) fn substituted(&self, value: &impl Fn(&str) -> Option<Phrase>) -> Phrase {
        match self {
            Phrase::Metavariable(name) => value(name).unwrap_or_else(|| self.clone()),
            Phrase::Apply(notation, parts) => {
                Phrase::Apply(*notation, parts.iter().map(|part| part.substituted(value)).collect())
            }
        }
    }
}

impl Notation {
    /// The sort of each hole.
    pub(crate) fn sorts(&self) -> Vec<usize> {
        let sort = |piece: &Piece| if let Piece::Hole(sort) = piece { Some(*sort) } else { None };
        self.pieces.iter().filter_map(sort).collect()
    }

    /// Whether it is a condition that ends in `=` and a hole.
    pub(crate) fn has_result(&self) -> bool {
        self.kind == Kind::Condition
            && matches!(&self.pieces[..], [.., Piece::Token(sign), Piece::Hole(_)] if sign == "=")
    }

    pub(crate) fn is_coinductive(&self) -> bool {
        self.kind == Kind::Judgment { coinductive: true }
    }

    /// For a judgment, how it was declared.
    pub(crate) fn induction(&self) -> &'static str {
        if self.is_coinductive() { "coinductive" } else { "inductive" }
    }
}

impl RuleBook {
    pub(crate) fn rule(&self, judgment: &str, name: &str) -> Option<&RuleDeclaration> {
        let is_of_it = |rule: &RuleDeclaration| self.notations[rule.judgment].name == judgment;
        self.rules.iter().find(|rule| rule.name == name && is_of_it(rule))
    }

    /// Each judgment, with its rules.
    pub(crate) fn judgments(&self) -> impl Iterator<Item = (&Notation, Vec<&RuleDeclaration>)> {
        self.notations.iter().enumerate().filter_map(|(index, notation)| {
            let rules = self.rules.iter().filter(|rule| rule.judgment == index);
            notation.kind.is_judgment().then(|| (notation, rules.collect()))
        })
    }

    /// The premises of a rule that are not side conditions, as they are written.
    pub(crate) fn judgments_among_premises<'a>(
        &self,
        rule: &'a RuleDeclaration,
    ) -> impl Iterator<Item = &'a String> {
        let is_judgment = |premise: &Phrase| self.notations[premise.head()].kind != Kind::Condition;
        let premises = rule.premises.iter().zip(&rule.written_premises);
        premises.filter(move |(premise, _)| is_judgment(premise)).map(|(_, written)| written)
    }

    pub(super) fn sort_named(&self, name: &str, line: &Line<'_>) -> Result<usize, InputError> {
        let index = self.sorts.iter().position(|sort| sort.name == name);
        index.ok_or_else(|| line.error(format!("there is no sort {}", quoted(name))))
    }

    pub(crate) fn sort_of_metavariable(&self, word: &str) -> Option<usize> {
        let root = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        self.sorts.iter().position(|sort| sort.root == root)
    }

    pub(crate) fn has_notation(&self, name: &str) -> bool {
        self.notations.iter().any(|notation| notation.name == name)
    }

    /// Whether a sort or a notation has this name.
    pub(crate) fn declares(&self, name: &str) -> bool {
        self.has_notation(name) || self.sorts.iter().any(|sort| sort.name == name)
    }

    pub(crate) fn is_metavariable(&self, word: &str) -> bool {
        self.sort_of_metavariable(word).is_some()
    }

    pub(crate) fn to_json(&self) -> Value {
        let notation = |notation: &Notation| {
            let sort = |index: usize| Value::from(self.sorts[index].name.as_str());
            let (kind, result) = match notation.kind {
                Kind::Constructor(result) => ("constructor", Some(result)),
                Kind::Function(result) => ("function", Some(result)),
                Kind::Condition => ("condition", None),
                Kind::Judgment { .. } => (notation.induction(), None),
            };
            json::object! {
                "name": notation.name.as_str(),
                "kind": kind,
                "notation": notation.text.as_str(),
                "arguments": Value::from_iter(notation.sorts().into_iter().map(sort)),
                "sort": result.map(sort),
                "means": notation.meaning.as_ref().map(|phrase| self.tree(phrase)),
            }
        };
        let rule = |rule: &RuleDeclaration| {
            json::object! {
                "name": rule.name.as_str(),
                "judgment": self.notations[rule.judgment].name.as_str(),
                "premises": Value::from_iter(rule.premises.iter().map(|it| self.tree(it))),
                "conclusion": self.tree(&rule.conclusion),
            }
        };
        let sort = |sort: &SortDeclaration| {
            json::object! { "name": sort.name.as_str(), "metavariable": sort.root.as_str() }
        };
        json::object! {
            "sorts": Value::from_iter(self.sorts.iter().map(sort)),
            "notations": Value::from_iter(self.notations.iter().map(notation)),
            "rules": Value::from_iter(self.rules.iter().map(rule)),
        }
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
