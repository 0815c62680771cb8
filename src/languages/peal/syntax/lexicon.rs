//! The tokens of Peal and of its intermediate code.

use crate::base::Lexicon;

#[rustfmt::skip]
pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[":=", "<=>", "<=", ">=", "<>", "!=", "==", "=>", "&&", "||", "->", "/\\", "\\/", "λ"],
    keywords: &[
        "skip", "if", "then", "else", "while", "do", "loop", "escape", "newvar", "let", "letrec",
        "be", "in", "end", "fst", "snd", "true", "false", "div", "rem",
    ],
    line_comments: &["//"],
    block_comments: &[],
};

/// The most parts of a program or a listing. Each has a typing, or a context, which is large.
pub(crate) const MAX_SIZE: usize = 1_000_000;

/// The ASCII spelling of a symbol.
pub(crate) fn canonical(symbol: &str) -> &str {
    match symbol {
        "λ" => "\\",
        "≔" => ":=",
        "−" => "-",
        "×" | "·" | "∗" => "*",
        "÷" => "div",
        "≤" | "⩽" => "<=",
        "≥" | "⩾" => ">=",
        "≠" | "!=" => "<>",
        "==" => "=",
        "¬" | "∼" => "~",
        "∧" | "/\\" => "&&",
        "∨" | "\\/" => "||",
        "⇒" => "=>",
        "⇔" => "<=>",
        ascii => ascii,
    }
}
