//! The choice of an engine.

use std::sync::Arc;

use super::interpreter::BigStep;
use super::machine::Machine;
use super::small_step::SmallStep;
use super::values::Values;
use crate::base::{Budget, Numbers, Outcome, State, named};
use crate::imp::{Case, Claim, Com, Config, Exec, MachineConfig, compile};
use crate::kernel::{Checked, Interpreter, MayDiverge, Run, Underivable};
use crate::search::InterpreterExt;

/// A way to run a program. All agree, but each counts its own kind of step as fuel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The big-step semantics. A step is a command executed.
    BigStep,
    /// The small-step semantics. A step is a reduction.
    SmallStep,
    /// The compiled code on the stack machine, which is fastest. A step is an instruction.
    Stack,
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Engine] = &[Engine::BigStep, Engine::SmallStep, Engine::Stack];

    /// Runs the case's program from its state. Every variable is in the result, live or not.
    pub fn run(self, case: &Case, budget: Budget) -> Outcome<State> {
        self.measure(&case.program, &case.state, case.numbers, budget).outcome
    }

    pub(crate) fn measure(
        self,
        program: &Arc<Com>,
        state: &State,
        numbers: Numbers,
        budget: Budget,
    ) -> Run<State> {
        let source = || Config { command: program.clone(), state: state.clone() };
        match self {
            Engine::BigStep => BigStep::run(&source(), numbers, budget),
            Engine::SmallStep => SmallStep::run(&source(), numbers, budget),
            Engine::Stack => Machine::run(&compiled(program, state), numbers, budget),
        }
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(self, case: &Case, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        let (program, state, numbers) = (&case.program, &case.state, case.numbers);
        match self {
            Engine::BigStep => BigStep::derive(&case.start(), numbers, budget),
            Engine::SmallStep => SmallStep::derive(&case.start(), numbers, budget),
            Engine::Stack => Machine::derive(&compiled(program, state), numbers, budget),
        }
    }
}

impl Case {
    /// The configuration that its run starts in.
    pub(crate) fn start(&self) -> Config {
        Config { command: self.program.clone(), state: self.state.clone() }
    }

    /// Its outcome, as the kernel vouches for it.
    pub(crate) fn certified_outcome(&self, budget: Budget) -> Result<Outcome<Values>, Underivable> {
        let start = self.start();
        BigStep::certified((&start, self.numbers), budget, start.divergence(), |claim| {
            let Claim::Exec(Exec { command, from, to }) = claim else { return None };
            (*command == self.program && *from == self.state)
                .then(|| Values::of(to, &self.variables()))
        })
    }
}

fn compiled(program: &Com, state: &State) -> MachineConfig {
    MachineConfig::initial(&compile(program), state)
}

named!(Engine { BigStep = "big-step", SmallStep = "small-step", Stack = "stack" });
