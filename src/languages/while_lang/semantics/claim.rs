//! WHILE's judgments, gathered so that one derivation can mix them.

use std::sync::Arc;

use super::environment::Binding;
use super::{Config, Declares, Diverges, Environment, Natural, Resolved, am};
use crate::base::{List, State};
use crate::imp::syntax::Command;
use crate::kernel::{Forever, MayDiverge, Recurrent, RecurrentSet, Step, Steps, claims};
use crate::while_lang::syntax::am::{Code, Instr};
use crate::while_lang::syntax::{Declaration, LEXICON, Stm};

claims! {
    /// A statement of any of WHILE's judgments.
    pub enum Claim {
        /// A statement with no blocks can terminate, by the natural semantics.
        Natural(Natural<false>),
        /// A statement with no blocks can diverge.
        Diverges(Diverges<false>),
        /// A statement can terminate in an environment.
        Scoped(Natural<true>),
        /// A statement can diverge in an environment.
        ScopedDiverges(Diverges<true>),
        /// A block's variables are declared.
        Declares(Declares),
        /// One step of the structural semantics.
        Step(Step<Config>),
        /// A finite derivation sequence.
        Steps(Steps<Config>),
        /// An infinite derivation sequence.
        StepsForever(Forever<Config>),
        /// A recurrent set of a statement.
        Recurrent(Recurrent<Resolved>),
        /// One transition of AM.
        Transition(Step<am::Config>),
        /// A finite sequence of transitions.
        Transitions(Steps<am::Config>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<am::Config>),
        /// A recurrent set of AM code.
        RecurrentCode(Recurrent<Code>),
    }
    language "while", lexicon LEXICON, sorts {
        Arc<Stm> = Stm::SORT,
        State = State::SORT,
        List<Declaration> = Declaration::SORT,
        List<Binding> = Environment::SORT,
        List<Instr> = Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "while/syntax.rules", "while/natural.rules", "while/structural.rules",
        "while/blocks.rules", "while/am.rules",
    ]
}

impl MayDiverge for Config {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Forever { from: self.clone() }.into()
    }
}

impl MayDiverge for am::Config {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Forever { from: self.clone() }.into()
    }
}
