//! Laws that tie the interpreters to the rules, and the semantics to each other.

use super::samples::{some_commands, some_expressions};
use crate::base::{Meter, Outcome, State, Stop};
use crate::imp::{Case, Claim, Com, Config, Diverges, Engine, EvalA, EvalB, Exec, engines};
use crate::kernel::{Checked, Forever, Steps, Underivable};
use crate::languages::interface::{ANOTHER_CONCLUSION, Finding, Miss, Trial, same};

impl Trial<Case> {
    /// The initial state, and the final one if there is one.
    pub(super) fn some_states(&self) -> impl Iterator<Item = &State> {
        let last = match &self.reference().outcome {
            Outcome::Terminates(last) => Some(last),
            _ => None,
        };
        std::iter::once(&self.case.state).chain(last)
    }

    pub(super) fn meter(&self) -> Meter {
        Meter::new(self.case.numbers, self.budget)
    }

    fn terminating(&self) -> Finding {
        let terminates = matches!(self.decided()?, Outcome::Terminates(_));
        terminates.then_some(()).ok_or(Miss::Inapplicable)
    }

    /// Requires that the engine's derivation of this run concludes `claim`.
    fn derives(&self, engine: Engine, claim: Claim) -> Finding {
        same(ANOTHER_CONCLUSION, &claim, self.derivation(engine)?.conclusion())
    }

    /// What the big-step rules should derive of this run.
    fn big_step_claim(&self) -> Finding<Claim> {
        let (command, from) = (self.case.program.clone(), self.case.state.clone());
        Ok(match self.not_stuck()? {
            Outcome::Terminates(to) => Exec { command, from, to: to.clone() }.into(),
            _ => Diverges { command, from }.into(),
        })
    }

    /// What the small-step rules should derive of this run.
    fn small_step_claim(&self) -> Finding<Claim> {
        let from = self.case.start();
        Ok(match self.not_stuck()? {
            Outcome::Terminates(state) => {
                Steps { from, to: Config { command: Com::Skip.into(), state: state.clone() } }
                    .into()
            }
            _ => Forever { from }.into(),
        })
    }
}

pub(super) fn expressions(trial: &Trial<Case>) -> Finding {
    // The function has a value exactly when there is a derivation, and then of that value.
    let agree = |derived: Result<Checked<Claim>, Underivable>, value: Result<Claim, Stop>| {
        let derived = derived.map(|proof| proof.conclusion().clone());
        same("function and relation differ", &value.map_err(Underivable::from), &derived)
    };
    let (numbers, budget) = (trial.case.numbers, trial.budget);
    for state in trial.some_states() {
        for a in some_expressions(&trial.case.program) {
            let claim = |value| EvalA { expression: a.clone(), state: state.clone(), value }.into();
            let value = a.metered(state, &mut trial.meter());
            agree(a.derive(state, numbers, budget), value.map(claim))?;
        }
        for b in some_commands(&trial.case.program).filter_map(Com::test) {
            let claim = |value| EvalB { expression: b.clone(), state: state.clone(), value }.into();
            let value = b.metered(state, &mut trial.meter());
            agree(b.derive(state, numbers, budget), value.map(claim))?;
        }
    }
    Ok(())
}

pub(super) fn big_step(trial: &Trial<Case>) -> Finding {
    trial.derives(Engine::BigStep, trial.big_step_claim()?)
}

pub(super) fn small_step(trial: &Trial<Case>) -> Finding {
    let Case { program, state, numbers, .. } = &trial.case;
    let outcome = trial.decided()?;
    let run = Engine::SmallStep.measure(program, state, *numbers, trial.translation_budget());
    trial.matches(&run, &trial.case.variables())?;
    if matches!(outcome, Outcome::Stuck(_)) {
        return Ok(());
    }
    trial.derives(Engine::SmallStep, trial.small_step_claim()?)
}

pub(super) fn big_to_small(trial: &Trial<Case>) -> Finding {
    trial.terminating()?;
    let converted =
        engines::big_to_small(trial.derivation(Engine::BigStep)?, trial.budget.max_nodes);
    let small = converted.ok_or(Stop::TooManyNodes)?.check(trial.case.numbers)?;
    same(ANOTHER_CONCLUSION, &trial.small_step_claim()?, small.conclusion())
}

pub(super) fn small_to_big(trial: &Trial<Case>) -> Finding {
    trial.terminating()?;
    let small = trial.derivation(Engine::SmallStep)?;
    let failure = || {
        Miss::differs("the sequence does not convert", "one that ends in skip", small.conclusion())
    };
    let big = engines::small_to_big(small).ok_or_else(failure)?.check(trial.case.numbers)?;
    same(ANOTHER_CONCLUSION, &trial.big_step_claim()?, big.conclusion())
}

pub(super) fn divergence(trial: &Trial<Case>) -> Finding {
    let big = trial.derivation(Engine::BigStep)?.conclusion();
    let small = trial.derivation(Engine::SmallStep)?.conclusion();
    match (big, small) {
        (Claim::Exec(_), Claim::Reductions(_)) => Err(Miss::Inapplicable),
        (Claim::Diverges(Diverges { command, from }), Claim::ReducesForever(forever)) => {
            let start = Config { command: command.clone(), state: from.clone() };
            same(ANOTHER_CONCLUSION, &start, &forever.from)
        }
        _ => Err(Miss::differs("one semantics diverges and the other does not", big, small)),
    }
}
