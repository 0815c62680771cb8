//! What is to be proved of two programs.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::{Budget, Num, Numbers, Outcome, State, Var};
use crate::equivalence::{Equivalent, Program};
use crate::imp::Engine;
use crate::kernel::symbolic::{Atom, Cell, Expression, Relation, Side};
use crate::kernel::{Conditions, Promise};

/// The work that a problem gets unless it is given another amount: a few seconds.
const USUAL_WORK: u64 = 40_000_000;

/// Whether two programs behave alike from every state.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(super) programs: [Program; 2],
    pub(super) numbers: Numbers,
    pub(super) promise: Promise,
    pub(super) work: u64,
    /// The variables of the first program whose initial values the second shares.
    inputs: BTreeSet<Var>,
    pub(super) outputs: BTreeSet<Var>,
    fixed: BTreeMap<Var, Num>,
    /// What the second program calls a variable of the first, where that is another name.
    names: BTreeMap<Var, Var>,
}

impl Problem {
    /// Whether, from the same state, both end in the same state, or both diverge, or both get stuck.
    pub fn new(a: impl Into<Program>, b: impl Into<Program>, numbers: Numbers) -> Problem {
        let programs = [a.into(), b.into()];
        let inputs: BTreeSet<_> = programs.iter().flat_map(Program::variables).collect();
        let (outputs, (fixed, names)) = (inputs.clone(), Default::default());
        let (promise, work) = (Promise::Exact, USUAL_WORK);
        Problem { programs, numbers, promise, work, inputs, outputs, fixed, names }
    }

    /// Compares the final values of only these variables.
    #[must_use]
    pub fn live<V: Into<Var>>(mut self, variables: impl IntoIterator<Item = V>) -> Problem {
        self.outputs = variables.into_iter().map(Into::into).collect();
        self.outputs.clone().into_iter().for_each(|var| self.share(var));
        self
    }

    /// Asks only about states in which this variable has this value.
    #[must_use]
    pub fn set(mut self, variable: impl Into<Var>, value: impl Into<Num>) -> Problem {
        let variable = variable.into();
        self.share(variable);
        self.fixed.insert(variable, value.into());
        self
    }

    /// Asks nothing of the second program where the first gets stuck, as for an optimisation.
    #[must_use]
    pub fn unless_stuck(mut self) -> Problem {
        self.promise = Promise::UnlessStuck;
        self
    }

    /// Says that the second program has other `names` for variables, as after register allocation.
    /// It then shares the initial values of only these `inputs` of the first. If two of them get one
    /// name, it holds the later.
    #[must_use]
    pub fn renamed(
        mut self,
        names: impl IntoIterator<Item = (Var, Var)>,
        inputs: impl IntoIterator<Item = Var>,
    ) -> Problem {
        self.names = names.into_iter().collect();
        // To say that it holds both would be to ask only about the states in which they are equal.
        let held: BTreeMap<_, _> = inputs.into_iter().map(|var| (self.name_of(var), var)).collect();
        self.inputs = held.into_values().collect();
        self
    }

    /// Bounds the search. The work is counted in small steps and not in time, so a verdict is the
    /// same on every machine. The default is 40 million, which takes a few seconds at most.
    #[must_use]
    pub fn work(mut self, work: u64) -> Problem {
        self.work = work;
        self
    }

    /// The statement that a proof concludes.
    pub fn statement(&self) -> Equivalent {
        let read = |side, var| Expression::Read((side, Cell::Var(var)));
        let equation = |left, right| Atom { left, relation: Relation::Equal, right };
        let shared = |var: &Var| equation(read(Side::B, self.name_of(*var)), read(Side::A, *var));
        let fixed = self
            .fixed
            .iter()
            .map(|(var, value)| equation(read(Side::A, *var), Expression::Constant(value.clone())));
        let [a, b] = self.programs.clone();
        Equivalent {
            pre: Conditions(fixed.chain(self.inputs.iter().map(shared)).collect()),
            a,
            promise: self.promise,
            b,
            post: Conditions(self.outputs.iter().map(shared).collect()),
        }
    }

    /// After a renaming, the inputs are just those that were given with it.
    fn share(&mut self, var: Var) {
        if self.names.is_empty() {
            self.inputs.insert(var);
        }
    }

    pub(super) fn name_of(&self, var: Var) -> Var {
        self.names.get(&var).copied().unwrap_or(var)
    }

    /// The two initial states that go with a state of the first program, if it is of the domain.
    pub(super) fn states(&self, wish: &State) -> Option<[State; 2]> {
        let a = wish.with_all(self.fixed.clone().into_iter());
        let b: State =
            self.inputs.iter().map(|var| (self.name_of(*var), a.get(*var).clone())).collect();
        let is_in_the_domain = a.iter().all(|(_, value)| self.numbers.contains(value));
        is_in_the_domain.then_some([a, b])
    }
}

impl Program {
    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        match self {
            Program::Command(command) => command.variables(),
            Program::Stack(code) => code.variables(),
            Program::Am(code) => code.variables(),
        }
    }

    /// Runs it on its own engine.
    pub(crate) fn run(&self, state: &State, numbers: Numbers, budget: Budget) -> Outcome<State> {
        match self {
            Program::Command(command) => {
                Engine::BigStep.measure(command, state, numbers, budget).outcome
            }
            Program::Stack(code) => code.run(state, numbers, budget),
            Program::Am(code) => code.run(state, numbers, budget),
        }
    }
}
