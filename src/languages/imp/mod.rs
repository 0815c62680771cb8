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

pub(crate) mod case;
pub(crate) mod compile;
pub(crate) mod engines;
mod frontend;
mod laws;
pub(crate) mod semantics;
pub(crate) mod syntax;
pub(crate) mod testing;

use std::sync::Arc;

pub use case::Case;
pub use compile::{AllocationError, Mapping, allocate, compile, eliminate_dead_code, rename};
pub use engines::{Engine, big_to_small, small_to_big};
pub use laws::LAWS;
pub use semantics::allocation::{Conflict, live_in, validate_allocation};
pub use semantics::machine::{MachineConfig, TransitionRule};
pub use semantics::{
    Config, Diverges, DivergesRule, EvalA, EvalARule, EvalB, EvalBRule, Exec, ExecRule, ReduceRule,
};
pub use syntax::{Aexp, Bexp, Code, Com, Instr, parse, parse_with};
pub use testing::subject;

use crate::kernel::recurrent::{Recurrent, RecurrentSet};
use crate::kernel::{Forever, Step, Steps};

crate::kernel::claims! {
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
        Arc<Com> = <Com as syntax::Command>::SORT,
        crate::base::State = crate::base::State::SORT,
        Code = Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "imp/syntax.rules", "imp/expressions.rules", "imp/big_step.rules",
        "imp/divergence.rules", "imp/small_step.rules", "imp/machine.rules",
    ]
}
