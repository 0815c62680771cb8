//! Test cases, and how the oracle handles them.

use std::cell::OnceCell;
use std::fmt;

use serde_json::Value;

use super::il::Code;
use super::testing::{generator, roles, shrinker};
use super::{Claim, Datum, Form, LAWS, Program, Results, compile, laws};
use crate::base::{Budget, InputError, Names, Num, Numbers, Outcome, ReadContext, Term, json};
use crate::kernel::{Checked, Run};
use crate::languages::interface::{
    Dice, Finding, Generator, Judged, Law, Miss, Observation, Pick, Reply, Role, Summary, TestCase,
    Testable, Trial, Weight, arbitrary_impls, compare_runs, translation_budget,
};

/// A program, which needs nothing else in order to run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Program,
}

impl Case {
    /// The case of a program.
    pub fn new(program: Program) -> Case {
        Case { program }
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:#}", self.program.phrase())
    }
}

#[derive(Default)]
pub(crate) struct Cache {
    reference: OnceCell<Run<Vec<Datum>>>,
    code: OnceCell<Result<Code, InputError>>,
}

impl Trial<Case> {
    pub(super) fn reference(&self) -> &Run<Vec<Datum>> {
        self.cache.reference.get_or_init(|| super::engines::run(&self.case.program, self.budget))
    }

    pub(super) fn expected(&self) -> Outcome<Results> {
        self.reference()
            .outcome
            .map(|values| Results::new(&self.case.program.phrase().result_variables(), values))
    }

    /// The translation, unless inlining explodes.
    pub(super) fn code(&self) -> Finding<&Code> {
        let code = self.cache.code.get_or_init(|| compile(&self.case.program)).as_ref();
        code.map_err(|error| Miss::Undecided(error.message().to_owned()))
    }

    pub(super) fn translation_budget(&self) -> Budget {
        translation_budget(self.budget, self.reference(), 1)
    }

    /// Requires that code ends as the program does, in not too many steps.
    pub(super) fn matches(&self, code: &Code) -> Finding {
        if let Outcome::Unknown(reason) = &self.reference().outcome {
            return Err(Miss::Undecided(reason.clone()));
        }
        let (code, budget) = (
            &code.naming(self.case.program.phrase().result_variables()),
            self.translation_budget(),
        );
        let run = super::engines::run(code, budget);
        let got = run.outcome.map(|values| Results::new(code.result_variables(), values));
        compare_runs((&self.expected(), self.reference().steps), (&got, run.steps), budget)
            .map_err(|miss| miss.showing("code", code))
    }

    /// Choices that depend on the case alone, so that a saved case replays exactly.
    pub(super) fn dice(&self) -> Dice<'static> {
        Dice::new(self.case.program.typing().size() as u64, 0)
    }
}

impl TestCase for Case {}
arbitrary_impls!(Case);

impl Testable for Case {
    type Claim = Claim;
    type Cache = Cache;
    type Answer = roles::Answer;

    const EXTENSION: &'static str = "peal";
    const NUMBERS: Numbers = Numbers::Int;
    const ROLES: &'static [Role] = &[Role::Interpreter, Role::Compiler];

    fn laws() -> &'static [Law<Case>] {
        LAWS
    }

    fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
        generator::generate(dice, generator)
    }

    fn variant(&self, pick: &mut Pick) -> Option<Case> {
        shrinker::variant(self, pick)
    }

    fn weight(&self) -> Weight {
        let mut weight = Weight { size: 0, variables: 0, magnitude: Num::ZERO, clutter: 0 };
        for phrase in self.program.phrase().descendants() {
            weight.size += 1;
            match phrase.form() {
                Form::Constant(Datum::Int(n)) => weight.magnitude = &weight.magnitude + &n.abs(),
                Form::Constant(Datum::Real(real)) => weight.clutter += format!("{real:?}").len(),
                Form::Lambda(_, of) | Form::Letrec(_, of) => weight.variables += of.size(),
                Form::Identifier(_) => weight.variables += 1,
                _ => {}
            }
        }
        weight
    }

    fn profile(trial: &Trial<Case>) -> Summary {
        let (run, size) = (trial.reference(), trial.case.program.phrase().size());
        Summary { outcome: run.outcome.kind(), size, looped: run.looped }
    }

    fn expected(trial: &Trial<Case>) -> Observation {
        (&trial.expected()).into()
    }

    fn interpreter_fuel(trial: &Trial<Case>) -> u64 {
        match trial.reference() {
            Run { outcome: Outcome::Diverges, .. } => 2_000,
            Run { steps, .. } => steps.saturating_mul(10).max(10_000),
        }
    }

    fn derivations(&self, budget: Budget, visit: &mut dyn FnMut(&Checked<Claim>)) {
        let trial = Trial::new(self.clone(), budget);
        visit(self.program.typing());
        laws::variant(&trial, true).iter().for_each(|program| visit(program.typing()));
        super::engines::derive(&self.program, budget).iter().for_each(&mut *visit);
        trial
            .code()
            .iter()
            .flat_map(|code| super::engines::derive(*code, budget))
            .for_each(|proof| visit(&proof));
    }

    fn to_json(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("numbers", "int".into()),
            ("source", self.to_string().into()),
            ("program", self.program.to_json(&Names::default())),
        ]
    }

    fn from_json(fields: &Value) -> Result<Case, InputError> {
        json::field(fields, "program", |tree| {
            Program::from_json(tree, &mut ReadContext::for_program(Numbers::Int))
        })
        .map(Case::new)
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<roles::Answer, InputError> {
        roles::read_answer(role, reply)
    }

    fn judge(trial: &Trial<Case>, answer: roles::Answer) -> Judged<Case> {
        roles::judge(trial, answer).into()
    }
}
