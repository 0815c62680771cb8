//! A program with all that it needs in order to run.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::syntax::Stm;
use crate::base::{Construct, Numbers, Outcome, Scoping, State, Var};
use crate::imp;
use crate::imp::engines::Values;
use crate::languages::interface::Observation;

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
    /// The domain of programs that name none.
    pub(crate) const NUMBERS: Numbers = Numbers::Int;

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
