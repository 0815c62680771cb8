//! What the laws and the roles share about one case: its outcomes, and how others compare.

use std::cell::OnceCell;

use crate::base::{Budget, Construct, InputError, Meter, Outcome, State};
use crate::languages::interface::{Dice, Finding, Miss, Trial};
use crate::while_lang::engines::Exploration;
use crate::while_lang::{Case, Engine, Stm};

#[derive(Default)]
pub(crate) struct Cache {
    explorations: [OnceCell<Result<Exploration, InputError>>; Engine::ALL.len()],
}

impl Case {
    /// The engine whose outcomes the others are compared with.
    pub(crate) fn reference_engine(&self) -> Engine {
        if self.program.uses(Construct::Par) { Engine::SmallStep } else { Engine::BigStep }
    }
}

/// The positions of the first outcome and of the last three, which have the unusual ones.
pub(crate) fn some_outcomes(exploration: &Exploration) -> impl Iterator<Item = usize> {
    let count = exploration.outcomes.len();
    (0..count).filter(move |position| *position == 0 || position + 3 >= count)
}

/// Why a list of outcomes may be incomplete.
pub(crate) fn why_incomplete(outcomes: &[Outcome<State>]) -> Option<&String> {
    outcomes.iter().find_map(|outcome| {
        if let Outcome::Unknown(reason) = outcome { Some(reason) } else { None }
    })
}

/// Whether a list has an outcome. Being stuck is one outcome, for whatever reason.
pub(crate) fn has_outcome(outcomes: &[Outcome<State>], wanted: &Outcome<State>) -> bool {
    outcomes.iter().any(|outcome| {
        outcome == wanted || matches!((outcome, wanted), (Outcome::Stuck(_), Outcome::Stuck(_)))
    })
}

impl Trial<Case> {
    fn explored(&self, engine: Engine) -> &Result<Exploration, InputError> {
        self.cache.explorations[engine as usize].get_or_init(|| {
            let is_reference = engine == self.case.reference_engine();
            engine.explore(&self.case, if is_reference { self.budget } else { self.other_budget() })
        })
    }

    /// A program with both `par` and blocks has no semantics, so nothing is known of it.
    pub(crate) fn reference(&self) -> Finding<&Exploration> {
        let explored = self.explored(self.case.reference_engine()).as_ref();
        explored.map_err(|error| Miss::Undecided(error.message().to_owned()))
    }

    /// The reference outcomes, if they are complete.
    pub(crate) fn decided(&self) -> Finding<&[Outcome<State>]> {
        let outcomes = &self.reference()?.outcomes;
        why_incomplete(outcomes).map_or(Ok(outcomes), |reason| Err(Miss::Undecided(reason.clone())))
    }

    /// What an engine finds, if it can express the program.
    pub(crate) fn exploration(&self, engine: Engine) -> Finding<&Exploration> {
        self.reference()?;
        self.explored(engine).as_ref().map_err(|_| Miss::Inapplicable)
    }

    /// The budget of another engine, or of a changed program: steps differ in size.
    pub(crate) fn other_budget(&self) -> Budget {
        self.budget.refuelled(self.budget.fuel.saturating_mul(20))
    }

    /// The outcomes of another program, from the same state.
    pub(crate) fn outcomes_of(&self, engine: Engine, program: Stm) -> Finding<Vec<Outcome<State>>> {
        let budget = self.budget.refuelled(self.budget.fuel.saturating_mul(2));
        engine.run(&self.case.with_program(program), budget).map_err(|_| Miss::Inapplicable)
    }

    /// Requires that `whole` has each outcome of `part`. It may not be known to.
    pub(crate) fn includes(
        &self,
        kind: &str,
        whole: &[Outcome<State>],
        part: &[Outcome<State>],
    ) -> Finding {
        let is_missing = |outcome: &Outcome<State>| {
            !matches!(outcome, Outcome::Unknown(_)) && !has_outcome(whole, outcome)
        };
        match (why_incomplete(whole), part.iter().any(is_missing)) {
            (_, false) => Ok(()),
            (Some(reason), true) => Err(Miss::Undecided(reason.clone())),
            (None, true) => {
                Err(Miss::refuted(kind, self.case.observation(whole), self.case.observation(part)))
            }
        }
    }

    /// Requires that two lists have the same outcomes. Incomplete ones can only be refuted.
    pub(crate) fn agree(
        &self,
        kind: &str,
        expected: &[Outcome<State>],
        got: &[Outcome<State>],
    ) -> Finding {
        let is_refuted = |finding| matches!(finding, Err(Miss::Refuted(_)));
        if is_refuted(self.includes(kind, expected, got))
            || is_refuted(self.includes(kind, got, expected))
        {
            let [expected, got] = [expected, got].map(|outcomes| self.case.observation(outcomes));
            return Err(Miss::refuted(kind, expected, got));
        }
        why_incomplete(expected)
            .or(why_incomplete(got))
            .map_or(Ok(()), |reason| Err(Miss::Undecided(reason.clone())))
    }

    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.case.numbers, self.other_budget())
    }

    /// Choices that depend on the case alone, so that a saved case replays exactly.
    pub(crate) fn dice(&self) -> Dice<'static> {
        Dice::new(self.case.program.size() as u64, self.case.state.iter().count() as u64)
    }
}
