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
mod certified;
mod compiler;
mod engines;
mod frontend;
mod generator;
pub(crate) mod judgments;
mod laws;
mod machine;
mod passes;
mod pipeline;
pub(crate) mod roles;
pub(crate) mod shrinker;
pub(crate) mod states;
pub mod subject;
pub(crate) mod syntax;
pub(crate) mod trace;
mod trial;

use std::sync::Arc;

pub use case::Case;
pub use compiler::compile;
pub use engines::{Engine, big_to_small, small_to_big};
pub use judgments::{
    Config, Diverges, DivergesRule, EvalA, EvalARule, EvalB, EvalBRule, Exec, ExecRule, ReduceRule,
};
pub use laws::LAWS;
pub use machine::{Code, Instr, MachineConfig, TransitionRule};
pub use passes::{
    AllocationError, Conflict, Mapping, allocate, eliminate_dead_code, live_in, rename,
    validate_allocation,
};
pub(crate) use passes::{AnnotatedLine, Explanation, Passes, annotated};
pub(crate) use syntax::LEXICON;
pub use syntax::{Aexp, Bexp, Com, parse, parse_with};
pub(crate) use trial::Values;

use crate::kernel::{Forever, Recurrent, RecurrentSet, Step, Steps};

crate::language::claims! {
    /// A statement of any of IMP's judgments.
    pub enum Claim {
        /// An arithmetic expression has a value.
        EvalA(EvalA),
        /// A boolean expression has a value.
        EvalB(EvalB),
        /// A command terminates, by the big-step semantics.
        Exec(Exec),
        /// A command diverges, by the coinductive big-step semantics.
        Diverges(Diverges),
        /// One reduction.
        Reduction(Step<Config>),
        /// A finite sequence of reductions.
        Reductions(Steps<Config>),
        /// An infinite sequence of reductions.
        ReducesForever(Forever<Config>),
        /// A recurrent set of a command.
        Recurrent(Recurrent<Arc<Com>>),
        /// One transition of the machine.
        Transition(Step<MachineConfig>),
        /// A finite sequence of transitions.
        Transitions(Steps<MachineConfig>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<MachineConfig>),
        /// A recurrent set of machine code.
        RecurrentCode(Recurrent<Code>),
    }
    language "imp", lexicon syntax::LEXICON, sorts {
        Arc<Com> = <Com as syntax::command::Command>::SORT,
        crate::State = crate::State::SORT,
        Code = Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "imp/syntax.rules", "imp/expressions.rules", "imp/big_step.rules",
        "imp/divergence.rules", "imp/small_step.rules", "imp/machine.rules",
    ]
}
