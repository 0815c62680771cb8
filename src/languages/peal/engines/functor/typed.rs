//! Typing derivations, which are what has a meaning.

use std::rc::Rc;

use super::domains::Meaning;
use super::functors::Environment;
use super::shapes::Shape;
use crate::kernel::{Node, NodeId, Rule};
use crate::peal::{Claim, Form, Program, Typing, TypingRule};

/// The semantic equations. They are a parameter so that tests can plant a wrong one.
pub(crate) type Equations = fn(&Typed, &Shape, &Environment) -> Meaning;

/// A node of a program's typing derivation: `π ⊢ p : θ`, or under a subsumption `θ ≤ θ'`.
#[derive(Clone)]
pub(crate) struct Typed {
    semantics: Rc<Semantics>,
    node: NodeId,
}

struct Semantics {
    program: Program,
    equations: Equations,
    approximation: u64,
}

impl Typed {
    /// A whole program, in which each fixed point is the nth element of its chain.
    pub(crate) fn new(program: &Program, equations: Equations, n: u64) -> Typed {
        let semantics = Semantics { program: program.clone(), equations, approximation: n };
        Typed { semantics: Rc::new(semantics), node: program.typing().root() }
    }

    /// Another node of the same derivation.
    pub(crate) fn at(&self, node: NodeId) -> Typed {
        Typed { semantics: self.semantics.clone(), node }
    }

    pub(super) fn node(&self) -> Node<'_, Claim> {
        self.semantics.program.typing().node(self.node)
    }

    pub(crate) fn part(&self, position: usize) -> Typed {
        self.at(self.node().premises[position])
    }

    pub(crate) fn typing(&self) -> &Typing {
        self.node().conclusion.typing()
    }

    pub(crate) fn form(&self) -> &Form {
        self.typing().phrase.form()
    }

    pub(crate) fn is_subsumption(&self) -> bool {
        self.node().rule == TypingRule::T_Sub.name()
    }

    /// `⟦p⟧ S η`
    pub(crate) fn meaning(&self, shape: &Shape, env: &Environment) -> Meaning {
        let (phrase, shape, env) = (self.clone(), shape.clone(), env.clone());
        Meaning::delayed(move |_| Ok((phrase.semantics.equations)(&phrase, &shape, &env)))
    }

    /// `fix F`
    pub(super) fn fix(&self, functional: impl Fn(Meaning) -> Meaning + 'static) -> Meaning {
        Meaning::approximation(Rc::new(functional), self.semantics.approximation)
    }
}
