//! A compiler for expressions, generic in the values and in the operators on them.
//!
//! It is the smallest complete language here, and `docs/tutorial.md` walks through it.
//!
//! ```
//! use juicio::expr::{Expr, Instr, compile, execute};
//!
//! let join = |left: String, right: String| left + &right;
//! let greeting = Expr::app(join, Expr::Const("hello, ".to_owned()), Expr::Var(0));
//! let env = |_| "world".to_owned();
//!
//! // The right operand is compiled first, so the left one is on top.
//! let code = compile(&greeting);
//! assert!(matches!(code[0], Instr::Load(0)));
//! assert_eq!(greeting.eval(&env), "hello, world");
//! assert_eq!(execute(&code, &env, vec![]), Some(vec!["hello, world".to_owned()]));
//! ```

mod case;
mod compile;
mod engines;
mod laws;
mod semantics;
mod syntax;
mod testing;

pub use case::Case;
pub use compile::compile;
pub use engines::execute;
pub use laws::LAWS;
pub use semantics::{Claim, Evaluates, EvaluatesRule};
pub use syntax::{Expr, Instr, Operator, Sign};

use super::interface::{Files, Language, any_laws, testable};
use crate::base::Numbers;
use crate::kernel::Claims;

pub(crate) static LANGUAGE: Language = Language {
    calculus: Claim::CALCULUS,
    numbers: Numbers::Int,
    laws: || any_laws(LAWS),
    cases: &testing::Cases,
    roles: &[],
    files: Files::NONE,
};

testable!(Case, LANGUAGE, ());
