//! What the laws and the roles share about one case: its run and its derivations.

use std::cell::OnceCell;

use crate::base::{Budget, Outcome};
use crate::kernel::{Checked, Interpreter, Run};
use crate::languages::interface::{Finding, Miss, Trial, translation_budget};
use crate::miniml::engines::{Evaluator, closed};
use crate::miniml::{Case, Claim, Engine, Named, Observed, Value};

#[derive(Default)]
pub(crate) struct Cache {
    reference: OnceCell<Run<Value<Named>>>,
    derivations: [OnceCell<Finding<Checked<Claim>>>; 4],
}

impl Trial<Case> {
    /// The run of the natural semantics.
    pub(crate) fn reference(&self) -> &Run<Value<Named>> {
        self.cache.reference.get_or_init(|| {
            Evaluator::run(&closed(&self.case.program), self.case.numbers, self.budget)
        })
    }

    /// The reference outcome, if the theorems cover it: it terminates or diverges.
    pub(crate) fn covered(&self) -> Finding<&Outcome<Value<Named>>> {
        match &self.reference().outcome {
            Outcome::Unknown(reason) => Err(Miss::Undecided(reason.clone())),
            Outcome::Stuck(_) => Err(Miss::Inapplicable),
            outcome => Ok(outcome),
        }
    }

    pub(crate) fn derivation(&self, engine: Engine) -> Finding<&Checked<Claim>> {
        self.covered()?;
        let derive = || Ok(engine.derive(&self.case, self.translation_budget())?);
        self.cache.derivations[engine as usize].get_or_init(derive).as_ref().map_err(Miss::clone)
    }

    /// The budget of another engine, or of a translation of the program.
    pub(crate) fn translation_budget(&self) -> Budget {
        translation_budget(self.budget, self.reference(), 1)
    }

    pub(crate) fn observed(&self) -> Outcome<Observed> {
        self.reference().outcome.map(|value| value.into())
    }
}
