//! Running a program or code, deriving its run, and certifying its outcome.

use super::search::{derive, run};
use crate::base::{Budget, Numbers, Outcome};
use crate::kernel::{Builder, Checked, DEAD_END, MayDiverge, Underivable};
use crate::peal::il::Code;
use crate::peal::{Claim, Datum, Program, Results};

impl Program {
    /// Runs it by the direct semantics, for the last value of each variable on its spine.
    pub fn run(&self, budget: Budget) -> Outcome<Results> {
        run(self, budget).outcome.map(|values| self.results(values))
    }

    /// Builds and checks the derivation of the run, whether it terminates or diverges.
    pub fn derive(&self, budget: Budget) -> Result<Checked<Claim>, Underivable> {
        derive(self, budget)
    }

    /// Its outcome, as the kernel vouches for it.
    pub(crate) fn certified_outcome(
        &self,
        budget: Budget,
    ) -> Result<Outcome<Results>, Underivable> {
        let endless = self.divergence();
        match derive(self, budget) {
            Err(Underivable::Stuck(reason)) => {
                let mut nodes = Builder::new();
                let root = nodes.add_named(DEAD_END, endless, &[]);
                nodes.finish(root).check_stuck(Numbers::Int).map_err(Underivable::Rejected)?;
                Ok(Outcome::Stuck(reason))
            }
            proof => match proof?.conclusion() {
                Claim::Ends(ends) if ends.program == *self => {
                    let values: Vec<_> = ends.values.iter().cloned().collect();
                    Ok(Outcome::Terminates(self.results(&values)))
                }
                claim => Underivable::unless_it_is(&endless, claim, Outcome::Diverges),
            },
        }
    }

    /// The values that a run ends with, under the names of the spine's variables.
    pub(crate) fn results(&self, values: &[Datum]) -> Results {
        Results::new(&self.phrase().result_variables(), values)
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
