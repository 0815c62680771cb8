//! A program with all that it needs in order to run.

use std::fmt;

use super::Program;

/// A program, which needs nothing else in order to run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Program,
}

impl Case {
    /// The case of a program.
    pub fn new(program: Program) -> Case {
        Case { program }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.program.phrase())
    }
}
