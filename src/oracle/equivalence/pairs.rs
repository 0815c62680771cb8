//! What the inputs of two programs are, in each language.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Pair;
use crate::imp::engines::Values;
use crate::imp::testing::Clues;
use crate::miniml::{Expr, Observed};
use crate::{Budget, Numbers, Outcome, State, Var, imp, miniml, peal, while_lang};

/// Programs of IMP or WHILE, whose input is a state.
pub(crate) struct Statements {
    pub(crate) cases: [while_lang::Case; 2],
    /// The variables whose final values are compared, if not all.
    pub(crate) live: Option<BTreeSet<Var>>,
}

impl Pair for Statements {
    type Result = Values;

    fn numbers(&self) -> Numbers {
        self.cases[0].numbers
    }

    fn inputs(&self) -> BTreeSet<Var> {
        self.cases.iter().flat_map(while_lang::Case::variables).collect()
    }

    fn clues(&self) -> Clues {
        self.cases.iter().fold(Clues::default(), |clues, case| clues.and(&case.flattened().program))
    }

    fn outcomes(&self, input: &State, budget: Budget) -> [Vec<Outcome<Values>>; 2] {
        let shown = self.live.clone().unwrap_or_else(|| self.inputs());
        self.cases.each_ref().map(|case| {
            let mut case = case.clone();
            case.state = input.clone();
            let outcomes = match case.program.to_imp() {
                Some(core) => {
                    vec![imp::Engine::BigStep.measure(&core, input, case.numbers, budget).outcome]
                }
                None => case
                    .reference_engine()
                    .run(&case, budget)
                    .unwrap_or_else(|error| vec![Outcome::Unknown(error.to_string())]),
            };
            outcomes.iter().map(|outcome| outcome.map(|state| Values::of(state, &shown))).collect()
        })
    }
}

/// Programs of Mini-ML. If they are functions, their inputs are numbers to apply them to.
pub(crate) struct Functions {
    cases: [miniml::Case; 2],
    arguments: Vec<Var>,
}

impl Functions {
    const MAX_ARGUMENTS: usize = 9;

    /// Takes as many arguments as it takes for one of the two to give something else than a function.
    pub(crate) fn new(cases: [miniml::Case; 2], budget: Budget) -> Functions {
        let mut pair = Functions { cases, arguments: Vec::new() };
        let function = Outcome::Terminates(Observed::Closure);
        let gives_functions =
            |pair: &Functions| pair.results(&State::new(), budget).iter().all(|it| *it == function);
        while pair.arguments.len() < Functions::MAX_ARGUMENTS && gives_functions(&pair) {
            pair.arguments.push(Var::new(&format!("argument{}", pair.arguments.len() + 1)));
        }
        pair
    }

    fn results(&self, input: &State, budget: Budget) -> [Outcome<Observed>; 2] {
        let applied = |function, argument: &Var| {
            Arc::new(Expr::App(function, Expr::Num(input.get(*argument).clone()).into()))
        };
        let run = |case: &miniml::Case| {
            let program = self.arguments.iter().fold(case.program.clone(), applied);
            miniml::Engine::BigStep.run(&miniml::Case::new(program, case.numbers), budget)
        };
        self.cases.each_ref().map(run)
    }
}

impl Pair for Functions {
    type Result = Observed;

    fn numbers(&self) -> Numbers {
        self.cases[0].numbers
    }

    fn inputs(&self) -> BTreeSet<Var> {
        self.arguments.iter().copied().collect()
    }

    fn clues(&self) -> Clues {
        let parts = self.cases.iter().flat_map(|case| case.program.subexpressions());
        let literal = |part: &Expr| if let Expr::Num(n) = part { Some(n.clone()) } else { None };
        Clues { constants: parts.filter_map(literal).collect(), ..Clues::default() }
    }

    /// Two closures, or two functions that want something else than a number, are not seen to agree.
    fn outcomes(&self, input: &State, budget: Budget) -> [Vec<Outcome<Observed>>; 2] {
        let results = self.results(input, budget);
        let is_unseen = match &results {
            [Outcome::Stuck(_), Outcome::Stuck(_)] => !self.arguments.is_empty(),
            both => both.iter().all(|result| *result == Outcome::Terminates(Observed::Closure)),
        };
        let unknown = || Outcome::Unknown("only numbers are tried as arguments".to_owned());
        results.map(|result| vec![if is_unseen { unknown() } else { result }])
    }
}

/// Programs of Peal, which have no input.
pub(crate) struct Closed(pub(crate) [peal::Case; 2]);

impl Pair for Closed {
    type Result = peal::Results;

    fn numbers(&self) -> Numbers {
        Numbers::Int
    }

    fn inputs(&self) -> BTreeSet<Var> {
        BTreeSet::new()
    }

    fn clues(&self) -> Clues {
        Clues::default()
    }

    fn outcomes(&self, _: &State, budget: Budget) -> [Vec<Outcome<peal::Results>>; 2] {
        self.0.each_ref().map(|case| vec![case.program.run(budget)])
    }
}
