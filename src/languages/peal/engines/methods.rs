//! The public way to run a program or code, and to derive its run.

use super::results::Results;
use super::search::{derive, run};
use crate::base::{Budget, Outcome};
use crate::kernel::{Checked, Underivable};
use crate::peal::il::Code;
use crate::peal::{Claim, Program};

impl Program {
    /// Runs it by the direct semantics, for the last value of each variable on its spine.
    pub fn run(&self, budget: Budget) -> Outcome<Results> {
        let outcome = run(self, budget).outcome;
        outcome.map(|values| Results::new(&self.phrase().result_variables(), values))
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(&self, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        derive(self, budget)
    }
}

impl Code {
    /// Runs it from an empty stack.
    pub fn run(&self, budget: Budget) -> Outcome<Results> {
        run(self, budget).outcome.map(|values| Results::new(self.result_variables(), values))
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(&self, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        derive(self, budget)
    }
}
