//! Which bodies have closers. A file closes all of its loops or none, and likewise its conditionals.

use rustc_hash::FxHashMap;

use super::layout::Place;
use super::spelling::Word;
use crate::base::{InputError, MAX_DEPTH, Token};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) closes_while: bool,
    pub(super) closes_if: bool,
}

impl Style {
    pub(super) fn closes_everything(self) -> bool {
        self.closes_while && self.closes_if
    }
}

/// The styles that the words leave possible: at least one, and the likeliest first.
pub(super) fn styles(words: &[Word<'_>]) -> Vec<Style> {
    let count = |text: &str| words.iter().filter(|word| word.is(text)).count();
    let (has_od, has_fi) = (count("od") > 0, count("fi") > 0);
    let ends = count("end").saturating_sub(count("begin"));
    if ends == 0 {
        return vec![Style { closes_while: has_od, closes_if: has_fi }];
    }
    let closers = ends + count("od") + count("fi");
    let mut styles = vec![Style { closes_while: true, closes_if: true }];
    if !has_fi && closers <= count("while") {
        styles.push(Style { closes_while: true, closes_if: false });
    }
    if !has_od && closers <= count("if") {
        styles.push(Style { closes_while: false, closes_if: true });
    }
    styles
}

pub(super) fn require_agreement(one: &[Token<'_>], other: &[Token<'_>]) -> Result<(), InputError> {
    match one.iter().zip(other).find(|(one, other)| one.text != other.text) {
        None => Ok(()),
        Some((one, other)) => Err(InputError::new(
            "this has two readings, as `end` may close the loops or the conditionals; give each `while` and each `if` its `end`",
        )
        .at(one.start.min(other.start))),
    }
}

/// For conditionals without closers, the position of each one's `else`, by that of its `if`.
/// An `else` goes with the nearest `if` that has none, unless it is written under an earlier one.
pub(super) fn else_of_each_if(words: &[Word<'_>], style: Style) -> FxHashMap<usize, usize> {
    let mut pairs = FxHashMap::default();
    // The `if`s that may yet get an `else`, and the brackets that hide them.
    let mut open: Vec<usize> = Vec::new();
    for (position, word) in words.iter().enumerate().filter(|(_, word)| !word.is_name()) {
        match word.token.text {
            "if" | "(" | "{" | "begin" => open.push(position),
            "do" if style.closes_while => open.push(position),
            ")" | "}" | "end" | "od" => {
                while open
                    .pop()
                    .is_some_and(|opener| words[opener].is("if") || words[opener].is("elif"))
                {
                }
            }
            "else" | "elif" => {
                let openers = open.iter().rev().take(MAX_DEPTH).map(|opener| &words[*opener]);
                let candidates = openers.take_while(|opener| opener.is_any(&["if", "elif"]));
                if let Some(passed) = ifs_passed(word.place, candidates.map(|opener| opener.place))
                {
                    open.truncate(open.len() - passed);
                    pairs.extend(open.pop().map(|opener| (opener, position)));
                }
                open.extend(word.is("elif").then_some(position));
            }
            _ => {}
        }
    }
    pairs
}

/// How many of these `if`s, nearest first, an `else` passes over. `None` if there are none.
fn ifs_passed(otherwise: Place, ifs: impl Iterator<Item = Place> + Clone) -> Option<usize> {
    ifs.clone().next()?;
    let mut reached =
        ifs.enumerate().skip_while(|(_, place)| otherwise.starts_line_left_of(*place));
    let nearest = reached.next().filter(|(_, place)| otherwise.is_level_with(*place));
    Some(nearest.map_or(0, |(passed, nearest)| {
        let mut on_its_line = reached.take_while(|(_, place)| place.shares_line_with(nearest));
        on_its_line
            .find(|(_, place)| otherwise.starts_line_under(*place))
            .map_or(passed, |(more, _)| more)
    }))
}
