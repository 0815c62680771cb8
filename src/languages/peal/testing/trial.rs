//! What the laws and the roles share about one case: its run and its code.

use std::cell::OnceCell;

use crate::base::{Budget, InputError, Outcome};
use crate::kernel::Run;
use crate::languages::interface::{Dice, Finding, Miss, Trial, compare_runs, translation_budget};
use crate::peal::il::Code;
use crate::peal::{Case, Datum, Results, compile, engines};

#[derive(Default)]
pub(crate) struct Cache {
    reference: OnceCell<Run<Vec<Datum>>>,
    code: OnceCell<Result<Code, InputError>>,
}

impl Trial<Case> {
    pub(crate) fn reference(&self) -> &Run<Vec<Datum>> {
        self.cache.reference.get_or_init(|| engines::run(&self.case.program, self.budget))
    }

    pub(crate) fn results(&self) -> Outcome<Results> {
        self.reference().outcome.map(|values| self.case.program.results(values))
    }

    /// The translation, unless inlining explodes.
    pub(crate) fn code(&self) -> Finding<&Code> {
        let code = self.cache.code.get_or_init(|| compile(&self.case.program)).as_ref();
        code.map_err(|error| Miss::Undecided(error.message().to_owned()))
    }

    pub(crate) fn translation_budget(&self) -> Budget {
        translation_budget(self.budget, self.reference(), 1)
    }

    /// Requires that code ends as the program does, in not too many steps.
    pub(crate) fn matches(&self, code: &Code) -> Finding {
        if let Outcome::Unknown(reason) = &self.reference().outcome {
            return Err(Miss::Undecided(reason.clone()));
        }
        let (code, budget) = (
            &code.naming(self.case.program.phrase().result_variables()),
            self.translation_budget(),
        );
        let run = engines::run(code, budget);
        let got = run.outcome.map(|values| Results::new(code.result_variables(), values));
        compare_runs((&self.results(), self.reference().steps), (&got, run.steps), budget)
            .map_err(|miss| miss.showing("code", code))
    }

    /// Choices that depend on the case alone, so that a saved case replays exactly.
    pub(crate) fn dice(&self) -> Dice<'static> {
        Dice::new(self.case.program.typing().size() as u64, 0)
    }
}
