//! A program with all that it needs in order to run.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::Arc;

use super::syntax::Com;
use crate::base::{Numbers, State, Var, joined};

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
    /// The domain of programs that name none.
    pub(crate) const NUMBERS: Numbers = Numbers::Nat;

    /// The case that runs `program` from `state` with every variable live.
    pub fn new(program: Arc<Com>, state: State, numbers: Numbers) -> Case {
        let mut case = Case { program, state, live: BTreeSet::new(), numbers };
        case.live = case.variables();
        case
    }

    /// The variables of the program, of the state and of the live set.
    pub(crate) fn variables(&self) -> BTreeSet<Var> {
        let mut variables = self.program.variables();
        variables.extend(self.state.iter().map(|(var, _)| var).chain(self.live.iter().copied()));
        variables
    }

    /// Whether the live set is the default one, which need not be written down.
    pub(super) fn is_all_live(&self) -> bool {
        self.live == Case::new(self.program.clone(), self.state.clone(), self.numbers).live
    }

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
