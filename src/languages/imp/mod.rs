//! IMP: assignments, sequences, conditionals and loops over unbounded numbers.
//!
//! ```
//! use juicio::imp::{self, Case, Engine};
//! use juicio::{Budget, Numbers, Outcome, State};
//!
//! let factorial = imp::parse("Y := 1; while 1 <= X do Y := Y * X; X := X - 1 end")?;
//! let case = Case::new(factorial, State::new().with("X", 5), Numbers::Nat);
//! for engine in Engine::ALL {
//!     let outcome = engine.run(&case, Budget::default());
//!     assert_eq!(outcome, Outcome::Terminates(State::new().with("Y", 120)));
//! }
//!
//! let endless = imp::parse("while 1 <= X do X := X * 2 end")?;
//! let outcome = imp::compile(&endless).run(&case.state, Numbers::Nat, Budget::default());
//! assert_eq!(outcome, Outcome::Diverges);
//! # Ok::<(), juicio::InputError>(())
//! ```

mod case;
pub(crate) mod compile;
pub(crate) mod engines;
pub(crate) mod frontend;
mod laws;
pub(crate) mod semantics;
pub(crate) mod syntax;
pub(crate) mod testing;

pub use case::Case;
pub use compile::{AllocationError, allocate, compile, eliminate_dead_code, rename};
pub use engines::{Engine, big_to_small, small_to_big};
pub use laws::LAWS;
pub use semantics::allocation::{Conflict, Mapping, live_in, validate_allocation};
pub use semantics::machine::{MachineConfig, TransitionRule};
pub use semantics::{
    Claim, Config, Diverges, DivergesRule, EvalA, EvalARule, EvalB, EvalBRule, Exec, ExecRule,
    ReduceRule,
};
pub use syntax::{Aexp, Bexp, Code, Com, Instr, parse, parse_with};
pub use testing::subject;

use super::interface::{Language, Role, SourceCase, any_laws, testable};
use crate::kernel::Claims;

pub(crate) static LANGUAGE: Language = Language {
    calculus: Claim::CALCULUS,
    numbers: Case::NUMBERS,
    laws: || any_laws(LAWS),
    cases: &testing::Cases,
    roles: &Role::ALL,
    files: frontend::FILES,
};

testable!(Case, LANGUAGE, testing::Cache);
impl SourceCase for Case {}
