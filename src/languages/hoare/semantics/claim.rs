//! The one judgment of Hoare logic, as a system whose derivations can be stored.

use std::sync::Arc;

use crate::hoare::syntax::{Assertion, LEXICON, Triple};
use crate::imp::syntax::{Com, Command};
use crate::kernel::claims;

claims! {
    /// A statement of Hoare logic.
    pub enum Claim {
        /// A command is partially correct.
        Triple(Triple),
    }
    language "hoare", lexicon LEXICON, sorts { Arc<Com> = Com::SORT, Assertion = Assertion::SORT }
    rules ["base.rules", "imp/syntax.rules", "hoare.rules"]
}
