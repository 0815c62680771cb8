//! An implementation as a function, so that what it makes can be run and put to the prover.

use std::sync::Arc;

use juicio::equivalence::{Problem, Program};
use juicio::imp::{self, Case, Com, Engine, Mapping};
use juicio::while_lang::{self, Stm, am};
use juicio::{Budget, Outcome, State};

/// It gives `None` for a program that it does not take.
pub type Translator = Box<dyn Fn(&Case) -> Option<Translation> + Send + Sync>;

/// A planted fault in something that translates.
pub struct FaultyTranslator {
    pub translate: Translator,
    pub witness: Case,
}

#[derive(PartialEq)]
pub enum Translation {
    Stack(imp::Code),
    Am(am::Code),
    Optimised(Arc<Com>),
    /// With the source's variables in these registers.
    Renamed(Arc<Com>, Mapping),
}

impl Translation {
    pub fn allocated(case: &Case, mapping: Mapping) -> Translation {
        Translation::Renamed(imp::rename(&case.program, &case.live, &mapping), mapping)
    }

    /// Core WHILE is IMP, but for a few names that are its keywords.
    pub fn to_am(case: &Case, compile: impl Fn(&Stm) -> am::Code) -> Option<Translation> {
        Some(Translation::Am(compile(&*while_lang::parse(&case.program.to_string()).ok()?)))
    }

    pub fn program(&self) -> Program {
        match self {
            Translation::Stack(code) => code.clone().into(),
            Translation::Am(code) => code.clone().into(),
            Translation::Optimised(program) | Translation::Renamed(program, _) => {
                program.clone().into()
            }
        }
    }

    /// What it owes the case, from every state.
    pub fn problem(&self, case: &Case) -> Problem {
        match self {
            Translation::Stack(_) | Translation::Am(_) => Problem::compiled(case, self.program()),
            Translation::Optimised(_) => Problem::optimised(case, self.program()),
            Translation::Renamed(_, mapping) => Problem::allocated(case, self.program(), mapping),
        }
    }

    /// Whether runs from this state show that it is wrong. They owe nothing to the prover.
    pub fn is_wrong_from(&self, state: &State, case: &Case) -> bool {
        let (budget, numbers) = (Budget::fuel(5_000).max_bits(4096), case.numbers);
        let run = |program: &Arc<Com>, state: State| {
            Engine::BigStep.run(&Case::new(program.clone(), state, numbers), budget)
        };
        let expected = run(&case.program, state.clone());
        let (mut observed, mut names) = (case.live.clone(), &Mapping::default());
        let got = match (self, &expected) {
            (_, Outcome::Unknown(_)) => return false,
            (Translation::Stack(code), _) => code.run(state, numbers, budget),
            (Translation::Am(code), _) => code.run(state, numbers, budget),
            (_, Outcome::Stuck(_)) => return false,
            (Translation::Optimised(program), _) => run(program, state.clone()),
            (Translation::Renamed(program, mapping), _) => {
                names = mapping;
                let inputs = imp::live_in(&case.program, &case.live).into_iter();
                let load =
                    |loaded: State, var| loaded.with(mapping.register(var), state.get(var).clone());
                run(program, inputs.fold(State::new(), load))
            }
        };
        if let Translation::Stack(_) | Translation::Am(_) = self {
            observed.extend(case.program.variables());
        }
        match (&expected, &got) {
            (_, Outcome::Unknown(_)) => false,
            (Outcome::Terminates(ours), Outcome::Terminates(theirs)) => {
                observed.iter().any(|var| ours.get(*var) != theirs.get(names.register(*var)))
            }
            _ => expected.kind() != got.kind(),
        }
    }
}
