//! What the inputs of two programs are, in Mini-ML and in Peal.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::search::Pair;
use crate::imp::testing::Clues;
use crate::miniml::{Expr, Observed};
use crate::{Budget, Numbers, Outcome, State, Var, miniml, peal};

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
