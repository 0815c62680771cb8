//! Test cases, and how the oracle handles them.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::testing::{Cache, generator, roles, shrinker};
use super::{Claim, Engine, LAWS, Stm};
use crate::base::{
    Budget, Construct, InputError, Names, Numbers, Outcome, OutcomeKind, ReadContext, Scoping,
    State, Term, Var, json,
};
use crate::imp;
use crate::imp::testing::Values;
use crate::kernel::Checked;
use crate::languages::interface::{
    Dice, Generator, Judged, Law, Observation, Observe, Pick, Reply, Role, Summary, TestCase,
    Testable, Trial, Weight, arbitrary_impls,
};

/// A program, with the state that it starts in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Arc<Stm>,
    /// The initial state.
    pub state: State,
    /// The number domain.
    pub numbers: Numbers,
    /// What names in its procedures refer to.
    pub scoping: Scoping,
}

impl Case {
    /// The case that runs `program` from `state`, under static scope.
    pub fn new(program: Arc<Stm>, state: State, numbers: Numbers) -> Case {
        Case { program, state, numbers, scoping: Scoping::default() }
    }

    /// The same case under this scope.
    pub fn scoping(self, scoping: Scoping) -> Case {
        Case { scoping, ..self }
    }

    pub(super) fn with_program(&self, program: impl Into<Arc<Stm>>) -> Case {
        Case { program: program.into(), ..self.clone() }
    }

    pub(crate) fn from_imp(case: &imp::Case) -> Case {
        Case::new(Stm::from_imp(&case.program), case.state.clone(), case.numbers)
    }

    /// The IMP case with the same expressions and state. For a core program it is the same case.
    pub(crate) fn flattened(&self) -> imp::Case {
        imp::Case::new(self.program.flattened(), self.state.clone(), self.numbers)
    }

    /// The variables of the program and of the state.
    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        self.flattened().live
    }

    /// The outcomes as a report or a reply gives them.
    pub(super) fn observation(&self, outcomes: &[Outcome<State>]) -> Observation {
        let variables = self.variables();
        let shown: Vec<_> =
            outcomes.iter().map(|o| o.map(|state| Values::of(state, &variables))).collect();
        match &shown[..] {
            [only] if self.program.is_deterministic() => only.into(),
            _ => Observation::many(&shown),
        }
    }
}

/// Writes the program, under a comment that gives the rest of the case as flags.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flattened().write_flags(f)?;
        if self.program.uses(Construct::Blocks) {
            write!(f, " --scope {}", self.scoping)?;
        }
        write!(f, "\n{:#}", self.program)
    }
}

impl TestCase for Case {}
arbitrary_impls!(Case);

impl Testable for Case {
    type Claim = Claim;
    type Cache = Cache;
    type Answer = roles::Answer;

    const EXTENSION: &'static str = "while";
    const NUMBERS: Numbers = Numbers::Int;
    const ROLES: &'static [Role] = &[Role::Interpreter, Role::Compiler];

    fn laws() -> &'static [Law<Case>] {
        LAWS
    }

    fn generator_for(role: Role, generator: Generator) -> Generator {
        if role == Role::Compiler { generator.constructs(&[]) } else { generator }
    }

    fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
        generator::enumerated(index, generator)
    }

    fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
        generator::generate(dice, generator)
    }

    fn suits(&self, generator: &Generator) -> bool {
        let is_allowed = |construct| generator.allows(construct) || !self.program.uses(construct);
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && self.flattened().suits(&generator.numbers(self.numbers))
            && Construct::ALL.into_iter().all(is_allowed)
            && (generator.scopings().contains(&self.scoping)
                || !self.program.uses(Construct::Blocks))
    }

    fn variant(&self, pick: &mut Pick) -> Option<Case> {
        shrinker::variant(self, pick)
    }

    fn weight(&self) -> Weight {
        Weight { size: self.program.size(), ..self.flattened().weight() }
    }

    fn profile(trial: &Trial<Case>) -> Summary {
        use OutcomeKind::*;
        let (size, reference) = (trial.case.program.size(), trial.reference().ok());
        let has = |kind: &OutcomeKind| {
            reference.is_none_or(|r| r.outcomes.iter().any(|o| o.kind() == *kind))
        };
        let outcome = [Unknown, Diverges, Stuck].into_iter().find(has).unwrap_or(Terminates);
        Summary { outcome, size, looped: reference.is_some_and(|reference| reference.looped) }
    }

    fn expected(trial: &Trial<Case>) -> Observation {
        trial.case.observation(trial.reference().map_or(&[], |reference| &reference.outcomes))
    }

    fn interpreter_fuel(trial: &Trial<Case>) -> u64 {
        roles::interpreter_fuel(trial)
    }

    fn derivations(&self, budget: Budget, visit: &mut dyn FnMut(&Checked<Claim>)) {
        for exploration in Engine::ALL.iter().flat_map(|engine| engine.explore(self, budget)) {
            for outcome in super::testing::some_outcomes(&exploration) {
                exploration.derive(outcome).iter().for_each(&mut *visit);
            }
        }
    }

    fn to_json(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("numbers", self.numbers.to_string().into()),
            ("scope", self.scoping.name().into()),
            ("source", format!("{:#}", self.program).into()),
            ("program", self.program.to_json(&Names::default())),
            Values::of(&self.state, &self.variables()).field(),
        ]
    }

    fn from_json(fields: &Value) -> Result<Case, InputError> {
        let numbers = json::field(fields, "numbers", |numbers| json::string(numbers)?.parse())?;
        let context = &mut ReadContext::for_program(numbers);
        Ok(Case {
            program: json::field(fields, "program", |tree| Term::from_json(tree, context))?,
            state: json::field(fields, "state", |state| Term::from_json(state, context))?,
            scoping: json::field(fields, "scope", |name| json::string(name)?.parse())?,
            numbers,
        })
    }

    fn source_file(&self, role: Role) -> String {
        format!("{}{:#}\n", crate::imp::testing::prelude(&self.flattened(), role), self.program)
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<roles::Answer, InputError> {
        roles::read_answer(role, reply, self.numbers)
    }

    fn judge(trial: &Trial<Case>, answer: roles::Answer) -> Judged<Case> {
        roles::judge(trial, answer)
    }
}
