//! Your own implementation of Mini-ML, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::miniml::{self, Secd, subject};
//! use juicio::oracle::Campaign;
//!
//! fn my_compiler(program: &miniml::Expr) -> miniml::Code {
//!     let nameless = miniml::to_indices(program).expect("generated programs are closed");
//!     miniml::compile::<Secd>(&nameless)
//! }
//! Campaign::against(subject::compiler(my_compiler)).cases(200).assert_passes();
//! ```

use super::roles;
use crate::base::Outcome;
use crate::languages::interface::{Role, Subject};
use crate::miniml::{Case, Code, Expr, Observed};

/// An interpreter. It is given a case and fuel, and may answer [`Outcome::Unknown`] once it
/// has made that many calls, which no terminating case needs.
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<Observed> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(Role::Interpreter, run, roles::judge_outcome)
}

/// A compiler to the small-step SECD machine. It owes nothing on a program that gets stuck.
pub fn compiler(compile: impl Fn(&Expr) -> Code + Send + Sync + 'static) -> Subject<Case> {
    Subject::new(Role::Compiler, move |case: &Case, _| compile(&case.program), roles::judge_code)
}
