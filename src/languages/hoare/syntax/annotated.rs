//! A triple as a user writes it: with an invariant on each loop, and with places in a text.

use rustc_hash::FxHashMap;

use super::{Assertion, Triple};
use crate::base::{Numbers, Var};
use crate::imp::syntax::Com;

/// A line and a column, both counted from 1.
pub(crate) type Position = (usize, usize);

/// A triple whose loops carry invariants. [`parse`](super::parse) makes one.
#[derive(Clone, Debug)]
pub struct Annotated {
    pub(crate) triple: Triple,
    pub(crate) numbers: Numbers,
    /// Of the precondition.
    pub(crate) position: Position,
    /// Every `while` of the command, by address.
    pub(crate) loops: FxHashMap<usize, Loop>,
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    /// `true`, if none is written.
    pub(crate) invariant: Assertion,
    pub(crate) is_annotated: bool,
    pub(crate) position: Position,
}

pub(crate) fn address(command: &Com) -> usize {
    std::ptr::from_ref(command).addr()
}

impl Annotated {
    /// What is claimed, without the invariants. Two texts make the same claim if their
    /// triples and their domains are equal.
    pub fn triple(&self) -> &Triple {
        &self.triple
    }

    /// The domain that it is read in.
    pub fn numbers(&self) -> Numbers {
        self.numbers
    }

    /// The annotation of a `while` of this triple.
    pub(crate) fn annotation(&self, command: &Com) -> &Loop {
        &self.loops[&address(command)]
    }

    pub(crate) fn assertions(&self) -> impl Iterator<Item = &Assertion> {
        let invariants = self.loops.values().map(|annotation| &annotation.invariant);
        invariants.chain([&self.triple.pre, &self.triple.post])
    }

    /// The variables of the command and of the assertions, in order of name.
    pub(crate) fn variables(&self) -> Vec<Var> {
        let mut variables = self.triple.command.variables();
        for assertion in self.assertions() {
            assertion.expression().for_each_variable(&mut |var| _ = variables.insert(var));
        }
        variables.into_iter().collect()
    }
}
