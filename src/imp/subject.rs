//! Your own implementation of IMP, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::imp::{self, subject};
//! use juicio::oracle::Campaign;
//!
//! # let my_compiler = imp::compile;
//! Campaign::against(subject::compiler(my_compiler)).cases(200).assert_passes();
//! ```

use std::collections::BTreeSet;
use std::sync::Arc;

use super::roles::Answer;
use super::{Case, Code, Com, Mapping};
use crate::base::{Outcome, State, Var};
use crate::language::{Role, Subject};

/// An interpreter. It is given a case and fuel, and may answer [`Outcome::Unknown`] once it
/// has executed that many commands, which no terminating case needs.
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<State> + Send + Sync + 'static,
) -> Subject<Case> {
    let answer = move |case: &Case, fuel| Answer::Outcome(run(case, fuel));
    Subject { role: Role::Interpreter, answer: Arc::new(answer) }
}

/// A compiler to the stack machine. Any code that behaves as the program does will pass.
pub fn compiler(compile: impl Fn(&Com) -> Code + Send + Sync + 'static) -> Subject<Case> {
    let answer = move |case: &Case, _| Answer::Code(compile(&case.program));
    Subject { role: Role::Compiler, answer: Arc::new(answer) }
}

/// An optimiser. It is given a program and the variables that are live at its end.
pub fn optimizer(
    optimise: impl Fn(&Com, &BTreeSet<Var>) -> Arc<Com> + Send + Sync + 'static,
) -> Subject<Case> {
    let answer = move |case: &Case, _| Answer::Program(optimise(&case.program, &case.live));
    Subject { role: Role::Optimizer, answer: Arc::new(answer) }
}

/// A register allocator. It is given a program and the variables that are live at its end.
pub fn allocator(
    allocate: impl Fn(&Com, &BTreeSet<Var>) -> Mapping + Send + Sync + 'static,
) -> Subject<Case> {
    let answer = move |case: &Case, _| Answer::Mapping(allocate(&case.program, &case.live));
    Subject { role: Role::Allocator, answer: Arc::new(answer) }
}
