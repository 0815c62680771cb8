//! Two programs whose input is a state: of IMP or WHILE, or code for either machine.

use std::collections::BTreeSet;

use super::allowance::Outcomes;
use super::inputs::{outline, that_matter};
use super::search::{Options, Pair, Search, search, starting_from};
use crate::base::{Budget, Numbers, Outcome, State, Var};
use crate::equivalence::{Claim, Problem, Program, Verdict};
use crate::imp::engines::Values;
use crate::imp::testing::Clues;
use crate::imp::{self, Instr};
use crate::kernel::Checked;
use crate::while_lang;
use crate::while_lang::testing::stack_code::as_stack_code;

pub(crate) enum Side {
    /// One that the prover takes.
    Core(Program),
    /// A statement with `abort`, `or`, `par` or blocks.
    Extended(while_lang::Case),
}

impl Side {
    pub(crate) fn of_statement(case: while_lang::Case) -> Side {
        case.program.to_imp().map_or(Side::Extended(case), |core| Side::Core(core.into()))
    }

    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        match self {
            Side::Core(program) => program.variables(),
            Side::Extended(case) => case.program.variables(),
        }
    }

    /// Stack code with the same constants, and the same variables that matter.
    fn outline(&self) -> imp::Code {
        match self {
            Side::Core(Program::Command(command)) => imp::compile(command),
            Side::Core(Program::Stack(code)) => code.clone(),
            Side::Core(Program::Am(code)) => as_stack_code(code),
            Side::Extended(case) => outline(&case.program),
        }
    }

    fn add_clues(&self, mut clues: Clues) -> Clues {
        match self {
            Side::Core(Program::Command(command)) => clues.and(command),
            Side::Extended(case) => clues.and(&case.program.flattened()),
            Side::Core(_) => {
                let constant =
                    |it: &Instr| if let Instr::Const(n) = it { Some(n.clone()) } else { None };
                clues.constants.extend(self.outline().iter().filter_map(constant));
                clues
            }
        }
    }

    fn run(&self, state: &State, numbers: Numbers, budget: Budget) -> Vec<Outcome<State>> {
        match self {
            Side::Core(program) => vec![program.run(state, numbers, budget)],
            Side::Extended(case) => {
                let case = while_lang::Case { state: state.clone(), ..case.clone() };
                let outcomes = case.reference_engine().run(&case, budget);
                outcomes.unwrap_or_else(|error| vec![Outcome::Unknown(error.to_string())])
            }
        }
    }
}

pub(crate) struct Statements {
    pub(crate) sides: [Side; 2],
    pub(crate) numbers: Numbers,
    /// Those of both programs, and any others that are given a value.
    pub(crate) variables: BTreeSet<Var>,
    /// The variables whose final values are compared.
    pub(crate) live: BTreeSet<Var>,
}

/// What came of asking for a proof.
pub(crate) enum Settled {
    Proved(Checked<Claim>),
    /// With why there is no proof, unless the prover itself found the difference.
    Searched(Search, Option<String>),
}

impl Statements {
    /// Asks the prover, with this much `work` or else its usual amount. If that settles nothing,
    /// runs may still find a difference.
    pub(crate) fn prove(&self, options: &Options<'_>, work: Option<u64>) -> Settled {
        let [Side::Core(a), Side::Core(b)] = &self.sides else {
            let reason = "the prover does not take `abort`, `or`, `par`, blocks or procedures";
            return Settled::Searched(search(self, options), Some(reason.to_owned()));
        };
        let problem = Problem::new(a.clone(), b.clone(), self.numbers).live(self.live.clone());
        let problem = options.fixed.iter().fold(problem, |it, (var, n)| it.set(*var, n.clone()));
        match work.into_iter().fold(problem, Problem::work).prove() {
            Verdict::Proved(proof) => Settled::Proved(proof),
            Verdict::Different(found) => {
                let outcomes = found.outcomes.map(|outcome| vec![self.shown(&outcome)]);
                Settled::Searched(starting_from(self, (found.state, outcomes), options), None)
            }
            Verdict::Unknown(reason) => Settled::Searched(search(self, options), Some(reason)),
        }
    }

    fn shown(&self, outcome: &Outcome<State>) -> Outcome<Values> {
        outcome.map(|state| Values::of(state, &self.live))
    }
}

impl Pair for Statements {
    type Result = Values;

    fn numbers(&self) -> Numbers {
        self.numbers
    }

    fn inputs(&self) -> BTreeSet<Var> {
        self.variables.clone()
    }

    fn inputs_that_matter(&self) -> BTreeSet<Var> {
        let of_side = |side: &Side| that_matter(&side.outline(), &self.variables, &self.live);
        self.sides.iter().flat_map(of_side).collect()
    }

    fn clues(&self) -> Clues {
        self.sides.iter().fold(Clues::default(), |clues, side| side.add_clues(clues))
    }

    fn outcomes(&self, input: &State, budget: Budget) -> Outcomes<Values> {
        self.sides.each_ref().map(|side| {
            side.run(input, self.numbers, budget).iter().map(|it| self.shown(it)).collect()
        })
    }
}
