//! A program with all that it needs in order to run.

use std::fmt;
use std::sync::Arc;

use super::{Expr, Nameless, to_indices};
use crate::base::{InputError, Numbers};

pub(super) const OPEN: &str = "the program has a free variable";

/// A closed program, with its number domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Arc<Expr>,
    /// The number domain.
    pub numbers: Numbers,
}

impl Case {
    /// The domain of programs that name none.
    pub(crate) const NUMBERS: Numbers = Numbers::Nat;

    /// The case that runs `program`.
    pub fn new(program: Arc<Expr>, numbers: Numbers) -> Case {
        Case { program, numbers }
    }

    /// The program with indices for its names.
    pub(crate) fn nameless(&self) -> Result<Arc<Expr<Nameless>>, InputError> {
        to_indices(&self.program).ok_or_else(|| InputError::new(OPEN))
    }
}

/// Writes the program, under a comment that gives its domain as a flag.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(* --numbers {} *)\n{:#}", self.numbers, self.program)
    }
}
