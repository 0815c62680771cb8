//! Test cases, and how the oracle handles them.

use std::cell::OnceCell;
use std::fmt;
use std::sync::Arc;

use serde_json::Value as Json;

use super::engines::{Evaluator, closed};
use super::testing::{generator, roles, shrinker};
use super::{
    Claim, Engine, Expr, LAWS, Named, Nameless, Observed, Operator, Value, laws, to_indices,
};
use crate::base::{Budget, InputError, Names, Numbers, Outcome, ReadContext, Term, json};
use crate::kernel::{Checked, Interpreter, Run};
use crate::languages::interface::{
    Dice, Finding, Generator, Judged, Law, Miss, Observation, Pick, Reply, Role, Summary, TestCase,
    Testable, Trial, Weight, arbitrary_impls, translation_budget,
};
use crate::search::InterpreterExt;

/// A closed program, with its number domain.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Arc<Expr>,
    /// The number domain.
    pub numbers: Numbers,
}

impl Case {
    /// The case that runs `program`.
    pub fn new(program: Arc<Expr>, numbers: Numbers) -> Case {
        Case { program, numbers }
    }
}

/// Writes the program, under a comment that gives its domain as a flag.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(* --numbers {} *)\n{:#}", self.numbers, self.program)
    }
}

#[derive(Default)]
pub(crate) struct Cache {
    reference: OnceCell<Run<Value<Named>>>,
    derivations: [OnceCell<Finding<Checked<Claim>>>; 4],
}

/// What the laws and the roles share about one case.
impl Trial<Case> {
    /// The run of the natural semantics.
    pub(super) fn reference(&self) -> &Run<Value<Named>> {
        self.cache.reference.get_or_init(|| {
            Evaluator::run(&closed(&self.case.program), self.case.numbers, self.budget)
        })
    }

    /// The reference outcome, if the theorems cover it: it terminates or diverges.
    pub(super) fn covered(&self) -> Finding<&Outcome<Value<Named>>> {
        match &self.reference().outcome {
            Outcome::Unknown(reason) => Err(Miss::Undecided(reason.clone())),
            Outcome::Stuck(_) => Err(Miss::Inapplicable),
            outcome => Ok(outcome),
        }
    }

    pub(super) fn derivation(&self, engine: Engine) -> Finding<&Checked<Claim>> {
        self.covered()?;
        let derive = || Ok(engine.derive(&self.case, self.translation_budget())?);
        self.cache.derivations[engine as usize].get_or_init(derive).as_ref().map_err(Miss::clone)
    }

    /// The budget of another engine, or of a translation of the program.
    pub(super) fn translation_budget(&self) -> Budget {
        translation_budget(self.budget, self.reference(), 1)
    }

    pub(super) fn observed(&self) -> Outcome<Observed> {
        self.reference().outcome.map(|value| value.into())
    }
}

pub(super) const OPEN: &str = "the program has a free variable";

impl Case {
    /// The program with indices for its names.
    pub(crate) fn nameless(&self) -> Result<Arc<Expr<Nameless>>, InputError> {
        to_indices(&self.program).ok_or_else(|| InputError::new(OPEN))
    }
}

impl TestCase for Case {}
arbitrary_impls!(Case);

impl Testable for Case {
    type Claim = Claim;
    type Cache = Cache;
    type Answer = roles::Answer;

    const EXTENSION: &'static str = "mml";
    const NUMBERS: Numbers = Numbers::Nat;
    const ROLES: &'static [Role] = &[Role::Interpreter, Role::Compiler];

    fn laws() -> &'static [Law<Case>] {
        LAWS
    }

    fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
        generator::enumerated(index, generator)
    }

    fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
        generator::generate(dice, generator)
    }

    fn suits(&self, generator: &Generator) -> bool {
        let is_extension = |part: &Expr| match part {
            Expr::Num(n) => n.is_negative(),
            Expr::Op(Operator::Arithmetic(op), ..) => op.divides(),
            Expr::Op(operator, ..) => *operator != Operator::Eq,
            _ => false,
        };
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && (generator.extensions || !self.program.subexpressions().any(is_extension))
    }

    fn variant(&self, pick: &mut Pick) -> Option<Case> {
        shrinker::variant(self, pick)
    }

    fn weight(&self) -> Weight {
        shrinker::weight(self)
    }

    fn profile(trial: &Trial<Case>) -> Summary {
        let run = trial.reference();
        Summary { outcome: run.outcome.kind(), size: trial.case.program.size(), looped: run.looped }
    }

    fn expected(trial: &Trial<Case>) -> Observation {
        (&trial.observed()).into()
    }

    fn interpreter_fuel(trial: &Trial<Case>) -> u64 {
        Evaluator::fuel_to_offer(
            &closed(&trial.case.program),
            trial.reference(),
            trial.case.numbers,
            trial.budget,
        )
    }

    fn derivations(&self, budget: Budget, visit: &mut dyn FnMut(&Checked<Claim>)) {
        laws::derivations(&Trial::new(self.clone(), budget), visit);
    }

    fn to_json(&self) -> Vec<(&'static str, Json)> {
        vec![
            ("numbers", self.numbers.to_string().into()),
            ("source", format!("{:#}", self.program).into()),
            ("program", self.program.to_json(&Names::default())),
            ("state", json::object([])),
            ("live", Json::Array(Vec::new())),
        ]
    }

    fn from_json(fields: &Json) -> Result<Case, InputError> {
        let numbers = json::field(fields, "numbers", |numbers| json::string(numbers)?.parse())?;
        let program: Arc<Expr> = json::field(fields, "program", |tree| {
            Term::from_json(tree, &mut ReadContext::for_program(numbers))
        })?;
        to_indices(&program).ok_or_else(|| InputError::new(OPEN))?;
        Ok(Case { program, numbers })
    }

    fn source_file(&self, _: Role) -> String {
        format!("{:#}\n", self.program)
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<roles::Answer, InputError> {
        roles::read_answer(role, reply, self.numbers)
    }

    fn judge(trial: &Trial<Case>, answer: roles::Answer) -> Judged<Case> {
        roles::judge(trial, answer).into()
    }
}
