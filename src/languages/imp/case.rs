//! Test cases, and how the oracle handles them.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use serde_json::Value;

use super::engines::BigStep;
use super::syntax::LEXICON;
use super::testing::{Cache, Values, generator, roles, shrinker};
use super::{Aexp, Claim, Com, Config, Engine, LAWS};
use crate::base::{
    Budget, InputError, Names, Numbers, ReadContext, State, Term, Var, joined, json,
};
use crate::kernel::Checked;
use crate::languages::interface::{
    Dice, Generator, Judged, Law, Observation, Observe, Pick, Reply, Role, Summary, TestCase,
    Testable, Trial, Weight, arbitrary_impls,
};
use crate::process::Style;
use crate::search::InterpreterExt;

/// A program, with the state that it starts in and the variables that matter at its end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Case {
    /// The program.
    pub program: Arc<Com>,
    /// The initial state.
    pub state: State,
    /// The variables whose final values an optimisation must keep.
    pub live: BTreeSet<Var>,
    /// The number domain.
    pub numbers: Numbers,
}

impl Case {
    /// The case that runs `program` from `state` with every variable live.
    pub fn new(program: Arc<Com>, state: State, numbers: Numbers) -> Case {
        let mut case = Case { program, state, live: BTreeSet::new(), numbers };
        case.live = case.variables();
        case
    }

    /// The variables of the program, of the state and of the live set.
    pub(super) fn variables(&self) -> BTreeSet<Var> {
        let mut variables = self.program.variables();
        variables.extend(self.state.iter().map(|(var, _)| var).chain(self.live.iter().copied()));
        variables
    }

    /// Whether the live set is the default one, which need not be written down.
    pub(super) fn is_all_live(&self) -> bool {
        self.live == Case::new(self.program.clone(), self.state.clone(), self.numbers).live
    }

    /// Whether the program divides, has a negative literal, or groups a sequence to the left.
    fn uses_extensions(&self) -> bool {
        let is_grouped =
            |c: &Com| matches!(c, Com::Seq(first, _) if matches!(**first, Com::Seq(..)));
        let mut found = self.program.commands().any(is_grouped);
        self.program.for_each_expression(|expression| {
            expression.walk(&mut |part| match part {
                Aexp::Op(op, ..) => found |= op.divides(),
                Aexp::Num(n) => found |= n.is_negative(),
                Aexp::Var(_) => {}
            });
        });
        found
    }
}

impl Case {
    /// Writes a comment that gives all but the program as flags.
    pub(crate) fn write_flags(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "// --numbers {}", self.numbers)?;
        let bindings = joined(self.state.iter().map(|(var, value)| format!("{var}={value}")), ",");
        if !bindings.is_empty() {
            write!(f, " --set {bindings}")?;
        }
        if !self.is_all_live() {
            write!(f, " --live {}", shell_words::quote(&joined(&self.live, ",")))?;
        }
        Ok(())
    }
}

/// Writes the program, under a comment that gives the rest of the case as flags.
impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_flags(f)?;
        write!(f, "\n{:#}", self.program)
    }
}

impl TestCase for Case {}
arbitrary_impls!(Case);

impl Testable for Case {
    type Claim = Claim;
    type Cache = Cache;
    type Answer = roles::Answer;

    const EXTENSION: &'static str = "imp";
    const NUMBERS: Numbers = Numbers::Nat;
    const ROLES: &'static [Role] = &Role::ALL;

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
        generator.domains(Case::NUMBERS).contains(&self.numbers)
            && (generator.extensions || !self.uses_extensions())
    }

    fn variant(&self, pick: &mut Pick) -> Option<Case> {
        shrinker::variant(self, pick)
    }

    fn weight(&self) -> Weight {
        shrinker::weight(self)
    }

    fn profile(trial: &Trial<Case>) -> Summary {
        let (run, size) = (trial.reference(), trial.case.program.size());
        Summary { outcome: run.outcome.kind(), size, looped: run.looped }
    }

    fn expected(trial: &Trial<Case>) -> Observation {
        (&trial.reference().outcome.map(|state| Values::of(state, &trial.case.variables()))).into()
    }

    fn interpreter_fuel(trial: &Trial<Case>) -> u64 {
        let Case { program, state, numbers, .. } = &trial.case;
        let start = Config { command: program.clone(), state: state.clone() };
        BigStep::fuel_to_offer(&start, trial.reference(), *numbers, trial.budget)
    }

    fn derivations(&self, budget: Budget, visit: &mut dyn FnMut(&Checked<Claim>)) {
        let Case { program, state, numbers, .. } = self;
        for engine in Engine::ALL {
            engine.derive(self, budget).iter().for_each(&mut *visit);
        }
        for command in program.commands().take(20) {
            let proof = match (command, command.test()) {
                (Com::Assign(_, value), _) => value.derive(state, *numbers, budget),
                (_, Some(test)) => test.derive(state, *numbers, budget),
                _ => continue,
            };
            proof.iter().for_each(&mut *visit);
        }
    }

    fn to_json(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("numbers", self.numbers.to_string().into()),
            ("source", format!("{:#}", self.program).into()),
            ("program", self.program.to_json(&Names::default())),
            Values::of(&self.state, &self.variables()).field(),
            ("live", self.live.iter().map(|var| var.name()).collect()),
        ]
    }

    fn from_json(fields: &Value) -> Result<Case, InputError> {
        let numbers = json::field(fields, "numbers", |numbers| json::string(numbers)?.parse())?;
        let context = &mut ReadContext::for_program(numbers);
        let variable = |name| LEXICON.variable(json::string(name)?);
        Ok(Case {
            program: json::field(fields, "program", |tree| Term::from_json(tree, context))?,
            state: json::field(fields, "state", |state| Term::from_json(state, context))?,
            live: json::field(fields, "live", |live| json::elements(live, variable))?,
            numbers,
        })
    }

    /// A source file has no way to say what is live, so everything is.
    fn for_style(self, style: Style) -> Case {
        match style {
            Style::Lines => self,
            Style::Files => Case::new(self.program, self.state, self.numbers),
        }
    }

    fn source_file(&self, role: Role) -> String {
        format!("{}{:#}\n", roles::prelude(self, role), self.program)
    }

    fn read_answer(&self, role: Role, reply: Reply<'_>) -> Result<roles::Answer, InputError> {
        roles::read_answer(role, reply, self.numbers)
    }

    fn judge(trial: &Trial<Case>, answer: roles::Answer) -> Judged<Case> {
        roles::judge(trial, answer)
    }
}
