//! Your own implementation of Peal, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::oracle::Campaign;
//! use juicio::peal::{self, subject};
//!
//! # let my_compiler = |program: &peal::Program| peal::compile(program).unwrap();
//! Campaign::against(subject::compiler(my_compiler)).cases(100).assert_passes();
//! ```

use std::sync::Arc;

use super::roles::Answer;
use crate::base::Outcome;
use crate::languages::interface::{Role, Subject};
use crate::peal::il::Code;
use crate::peal::{Case, Program, Results};

/// An interpreter. It is given a case and fuel, and may answer [`Outcome::Unknown`] once it has
/// evaluated that many phrases, which no terminating case needs.
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<Results> + Send + Sync + 'static,
) -> Subject<Case> {
    let answer = move |case: &Case, fuel| Answer::Outcome(run(case, fuel));
    Subject { role: Role::Interpreter, answer: Arc::new(answer) }
}

/// A compiler to intermediate code. Any code will pass that behaves as the program does, and keeps
/// the variables of the spine in the cells `(0, 0)`, `(0, 1)`, ….
pub fn compiler(compile: impl Fn(&Program) -> Code + Send + Sync + 'static) -> Subject<Case> {
    let answer = move |case: &Case, _| Answer::Code(compile(&case.program));
    Subject { role: Role::Compiler, answer: Arc::new(answer) }
}
