//! Assertions and triples.

use std::sync::Arc;

use crate::base::notation;
use crate::imp::syntax::{Bexp, Com};

/// `{{ pre }} command {{ post }}`: if a run starts where `pre` holds, and ends, then `post` holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Triple {
    /// The precondition.
    pub pre: Assertion,
    /// What is run.
    pub command: Arc<Com>,
    /// The postcondition.
    pub post: Assertion,
}
notation!(Triple { "{{ " pre " }} " command " {{ " post } " }}");

/// A boolean expression, as a set of states: those in which it evaluates to true.
/// So it does not hold where it divides by zero, and neither does its negation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assertion(pub(crate) Arc<Bexp>);

impl From<Bexp> for Assertion {
    fn from(expression: Bexp) -> Assertion {
        Assertion(Arc::new(expression))
    }
}

impl Assertion {
    /// The expression, with `||`, `->` and the other derived operators expanded.
    pub fn expression(&self) -> &Bexp {
        &self.0
    }

    /// `self && test`
    pub(crate) fn and(&self, test: Bexp) -> Assertion {
        Bexp::And(self.0.clone(), Arc::new(test)).into()
    }
}

/// `hypothesis -> conclusion`, as the parser expands it.
pub(crate) fn implies(hypothesis: Bexp, conclusion: Bexp) -> Bexp {
    hypothesis.and(conclusion.negated()).negated()
}
