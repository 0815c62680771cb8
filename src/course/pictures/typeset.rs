//! From the ASCII of a statement to the pieces of a blackboard: text, symbols and names with subscripts.

use crate::base::{Lexicon, TokenKind};

const LEXICON: Lexicon = Lexicon {
    symbols: &["||-", "<=>", ":=", "<=", ">=", "<>", "&&", "||", "->", "~>", "=>"],
    keywords: &[],
    line_comments: &[],
    block_comments: &[],
};

/// Each symbol in ASCII, in Unicode and in LaTeX. `verify` reads the second too.
const SYMBOLS: [(&str, &str, &str); 14] = [
    ("==>", "⇓", r"\Downarrow"),
    ("-->", "⟶", r"\longrightarrow"),
    ("-->*", "⟶*", r"\longrightarrow^{*}"),
    ("forever", "∞", r"\infty"),
    ("|-", "⊢", r"\vdash"),
    ("||-", "⊩", r"\Vdash"),
    ("~>", "⇝", r"\rightsquigarrow"),
    ("->", "→", r"\to"),
    ("<=", "≤", r"\le"),
    (">=", "≥", r"\ge"),
    ("<>", "≠", r"\ne"),
    ("&&", "∧", r"\land"),
    ("||", "∨", r"\lor"),
    ("~", "¬", r"\lnot"),
];

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    Symbol {
        unicode: &'static str,
        latex: &'static str,
    },
    /// An abbreviation or a metavariable, as it is written: `$c1` or `s1'`.
    Name(&'a str),
}

/// `is_metavariable` says which words are names.
pub(super) fn pieces<'a>(text: &'a str, is_metavariable: &dyn Fn(&str) -> bool) -> Vec<Piece<'a>> {
    let (mut pieces, mut done, mut previous) = (Vec::new(), 0, "");
    for token in LEXICON.tokens(text, 0) {
        // `forever` may also be a variable.
        let is_symbol = |ascii| {
            token.text == ascii
                && (token.kind == TokenKind::Symbol || ["==>", "-->"].contains(&previous))
        };
        let piece = match SYMBOLS.iter().find(|(ascii, ..)| is_symbol(*ascii)) {
            Some((_, unicode, latex)) => Some(Piece::Symbol { unicode, latex }),
            None => (token.kind == TokenKind::Abbreviation || is_metavariable(token.text))
                .then_some(Piece::Name(token.text)),
        };
        if let Some(piece) = piece {
            pieces.extend([Piece::Text(&text[done..token.start]), piece]);
            done = token.end();
        }
        previous = token.text;
    }
    pieces.push(Piece::Text(&text[done..]));
    pieces.retain(|piece| !matches!(piece, Piece::Text("")));
    pieces
}

/// The letters of a name, its subscript and its primes.
pub(super) fn split_name(name: &str) -> (&str, &str, &str) {
    let name = name.trim_start_matches('$');
    let (unprimed, primes) = name.split_at(name.trim_end_matches('\'').len());
    let (letters, digits) =
        unprimed.split_at(unprimed.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    (letters, digits, primes)
}

/// Lines of at most `width` characters, broken at spaces where there are any.
pub(super) fn wrapped(mut text: &str, width: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some((limit, _)) = text.char_indices().nth(width) {
        let (line, rest) =
            text.split_at(text[..limit].rfind(' ').filter(|gap| *gap > limit / 2).unwrap_or(limit));
        lines.push(line);
        text = rest.trim_start_matches(' ');
    }
    lines.push(text);
    lines
}
