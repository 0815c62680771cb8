//! The outcomes of a case, as the kernel vouches for them. That there are no others rests on the explorer.

use crate::base::{Budget, Outcome, State};
use crate::imp::engines::Values;
use crate::kernel::{Forever, MayDiverge, Underivable};
use crate::while_lang::semantics::Goal;
use crate::while_lang::{Case, Claim, Config, Diverges, Engine, Natural};

pub(crate) fn outcomes(case: &Case, budget: Budget) -> Result<Vec<Outcome<Values>>, Underivable> {
    let engine = case.reference_engine();
    let found =
        engine.explore(case, budget).map_err(|error| Underivable::Unknown(error.to_string()))?;
    let (run, variables) = (endless_run(case, engine), case.variables());
    let certify = |(position, outcome): (usize, &Outcome<State>)| {
        let outcome = match outcome {
            Outcome::Stuck(reason) if engine == Engine::BigStep => {
                found.derive_stuck(position)?.of(&run, reason.clone())?
            }
            _ => concluded(case, &run, found.derive(position)?.conclusion())?,
        };
        Ok(outcome.map(|state| Values::of(state, &variables)))
    };
    found.outcomes.iter().enumerate().map(certify).collect()
}

/// The statement that the case diverges.
fn endless_run(case: &Case, engine: Engine) -> Claim {
    let from = Config { statement: Some(case.program.clone()), state: case.state.clone() };
    if engine == Engine::SmallStep { from.divergence() } else { Goal::of(case).divergence() }
}

/// The outcome that `claim` gives to `run`.
fn concluded(case: &Case, run: &Claim, claim: &Claim) -> Result<Outcome<State>, Underivable> {
    fn parts<const SCOPED: bool>(ends: &Natural<SCOPED>) -> (Diverges<SCOPED>, Outcome<State>) {
        let Natural { environment, statement, from, to } = ends.clone();
        (Diverges { environment, statement, from }, Outcome::Terminates(to.state))
    }
    let (about, outcome): (Claim, _) = match claim {
        Claim::Natural(ends) => (parts(ends).0.into(), parts(ends).1),
        Claim::Scoped(ends) => (parts(ends).0.into(), parts(ends).1),
        Claim::Steps(steps) => {
            let outcome = match &steps.to.statement {
                None => Outcome::Terminates(steps.to.state.clone()),
                Some(rest) if steps.to.is_stuck(case.numbers) => {
                    Outcome::Stuck(format!("at {rest}"))
                }
                Some(_) => {
                    return Err(Underivable::Unknown("the sequence is unfinished".to_owned()));
                }
            };
            (Forever { from: steps.from.clone() }.into(), outcome)
        }
        _ => (claim.clone(), Outcome::Diverges),
    };
    Underivable::unless_it_is(run, &about, outcome)
}
