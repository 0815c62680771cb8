//! What can be known of an implication, and of a triple.

use std::fmt::{self, Display, Formatter};

use crate::base::State;

/// What is known of an implication.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// It has a certificate that the kernel has checked.
    Proved,
    /// This solver says that it is valid.
    ProvedBy(Solver),
    /// Evaluation shows that in this state the hypothesis holds and the conclusion does not.
    Refuted(State),
    /// Neither, for this reason.
    Unknown(String),
}

/// What became of an annotated triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The derivation follows the rules, and each of its implications is proved.
    Proved,
    /// There is no proof with these invariants.
    /// [`Report::witness`](crate::hoare::Report::witness) may show that there is none at all.
    Refuted,
    /// Neither could be shown.
    Unknown,
}

impl Answer {
    pub(crate) fn verdict(&self) -> Verdict {
        match self {
            Answer::Proved | Answer::ProvedBy(_) => Verdict::Proved,
            Answer::Refuted(_) => Verdict::Refuted,
            Answer::Unknown(_) => Verdict::Unknown,
        }
    }
}

/// An SMT solver, which is run by its name from `PATH`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// `z3`
    Z3,
    /// `cvc5`
    Cvc5,
}

impl Display for Solver {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(["z3", "cvc5"][*self as usize])
    }
}
