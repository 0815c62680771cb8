//! `[precedence]`: where an operand needs parentheses, and where it needs none.

use std::collections::BTreeMap;

use super::document::{Table, hint};
use super::form::{Family, Form, Holes};
use super::template::{Piece, Template};
use crate::base::{InputError, Nameable, named, quoted};

/// The stated levels are between these, counted from 1.
const LOOSEST: usize = 0;
const ATOM: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    Left,
    Right,
    Neither,
    /// To the right, and bare as the last operand of any operator: `1 + if a then b else c`.
    Open,
}
named!(Grouping { Left = "left", Right = "right", Neither = "none", Open = "open" });

pub(super) struct Precedence {
    levels: BTreeMap<Form, (usize, Grouping)>,
    parens: Template,
}

/// An expression, a test or a type as it is written.
#[derive(Clone)]
pub(super) struct Phrase {
    pub(super) text: String,
    level: usize,
    /// Whether its form is at an `open` level.
    is_open: bool,
    /// Whether it would swallow an operator that came after it.
    ends_open: bool,
}

impl Phrase {
    /// Text that never needs parentheses.
    pub(super) fn atom(text: String) -> Phrase {
        Phrase { text, level: ATOM, is_open: false, ends_open: false }
    }
}

impl Precedence {
    pub(super) fn read(table: Table<'_>, family: Family) -> Result<Precedence, InputError> {
        let table = table.only(&["levels", "parens"])?;
        let source = table.text("parens")?.unwrap_or("({0})");
        let parens = Template::parse(source, Holes { names: &["0"], required: 1 });
        let parens = parens.map_err(|why| match table.get("parens") {
            Some(entry) => entry.error(&why),
            None => table.error(&why),
        })?;
        let mut forms = Form::VALUES.to_vec();
        forms.retain(|form| form.is_phrase(family) && form.holes(family).is_some());
        let names = Vec::from_iter(forms.iter().map(|form| form.name()));
        let mut levels = BTreeMap::new();
        for (position, entry) in table.list("levels")?.into_iter().enumerate() {
            let mut words = entry.text()?.split_whitespace();
            let grouping = Grouping::parse("a level starts with", words.next().unwrap_or_default());
            let grouping = grouping.map_err(|error| entry.placing(error))?;
            for word in words {
                let Some(form) = forms.iter().find(|form| form.name() == word) else {
                    let (word, hint) = (quoted(word), hint(word, &names));
                    return Err(entry.error(&format!("has {word}, which is no operator; {hint}")));
                };
                if levels.insert(*form, (position + 1, grouping)).is_some() {
                    return Err(entry.error(&format!("has `{form}` twice")));
                }
            }
        }
        Ok(Precedence { levels, parens })
    }

    /// Fills a template, with parentheses around just the parts that would be misread without.
    pub(super) fn fill(&self, form: Form, template: &Template, parts: &[&Phrase]) -> Phrase {
        let stated = self.levels.get(&form).copied();
        let is_open = matches!(stated, Some((_, Grouping::Open)));
        let (pieces, mut ends_open) = (template.pieces(), is_open);
        let mut texts = vec![None; parts.len()];
        for (position, piece) in pieces.iter().enumerate() {
            let Piece::Hole { index, .. } = *piece else { continue };
            let Some(part) = parts.get(index) else { continue };
            let (is_first, is_last) = (position == 0, position + 1 == pieces.len());
            let is_enclosed = !is_first
                && !is_last
                && (form.reaches_right() || is_bracketed(&pieces[position - 1..=position + 1]));
            let needed = match stated {
                Some((level, Grouping::Left)) if is_first => level,
                Some((level, Grouping::Right | Grouping::Open)) if is_last => level,
                Some((level, _)) => level + 1,
                None if is_last && form.reaches_right() => LOOSEST,
                None => ATOM,
            };
            let is_bare = match is_last {
                true => part.level >= needed || (part.is_open && form != Form::App),
                false => is_enclosed || (part.level >= needed && !part.ends_open),
            };
            if !is_bare {
                texts[index] = Some(self.parens.fill(&[&part.text]));
            }
            ends_open |= is_bare && is_last && part.ends_open;
        }
        let texts =
            texts.iter().zip(parts).map(|(text, part)| &**text.as_ref().unwrap_or(&part.text));
        let level = match stated {
            Some((level, _)) => level,
            None if is_one_word(form, pieces) => ATOM,
            None => LOOSEST,
        };
        Phrase { text: template.fill(&texts.collect::<Vec<_>>()), level, is_open, ends_open }
    }
}

/// Whether the hole in the middle is set off as those of `f({0}, {1})` are.
fn is_bracketed(pieces: &[Piece]) -> bool {
    matches!(pieces, [Piece::Text(before), _, Piece::Text(after)]
        if before.trim_end().ends_with(['(', '[', '{', ','])
            && after.trim_start().starts_with([')', ']', '}', ',']))
}

/// Whether a template has no operator, space or operand outside its brackets.
fn is_one_word(form: Form, pieces: &[Piece]) -> bool {
    let mut depth = 0usize;
    pieces.iter().all(|piece| match piece {
        Piece::Hole { .. } => depth > 0 || matches!(form, Form::Var | Form::Num),
        Piece::Text(text) => text.chars().all(|c| {
            depth += usize::from("([{".contains(c));
            let is_inside = depth > 0;
            depth = depth.saturating_sub(usize::from(")]}".contains(c)));
            is_inside || c.is_alphanumeric() || "_.$".contains(c)
        }),
    })
}
