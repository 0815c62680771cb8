//! What the laws and the roles share about one case: its runs, its derivations, and how
//! another run is compared with the reference.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Budget, Meter, Outcome, State, Var};
use crate::imp::engines::machine::Machine;
use crate::imp::engines::{BigStep, Values};
use crate::imp::{Case, Claim, Code, Com, Engine, MachineConfig};
use crate::kernel::{Checked, End, Interpreter, RecurrentSet, Run};
use crate::languages::interface::{Dice, Finding, Miss, Trial, compare_runs, translation_budget};

#[derive(Default)]
pub(crate) struct Cache {
    /// With the recurrent set that it rests on, if any.
    reference: OnceCell<(Run<State>, Option<Arc<RecurrentSet>>)>,
    derivations: [OnceCell<Finding<Checked<Claim>>>; 3],
}

impl Trial<Case> {
    /// The run of the big-step interpreter.
    pub(crate) fn reference(&self) -> &Run<State> {
        &self.explored().0
    }

    fn explored(&self) -> &(Run<State>, Option<Arc<RecurrentSet>>) {
        self.cache.reference.get_or_init(|| {
            let mut meter = Meter::new(self.case.numbers, self.budget);
            let end = BigStep::explore(&self.case.start(), &mut meter);
            let set = if let End::Loops(evidence) = &end { evidence.set().cloned() } else { None };
            (BigStep::confirm(end, &meter), set)
        })
    }

    /// An outcome with each of the case's variables, and no other.
    pub(super) fn shown(&self, outcome: &Outcome<State>) -> Outcome<Values> {
        outcome.map(|state| Values::of(state, &self.case.variables()))
    }

    /// The reference outcome, unless it is unknown.
    pub(crate) fn decided(&self) -> Finding<&Outcome<State>> {
        match &self.reference().outcome {
            Outcome::Unknown(reason) => Err(Miss::Undecided(reason.clone())),
            outcome => Ok(outcome),
        }
    }

    /// The reference outcome, for a pass that owes nothing on a stuck run.
    pub(crate) fn not_stuck(&self) -> Finding<&Outcome<State>> {
        match self.decided()? {
            Outcome::Stuck(_) => Err(Miss::Inapplicable),
            outcome => Ok(outcome),
        }
    }

    /// The checked derivation of the run on an engine.
    pub(crate) fn derivation(&self, engine: Engine) -> Finding<&Checked<Claim>> {
        self.not_stuck()?;
        let derive = || Ok(engine.derive(&self.case, self.translation_budget())?);
        self.cache.derivations[engine as usize].get_or_init(derive).as_ref().map_err(Miss::clone)
    }

    /// The budget of another engine, or of a translation of the program.
    pub(crate) fn translation_budget(&self) -> Budget {
        let own_size = |command: &Com| match command {
            Com::Assign(_, value) => 1 + value.size(),
            _ => 2 + command.test().map_or(0, |test| test.size()),
        };
        let largest = self.case.program.commands().map(own_size).max().unwrap_or(1) as u64;
        translation_budget(self.budget, self.reference(), largest)
    }

    pub(crate) fn run_code(&self, code: &Code, state: &State) -> Run<State> {
        let ((source, set), mut budget) = (self.explored(), self.translation_budget());
        if matches!(source.outcome, Outcome::Terminates(_) | Outcome::Stuck(_)) {
            // Right code ends long before this, so it is spared the search for a recurrent set.
            budget = budget.patient_for(budget.fuel / 16);
        }
        let start = MachineConfig::initial(code, state);
        let mut meter = Meter::new(self.case.numbers, budget);
        Machine::confirm(Machine::explore_like(set.as_deref(), &start, &mut meter), &meter)
    }

    /// Requires that a run within the translation budget ends as the reference does, as
    /// far as the `observed` variables show.
    pub(crate) fn matches(&self, run: &Run<State>, observed: &BTreeSet<Var>) -> Finding {
        let view = |state: &State| Values::of(state, observed);
        let expected = self.decided()?.map(view);
        let got = (&run.outcome.map(view), run.steps);
        compare_runs((&expected, self.reference().steps), got, self.translation_budget())
    }

    /// Choices that depend on the case alone, so that a saved case replays exactly.
    pub(crate) fn dice(&self) -> Dice<'static> {
        Dice::new(self.case.program.size() as u64, self.case.live.len() as u64)
    }

    /// A state that differs from the initial one in each of these variables.
    pub(crate) fn scrambled(&self, variables: impl IntoIterator<Item = Var>) -> State {
        let (mut state, mut dice) = (self.case.state.clone(), self.dice());
        for var in variables {
            state.set(var, &state.get(var).abs() + &dice.number(1..=9));
        }
        state
    }
}
