//! The tokens of WHILE: IMP's, with more keywords.

use crate::base::Lexicon;
use crate::imp::syntax;

#[rustfmt::skip]
pub(crate) const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "skip", "if", "then", "else", "while", "do", "end", "true", "false",
        "abort", "or", "par", "begin", "var", "proc", "is", "call",
    ],
    ..syntax::LEXICON
};
