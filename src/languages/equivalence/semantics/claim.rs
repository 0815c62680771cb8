//! The judgments of equivalence, as a system whose derivations can be stored.

use std::sync::Arc;

use super::{Equivalent, Simulates};
use crate::imp::syntax::{Code, Com, Command, LEXICON};
use crate::kernel::claims;
use crate::kernel::simulation::Simulation;

claims! {
    /// A statement about two programs.
    pub enum Claim {
        /// They behave alike from every state.
        Equivalent(Equivalent),
        /// A relation between their configurations is a simulation.
        Simulates(Simulates),
    }
    language "equivalence", lexicon LEXICON, sorts {
        Arc<Com> = Com::SORT,
        Code = Code::SORT,
        Arc<Simulation> = Simulation::SORT,
    }
    rules ["base.rules", "equivalence.rules"]
}
