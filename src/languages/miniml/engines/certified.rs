//! The outcome of a case, as the kernel vouches for it.

use super::closed;
use super::natural::Evaluator;
use crate::base::{Budget, List, Outcome};
use crate::kernel::Underivable;
use crate::miniml::{Case, Claim, Diverges, Named, Observed};
use crate::search::InterpreterExt;

pub(crate) fn outcomes(case: &Case, budget: Budget) -> Result<Vec<Outcome<Observed>>, Underivable> {
    let (start, numbers) = (closed::<Named>(&case.program), case.numbers);
    let run = Claim::from(Diverges::<Named> { env: List::new(), expression: case.program.clone() });
    let outcome = match Evaluator::derive(&start, numbers, budget) {
        Err(Underivable::Stuck(reason)) => {
            Evaluator::derive_stuck(&start, numbers, budget)?.of(&run, reason)?
        }
        proof => match proof?.conclusion() {
            Claim::Eval(eval) if eval.expression == case.program && eval.env.is_empty() => {
                Outcome::Terminates((&eval.value).into())
            }
            claim => Underivable::unless_it_is(&run, claim, Outcome::Diverges)?,
        },
    };
    Ok(vec![outcome])
}
