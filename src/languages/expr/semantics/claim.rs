//! The judgments, gathered into one system.

use super::Evaluates;
use crate::expr::syntax::LEXICON;
use crate::kernel::claims;

claims! {
    /// A statement of the one judgment of expressions.
    pub enum Claim {
        /// An expression has a value.
        Evaluates(Evaluates),
    }
    language "expr", lexicon LEXICON, sorts {}
    rules ["expr.rules"]
}
