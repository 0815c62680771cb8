//! The tokens of Mini-ML and of SECD code.

use crate::base::Lexicon;

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &["->", "<=", ">=", "<>", "||-", "~>", "λ", "μ"],
    keywords: &["let", "rec", "in", "fun", "mu", "if", "then", "else", "true", "false"],
    line_comments: &["//"],
    block_comments: &[("(*", "*)")],
};
