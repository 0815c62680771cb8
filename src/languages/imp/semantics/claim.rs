//! IMP's judgments, gathered so that one derivation can mix them.

use std::sync::Arc;

use super::machine::MachineConfig;
use super::{Config, Diverges, EvalA, EvalB, Exec};
use crate::base::State;
use crate::imp::syntax::{Code, Com, Command, LEXICON};
use crate::kernel::{Forever, MayDiverge, Recurrent, RecurrentSet, Step, Steps, claims};

claims! {
    /// A statement of any of IMP's judgments.
    pub enum Claim {
        /// An arithmetic expression has a value.
        EvalA(EvalA),
        /// A boolean expression has a value.
        EvalB(EvalB),
        /// A command terminates, by the big-step semantics.
        Exec(Exec),
        /// A command diverges, by the coinductive big-step semantics.
        Diverges(Diverges),
        /// One reduction.
        Reduction(Step<Config>),
        /// A finite sequence of reductions.
        Reductions(Steps<Config>),
        /// An infinite sequence of reductions.
        ReducesForever(Forever<Config>),
        /// A recurrent set of a command.
        Recurrent(Recurrent<Arc<Com>>),
        /// One transition of the machine.
        Transition(Step<MachineConfig>),
        /// A finite sequence of transitions.
        Transitions(Steps<MachineConfig>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<MachineConfig>),
        /// A recurrent set of machine code.
        RecurrentCode(Recurrent<Code>),
    }
    language "imp", lexicon LEXICON, sorts {
        Arc<Com> = Com::SORT,
        State = State::SORT,
        Code = Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "imp/syntax.rules", "imp/expressions.rules", "imp/big_step.rules",
        "imp/divergence.rules", "imp/small_step.rules", "imp/machine.rules",
    ]
}

impl MayDiverge for Config {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Diverges { command: self.command.clone(), from: self.state.clone() }.into()
    }

    fn diverges_if(&self, claim: &Claim) -> bool {
        *claim == self.divergence() || *claim == Forever { from: self.clone() }.into()
    }
}

impl MayDiverge for MachineConfig {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Forever { from: self.clone() }.into()
    }
}
