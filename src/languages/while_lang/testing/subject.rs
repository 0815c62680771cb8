//! Your own implementation of WHILE, as a closure for a [`Campaign`](crate::oracle::Campaign).
//!
//! ```
//! use juicio::Budget;
//! use juicio::oracle::{Campaign, Construct};
//! use juicio::while_lang::{Case, Engine, subject};
//!
//! # let my_interpreter = |case: &Case, _| Engine::BigStep.run(case, Budget::default()).unwrap().remove(0);
//! Campaign::against(subject::interpreter(my_interpreter))
//!     .generator(|core| core.constructs(&[Construct::Blocks]))
//!     .cases(200)
//!     .assert_passes();
//! ```

use super::roles;
use crate::base::{Outcome, State};
use crate::languages::interface::{Role, Subject};
use crate::while_lang::{Case, Stm, am};

/// An interpreter that makes one run, with any choices. It is given a case and fuel, and may
/// answer [`Outcome::Unknown`] once it has executed that many statements.
pub fn interpreter(
    run: impl Fn(&Case, u64) -> Outcome<State> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(Role::Interpreter, run, roles::judge_one_run)
}

/// An interpreter that lists every outcome, in any order. If some run diverges, it may put
/// [`Outcome::Unknown`] for those that it has not followed to their ends.
pub fn explorer(
    run: impl Fn(&Case, u64) -> Vec<Outcome<State>> + Send + Sync + 'static,
) -> Subject<Case> {
    Subject::new(Role::Interpreter, run, roles::judge_every_run)
}

/// A compiler from the core to AM. Any code that behaves as the program does will pass.
pub fn compiler(compile: impl Fn(&Stm) -> am::Code + Send + Sync + 'static) -> Subject<Case> {
    Subject::new(Role::Compiler, move |case: &Case, _| compile(&case.program), roles::judge_code)
}
