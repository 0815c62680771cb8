//! An expression with all that it needs in order to run.

use std::fmt;

use super::{Expr, Sign};
use crate::base::{List, Num};

/// An expression over the integers, with an environment and a stack to run its code on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The expression.
    pub expression: Expr<Num, Sign>,
    /// The values of variables 0, 1, 2, …; the others are 0.
    pub env: List<Num>,
    /// The stack.
    pub stack: List<Num>,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} in {}, on the stack {}", self.expression, self.env, self.stack)
    }
}
