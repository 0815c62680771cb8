//! Lines written with mathematical symbols, respelled in ASCII.

use std::borrow::Cow;
use std::ops::Range;

use crate::base::{InputError, Lexicon, ReadContext, Reader};

/// Textbooks disagree on these two: each is a big step in one, and a small step in another.
const ARROW: [&str; 3] = ["-->", "==>", "->"];
const DOUBLE_ARROW: [&str; 3] = ["==>", "-->", "=>"];

fn ascii(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '⇓' | '⟹' => "==>",
        '⇑' => "==> forever ",
        '⟶' => "-->",
        '∞' => " forever ",
        '⊢' => "|-",
        '⊩' => "||-",
        '⇝' | '↝' => "~>",
        '⟨' | '〈' => "(",
        '⟩' | '〉' => ")",
        '∅' => "{}",
        '↦' => "=",
        '≔' => ":=",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "<>",
        '¬' => "~",
        '∧' => "&&",
        '∨' => "||",
        '×' | '·' => "*",
        '−' => "-",
        '∗' => "*",
        '′' => "'",
        _ => return None,
    })
}

/// One way to read part of a line.
pub(super) struct Spelling<'a> {
    pub(super) text: Cow<'a, str>,
    /// Where it starts in the file.
    start: usize,
    /// If it is not the file's own text, where each of its bytes comes from.
    origins: Vec<usize>,
}

/// Each way to read `part` of `file`, the likeliest first, with `before` put in front of it.
pub(super) fn spellings<'a>(
    file: &'a str,
    part: Range<usize>,
    before: &'a str,
) -> impl Iterator<Item = Spelling<'a>> {
    let (written, start) = (&file[part.clone()], part.start);
    let is_plain = written.is_ascii() && before.is_empty();
    let choices = |symbol| if !is_plain && written.contains(symbol) { ARROW.len() } else { 1 };
    let (singles, doubles) = (choices('→'), choices('⇒'));
    (0..singles * doubles).map(move |choice| {
        if is_plain {
            return Spelling { text: written.into(), start, origins: Vec::new() };
        }
        let (mut text, mut origins) = (before.to_owned(), vec![start; before.len()]);
        for (offset, symbol) in written.char_indices() {
            match symbol {
                '→' => text += ARROW[choice % singles],
                '⇒' => text += DOUBLE_ARROW[choice / singles],
                _ => text += ascii(symbol).unwrap_or(symbol.encode_utf8(&mut [0; 4])),
            }
            origins.resize(text.len(), start + offset);
        }
        origins.push(part.end);
        Spelling { text: text.into(), start, origins }
    })
}

impl Spelling<'_> {
    /// Reads it with `read`. An error has its offset in the file.
    pub(super) fn read<T>(
        &self,
        lexicon: &'static Lexicon,
        context: &mut ReadContext,
        read: impl FnOnce(&mut Reader<'_>) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        context.restart();
        let read = Reader::new(&self.text, 0..self.text.len(), lexicon, context).all(read);
        read.map_err(|error| {
            error.moved(|offset| self.origins.get(offset).copied().unwrap_or(self.start + offset))
        })
    }
}
