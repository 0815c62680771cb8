//! What a compiler, an optimiser and a register allocator owe, as problems.

use super::Problem;
use crate::base::Num;
use crate::equivalence::Program;
use crate::imp::{Case, Mapping, live_in};

impl Problem {
    /// What a compiler owes for a case, from every state: the same outcome, and the same final
    /// value of each of the case's variables. Other variables are the code's own, and start at 0.
    pub fn compiled(case: &Case, code: impl Into<Program>) -> Problem {
        let (code, variables) = (code.into(), case.variables());
        let temporaries = &code.variables() - &variables;
        let problem = Problem::new(case.program.clone(), code, case.numbers).live(variables);
        temporaries.into_iter().fold(problem, |problem, var| problem.set(var, Num::ZERO))
    }

    /// What an optimiser owes: the same, but only for the live variables, and nothing where the
    /// source gets stuck.
    pub fn optimised(case: &Case, optimised: impl Into<Program>) -> Problem {
        Problem::compiled(case, optimised).live(case.live.iter().copied()).unless_stuck()
    }

    /// What a program owes whose variables are the source's under `mapping`. It is given only the
    /// variables that are live on entry, each in its register, and other registers hold anything.
    pub fn allocated(case: &Case, renamed: impl Into<Program>, mapping: &Mapping) -> Problem {
        Problem::new(case.program.clone(), renamed, case.numbers)
            .live(case.live.iter().copied())
            .unless_stuck()
            .renamed(mapping.iter(), live_in(&case.program, &case.live))
    }
}
