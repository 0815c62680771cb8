//! The choice of an engine.

use std::sync::Arc;

use super::interpreter::BigStep;
use super::machine::Machine;
use super::small_step::SmallStep;
use crate::base::{Budget, Numbers, Outcome, State, named};
use crate::imp::{Case, Claim, Com, Config, MachineConfig, compile};
use crate::kernel::{Checked, Interpreter, Run, Underivable};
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
        match self {
            Engine::BigStep => BigStep::run(&source(program, state), numbers, budget),
            Engine::SmallStep => SmallStep::run(&source(program, state), numbers, budget),
            Engine::Stack => Machine::run(&compiled(program, state), numbers, budget),
        }
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(self, case: &Case, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        let (program, state, numbers) = (&case.program, &case.state, case.numbers);
        match self {
            Engine::BigStep => BigStep::derive(&source(program, state), numbers, budget),
            Engine::SmallStep => SmallStep::derive(&source(program, state), numbers, budget),
            Engine::Stack => Machine::derive(&compiled(program, state), numbers, budget),
        }
    }
}

fn source(program: &Arc<Com>, state: &State) -> Config {
    Config { command: program.clone(), state: state.clone() }
}

fn compiled(program: &Com, state: &State) -> MachineConfig {
    MachineConfig::initial(&compile(program), state)
}

named!(Engine { BigStep = "big-step", SmallStep = "small-step", Stack = "stack" });
