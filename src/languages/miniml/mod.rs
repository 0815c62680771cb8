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

use std::sync::Arc;

pub use case::Case;
pub use compile::{compile, to_indices};
pub use engines::{Engine, Observed, evaluate};
pub use laws::LAWS;
pub use semantics::machine::{
    Code, CodeDiverges, CodeDivergesRule, CodeSleeps, CodeSleepsRule, Config, Instr, InstrDiverges,
    InstrDivergesRule, InstrRule, InstrSleeps, Memory, RunsCode, RunsCodeRule, RunsInstr,
    RunsInstrRule, Sleeps, SleepsRule, Slot, Stack,
};
pub use semantics::natural::{Diverges, DivergesRule, Eval, EvalRule};
pub use semantics::recurrence::Calls;
pub use semantics::translation::{
    Compiles, CompilesRule, EnvRule, EnvTranslates, Indexes, IndexesRule, Target, ValueRule,
    ValueTranslates,
};
pub use semantics::{Binding, Closure, Env, Value};
use syntax::Syntax;
pub use syntax::{
    BigSecd, Expr, Level, Machine, Named, Nameless, Operator, Secd, Source, listing, parse,
};
pub use testing::subject;

use crate::base::{List, Sort, Var};
use crate::kernel::recurrent::{Recurrent, RecurrentSet};
use crate::kernel::{Forever, Step, Steps};

crate::kernel::claims! {
    /// A statement of any of Mini-ML's judgments.
    pub enum Claim {
        /// An expression has a value.
        Eval(Eval<Named>),
        /// An expression diverges.
        Diverges(Diverges<Named>),
        /// An expression with indices has a value.
        EvalNameless(Eval<Nameless>),
        /// An expression with indices diverges.
        DivergesNameless(Diverges<Nameless>),
        /// One transition of the small-step machine.
        Transition(Step<Config<Secd>>),
        /// A finite sequence of transitions.
        Transitions(Steps<Config<Secd>>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<Config<Secd>>),
        /// The same, with sleeps.
        Sleeps(Sleeps),
        /// The big-step machine runs code to its end.
        RunsCode(RunsCode),
        /// It runs one instruction to its end.
        RunsInstr(RunsInstr),
        /// It runs code for ever.
        CodeDiverges(CodeDiverges),
        /// It runs one instruction for ever.
        InstrDiverges(InstrDiverges),
        /// It runs code for ever, with sleeps.
        CodeSleeps(CodeSleeps),
        /// It runs one instruction for ever, with sleeps.
        InstrSleeps(InstrSleeps),
        /// The translation of an expression to indices.
        Indexes(Indexes),
        /// Of a value.
        ValueIndexes(ValueTranslates<Nameless>),
        /// Of an environment.
        EnvIndexes(EnvTranslates<Nameless>),
        /// The compilation of an expression for the small-step machine.
        Compiles(Compiles<Secd>),
        /// Of a value.
        ValueCompiles(ValueTranslates<Secd>),
        /// Of an environment.
        EnvCompiles(EnvTranslates<Secd>),
        /// The compilation of an expression for the big-step machine.
        CompilesBig(Compiles<BigSecd>),
        /// Of a value.
        ValueCompilesBig(ValueTranslates<BigSecd>),
        /// Of an environment.
        EnvCompilesBig(EnvTranslates<BigSecd>),
        /// A recurrent set of calls.
        Recurrent(Recurrent<Calls<Named>>),
        /// One with indices.
        RecurrentNameless(Recurrent<Calls<Nameless>>),
        /// One on the small-step machine.
        RecurrentSecd(Recurrent<Calls<Secd>>),
        /// One on the big-step machine.
        RecurrentBig(Recurrent<Calls<BigSecd>>),
    }
    language "miniml", lexicon syntax::LEXICON, sorts {
        Arc<Expr<Named>> = Named::EXPRESSION,
        Arc<Expr<Nameless>> = Nameless::EXPRESSION,
        Code = Sort::named("code"),
        Value<Named> = Sort::named("clos"),
        Value<Nameless> = Sort::named("dclos"),
        Value<Secd> = Sort::named("mclos"),
        Value<BigSecd> = Sort::named("bclos"),
        Env<Named> = Sort::named("env"),
        Env<Nameless> = Sort::named("denv"),
        Env<Secd> = Sort::named("menv"),
        Env<BigSecd> = Sort::named("benv"),
        Stack<Secd> = Sort::named("stack"),
        Stack<BigSecd> = Sort::named("bstack"),
        List<Var> = Sort::named("context"),
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "miniml/syntax.rules", "miniml/natural.rules", "miniml/nameless.rules", "miniml/machine.rules",
        "miniml/secd.rules", "miniml/secd_big.rules", "miniml/translations.rules",
    ]
}
