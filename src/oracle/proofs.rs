//! What a campaign needs of a prover, and what it counts. The prover itself knows the languages,
//! so it is in [`equivalence`](super::equivalence).

use std::any::Any;
use std::ops::AddAssign;

use crate::languages::interface::{AnyCase, SharedCase};

/// How many translations a campaign put to the prover, and how many of them it proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proofs {
    /// The translations that passed their tests.
    pub tried: u64,
    /// Those that are proved right from every state.
    pub proved: u64,
}

impl AddAssign for Proofs {
    fn add_assign(&mut self, more: Proofs) {
        self.tried += more.tried;
        self.proved += more.proved;
    }
}

/// The translation of a case that a check is about.
#[derive(Clone, Copy)]
pub(super) enum Translation<'a> {
    /// Our own, which the law of this name tests.
    OfLaw(&'a str),
    /// What an implementation answered.
    Given(&'a dyn Any),
}

pub(super) enum Attempt {
    Proved,
    /// The same program, in a state from which the prover saw the translation go wrong.
    Suspect(SharedCase),
    Unknown,
}

/// Gives `None` if the check is about no translation.
pub(super) type Prover = fn(&dyn AnyCase, Translation<'_>) -> Option<Attempt>;
