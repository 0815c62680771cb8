//! Your own implementation of Peal, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::oracle::Campaign;
//! use juicio::peal::{self, subject};
//!
//! # let my_compiler = |program: &peal::Program| peal::compile(program).unwrap();
//! Campaign::against(subject::compiler(my_compiler)).cases(100).assert_passes();
//! ```

use super::roles;
use crate::base::Outcome;
use crate::languages::interface::{Role, Subject};
use crate::peal::il::Code;
use crate::peal::{Case, Program, Results};

/// An interpreter. It is given a case and fuel, and may answer [`Outcome::Unknown`] once it has
/// evaluated that many phrases, which no terminating case needs.
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<Results> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(Role::Interpreter, run, roles::judge_outcome)
}

/// A compiler to intermediate code. Any code will pass that behaves as the program does, and keeps
/// the variables of the spine in the cells `(0, 0)`, `(0, 1)`, ….
pub fn compiler(compile: impl Fn(&Program) -> Code + Send + Sync + 'static) -> Subject<Case> {
    Subject::new(Role::Compiler, move |case: &Case, _| compile(&case.program), roles::judge_code)
}
