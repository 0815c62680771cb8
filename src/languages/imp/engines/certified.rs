//! The outcome of a case, as the kernel vouches for it.

use super::BigStep;
use crate::base::{Budget, Outcome};
use crate::imp::testing::Values;
use crate::imp::{Case, Claim, Config, Diverges};
use crate::kernel::Underivable;
use crate::search::InterpreterExt;

pub(crate) fn outcomes(case: &Case, budget: Budget) -> Result<Vec<Outcome<Values>>, Underivable> {
    let Case { program, state, numbers, .. } = case;
    let start = Config { command: program.clone(), state: state.clone() };
    let run = Claim::from(Diverges { command: program.clone(), from: state.clone() });
    let outcome = match BigStep::derive(&start, *numbers, budget) {
        Err(Underivable::Stuck(reason)) => {
            BigStep::derive_stuck(&start, *numbers, budget)?.of(&run, reason)?
        }
        proof => match proof?.conclusion() {
            Claim::Exec(exec) if exec.command == *program && exec.from == *state => {
                Outcome::Terminates(Values::of(&exec.to, &case.variables()))
            }
            claim => Underivable::unless_it_is(&run, claim, Outcome::Diverges)?,
        },
    };
    Ok(vec![outcome])
}
