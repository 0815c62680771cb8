//! Mini-ML: a call-by-value λ-calculus with numbers, `let` and recursion, compiled through
//! de Bruijn indices to the modern SECD machine.
//!
//! ```
//! use juicio::miniml::{self, Case, Engine, Observed};
//! use juicio::{Budget, Numbers, Outcome};
//!
//! let case = |source| miniml::parse(source).map(|program| Case::new(program, Numbers::Nat));
//! let twice = case("let twice f x = f (f x) in twice (fun n -> n * 3) 2")?;
//! let endless = case("let rec f n = 1 + f (n + 1) in f 0")?;
//! for engine in Engine::ALL {
//!     let run = |case| engine.run(case, Budget::default());
//!     assert_eq!(run(&twice), Outcome::Terminates(Observed::Num(18.into())));
//!     assert_eq!(run(&endless), Outcome::Diverges);
//! }
//! # Ok::<(), juicio::InputError>(())
//! ```

mod case;
mod compile;
mod engines;
mod frontend;
mod laws;
mod semantics;
mod syntax;
mod testing;

pub use case::Case;
pub use compile::{compile, to_indices};
pub(crate) use engines::types;
pub use engines::{Engine, Observed, evaluate};
pub use laws::LAWS;
pub use semantics::machine::{
    CodeDiverges, CodeDivergesRule, CodeSleeps, CodeSleepsRule, Config, InstrDiverges,
    InstrDivergesRule, InstrRule, InstrSleeps, Memory, RunsCode, RunsCodeRule, RunsInstr,
    RunsInstrRule, Sleeps, SleepsRule, Slot, Stack,
};
pub use semantics::natural::{Diverges, DivergesRule, Eval, EvalRule};
pub use semantics::recurrence::Calls;
pub(crate) use semantics::recurrence::{Returns, Shape, Wildcard};
pub use semantics::translation::{
    Compiles, CompilesRule, EnvRule, EnvTranslates, Indexes, IndexesRule, Target, ValueRule,
    ValueTranslates,
};
pub use semantics::{Binding, Claim, Closure, Env, Value};
pub use syntax::{
    BigSecd, Code, Expr, Instr, Level, Machine, Named, Nameless, Operator, Secd, Source, listing,
    parse,
};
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
