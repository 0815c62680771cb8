//! Peal: an Algol-like language with subtyping and procedures that call by name, compiled to
//! [intermediate code](il) by way of its functor-category semantics.
//!
//! ```
//! use juicio::{Budget, peal};
//!
//! let program = peal::parse(
//!     "newvar x int in
//!      letrec g : boolexp -> comm -> comm be \\b : boolexp. \\c : comm. if b then (c; g b c) else skip
//!      in g (x <= 2) (x := x + 1)",
//! )?;
//! let outcome = program.run(Budget::default());
//! assert_eq!(outcome.to_string(), "terminates with {x = 3}");
//! assert_eq!(peal::compile(&program)?.run(Budget::default()), outcome);
//! assert!(matches!(program.derive(Budget::default())?.conclusion(), peal::Claim::Ends(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod case;
mod compile;
mod engines;
pub(crate) mod frontend;
pub mod il;
mod laws;
mod semantics;
mod syntax;
mod testing;

pub use case::Case;
pub use compile::compile;
pub use engines::{Results, parse};
pub use laws::LAWS;
pub use semantics::runs::{Diverges, DivergesRule, Ends, Moment, Repeats, RunRule};
pub use semantics::typing::{Assumption, Subtype, SubtypeRule, Typing, TypingRule};
pub use semantics::{Claim, Program};
pub use syntax::{Arithmetic, Connective, DataType, Datum, Form, Operator, Phrase, Relation, Type};
pub use testing::subject;

use super::interface::{Language, Role, SourceCase, any_laws, testable};
use crate::base::Numbers;
use crate::kernel::Claims;

pub(crate) static LANGUAGE: Language = Language {
    calculus: Claim::CALCULUS,
    numbers: Numbers::Int,
    laws: || any_laws(LAWS),
    cases: &testing::Cases,
    roles: &[Role::Interpreter, Role::Compiler],
    files: frontend::FILES,
};

testable!(Case, LANGUAGE, testing::Cache);
impl SourceCase for Case {}
