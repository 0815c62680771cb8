//! Your own implementation of IMP, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::imp::{self, subject};
//! use juicio::oracle::Campaign;
//!
//! # let my_compiler = imp::compile;
//! Campaign::against(subject::compiler(my_compiler)).cases(200).assert_passes();
//! ```
//!
//! A campaign gives you the core language over the naturals: no `/`, `%` or negative literal,
//! subtraction that stops at 0, and numbers of any size.
//! [`Campaign::generator`](crate::oracle::Campaign::generator) changes that.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::roles;
use crate::base::{Outcome, State, Var};
use crate::imp::{Case, Code, Com, Mapping};
use crate::languages::interface::{Role, Subject};

/// An interpreter. It is given a case and fuel, and may answer [`Outcome::Unknown`] once it
/// has executed that many commands, which no terminating case needs. It may say the same, or
/// [`Outcome::Diverges`], of a program that never ends.
///
/// ```
/// use juicio::imp::{Case, Com, subject};
/// use juicio::oracle::Campaign;
/// use juicio::{Outcome, State};
///
/// fn run(case: &Case, fuel: u64) -> Outcome<State> {
///     let (mut state, mut pending) = (case.state.clone(), vec![&*case.program]);
///     for _ in 0..=fuel {
///         let Some(command) = pending.pop() else { return Outcome::Terminates(state) };
///         let step = match command {
///             Com::Skip => Ok(()),
///             Com::Assign(var, value) => value.eval(&state, case.numbers).map(|n| state.set(*var, n)),
///             Com::Seq(first, second) => Ok(pending.extend([&**second, first])),
///             Com::If(test, yes, no) => test
///                 .eval(&state, case.numbers)
///                 .map(|holds| pending.push(if holds { yes } else { no })),
///             Com::While(test, body) => test.eval(&state, case.numbers).map(|holds| {
///                 if holds {
///                     pending.extend([command, body]);
///                 }
///             }),
///         };
///         if let Err(stop) = step {
///             return Outcome::Unknown(stop.to_string());
///         }
///     }
///     Outcome::Unknown("out of fuel".to_owned())
/// }
///
/// Campaign::against(subject::interpreter(run)).cases(200).assert_passes();
/// ```
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<State> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(Role::Interpreter, run, roles::judge_outcome)
}

/// A compiler to the stack machine. Any code that behaves as the program does will pass.
pub fn compiler(compile: impl Fn(&Com) -> Code + Send + Sync + 'static) -> Subject<Case> {
    Subject::new(Role::Compiler, move |case: &Case, _| compile(&case.program), roles::judge_code)
}

/// An optimiser. It is given a program and the variables that are live at its end.
pub fn optimizer(
    optimise: impl Fn(&Com, &BTreeSet<Var>) -> Arc<Com> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(
        Role::Optimizer,
        move |case: &Case, _| optimise(&case.program, &case.live),
        roles::judge_optimised,
    )
}

/// A register allocator. It is given a program and the variables that are live at its end.
pub fn allocator(
    allocate: impl Fn(&Com, &BTreeSet<Var>) -> Mapping + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(
        Role::Allocator,
        move |case: &Case, _| allocate(&case.program, &case.live),
        roles::judge_allocation,
    )
}
