//! Reading a statement by the notations that its file declares.
//!
//! Notations have no precedence. Every reading of every stretch of tokens is found, and
//! a statement must have exactly one; parentheses group a term of any sort.

use std::collections::HashMap;
use std::ops::Range;

use super::book::{Kind, Phrase, Piece, RuleBook};
use crate::base::{InputError, Token};

/// Reading is cubic in the length of a statement.
const MAX_TOKENS: usize = 200;

impl RuleBook {
    pub(super) fn statement(&self, tokens: &[Token<'_>]) -> Result<Phrase, InputError> {
        let error = |message| match tokens.first() {
            Some(first) => InputError::new(message).at(first.start),
            None => InputError::new(message),
        };
        if tokens.len() > MAX_TOKENS {
            return Err(error("this statement is too long"));
        }
        let mut chart = Chart { book: self, tokens, readings: HashMap::new() };
        let is_statement = |kind| matches!(kind, Kind::Condition | Kind::Judgment { .. });
        let mut readings = chart.by_notation(&is_statement, 0..tokens.len()).into_iter();
        match (readings.next(), readings.next()) {
            (Some(only), None) => Ok(only),
            (None, _) => Err(error("this fits no judgment or condition that has been declared")),
            _ => Err(error("this has two readings; parentheses can choose one")),
        }
    }
}

struct Chart<'a> {
    book: &'a RuleBook,
    tokens: &'a [Token<'a>],
    /// For a sort and a stretch, up to two readings: enough to know that it is ambiguous.
    readings: HashMap<(usize, usize, usize), Vec<Phrase>>,
}

impl Chart<'_> {
    fn term(&mut self, sort: usize, from: usize, to: usize) -> Vec<Phrase> {
        if let Some(known) = self.readings.get(&(sort, from, to)) {
            return known.clone();
        }
        // A sort may contain itself through others; that adds no reading.
        self.readings.insert((sort, from, to), Vec::new());
        let gives_sort = |kind| kind == Kind::Constructor(sort) || kind == Kind::Function(sort);
        let mut found = self.by_notation(&gives_sort, from..to);
        match &self.tokens[from..to] {
            [word] if self.book.sort_of_metavariable(word.text) == Some(sort) => {
                found.push(Phrase::Metavariable(word.text.to_owned()));
            }
            [open, _, .., close] if (open.text, close.text) == ("(", ")") => {
                found.extend(self.term(sort, from + 1, to - 1));
            }
            _ => {}
        }
        // `(n)` is `n` whether the parentheses belong to the number or to the expression.
        found.dedup();
        found.truncate(2);
        self.readings.insert((sort, from, to), found.clone());
        found
    }

    fn by_notation(&mut self, wanted: &dyn Fn(Kind) -> bool, span: Range<usize>) -> Vec<Phrase> {
        let mut found = Vec::new();
        let notations = self.book.notations.iter().enumerate();
        for (index, notation) in notations.filter(|(_, notation)| wanted(notation.kind)) {
            let fillings = self.fill(&notation.pieces, span.start, span.end);
            found.extend(fillings.into_iter().map(|parts| Phrase::Apply(index, parts)));
        }
        found
    }

    /// Up to two ways to fill the holes of `pieces` so that they spell a stretch.
    fn fill(&mut self, pieces: &[Piece], from: usize, to: usize) -> Vec<Vec<Phrase>> {
        match pieces.split_first() {
            None if from == to => vec![Vec::new()],
            Some((Piece::Token(text), rest)) if from < to && self.tokens[from].text == text => {
                self.fill(rest, from + 1, to)
            }
            Some((Piece::Hole(sort), rest)) => {
                let mut ways = Vec::new();
                for middle in from + 1..=to.saturating_sub(rest.len()) {
                    let firsts = self.term(*sort, from, middle);
                    if firsts.is_empty() || ways.len() > 1 {
                        continue;
                    }
                    for others in self.fill(rest, middle, to) {
                        for first in &firsts {
                            ways.push([std::slice::from_ref(first), &others].concat());
                        }
                    }
                }
                ways.truncate(2);
                ways
            }
            _ => Vec::new(),
        }
    }
}
