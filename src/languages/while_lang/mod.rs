//! WHILE, as Nielson and Nielson teach it: IMP's commands over the integers, with `abort`, `or`,
//! `par`, blocks and procedures, under natural, structural and denotational semantics, and on [`am`].
//!
//! ```
//! use juicio::while_lang::{Case, Engine, parse};
//! use juicio::{Budget, Numbers, Outcome, State};
//!
//! let program = parse("x := 1 par (x := 2; x := x + 2)")?;
//! let race = Case::new(program, State::new(), Numbers::Int);
//! let ending_in = |x| Outcome::Terminates(State::new().with("x", x));
//! assert_eq!(Engine::SmallStep.run(&race, Budget::default())?, [1, 3, 4].map(ending_in));
//! assert!(Engine::BigStep.run(&race, Budget::default()).is_err());
//! # Ok::<(), juicio::InputError>(())
//! ```

pub mod am;
mod case;
mod compile;
mod engines;
pub(crate) mod frontend;
mod laws;
pub(crate) mod semantics;
pub(crate) mod syntax;
pub(crate) mod testing;

pub use case::Case;
pub use compile::compile;
pub use engines::{Engine, approximate};
pub use laws::LAWS;
pub use semantics::{
    Claim, Config, Declares, DeclaresRule, Diverges, DivergesRule, Environment, Natural,
    NaturalRule, Resolved, ScopedDivergesRule, ScopedRule, Store, StructuralRule,
};
pub use syntax::{Block, Declaration, Procedure, Stm, parse, parse_with};
pub use testing::subject;

use super::interface::{Language, Role, SourceCase, any_laws, testable};
use crate::kernel::Claims;

pub(crate) static LANGUAGE: Language = Language {
    calculus: Claim::CALCULUS,
    numbers: Case::NUMBERS,
    laws: || any_laws(LAWS),
    cases: &testing::Cases,
    roles: &[Role::Interpreter, Role::Compiler],
    files: frontend::FILES,
};

testable!(Case, LANGUAGE, testing::Cache);
impl SourceCase for Case {}
