//! The tokens of IMP.

use crate::base::Lexicon;

pub(crate) const LEXICON: Lexicon = Lexicon {
    symbols: &[":=", "<=", ">=", "<>", "!=", "&&", "||"],
    keywords: &["skip", "if", "then", "else", "while", "do", "end", "true", "false"],
    line_comments: &["//"],
    block_comments: &[],
};
