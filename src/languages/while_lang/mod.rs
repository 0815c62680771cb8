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
mod frontend;
mod laws;
mod semantics;
mod syntax;
mod testing;

use std::sync::Arc;

pub use case::Case;
pub use compile::compile;
pub use engines::Engine;
pub use engines::denotational::approximate;
pub use laws::LAWS;
pub use semantics::{
    Config, Declares, DeclaresRule, Diverges, DivergesRule, Environment, Natural, NaturalRule,
    Resolved, ScopedDivergesRule, ScopedRule, Store, StructuralRule,
};
pub use syntax::{Block, Declaration, Procedure, Stm, parse, parse_with};
pub use testing::subject;

use crate::base::List;
use crate::imp::syntax::Command;
use crate::kernel::recurrent::{Recurrent, RecurrentSet};
use crate::kernel::{Forever, Step, Steps};

crate::kernel::claims! {
    /// A statement of any of WHILE's judgments.
    pub enum Claim {
        /// A statement with no blocks can terminate, by the natural semantics.
        Natural(Natural<false>),
        /// A statement with no blocks can diverge.
        Diverges(Diverges<false>),
        /// A statement can terminate in an environment.
        Scoped(Natural<true>),
        /// A statement can diverge in an environment.
        ScopedDiverges(Diverges<true>),
        /// A block's variables are declared.
        Declares(Declares),
        /// One step of the structural semantics.
        Step(Step<Config>),
        /// A finite derivation sequence.
        Steps(Steps<Config>),
        /// An infinite derivation sequence.
        StepsForever(Forever<Config>),
        /// A recurrent set of a statement.
        Recurrent(Recurrent<Resolved>),
        /// One transition of AM.
        Transition(Step<semantics::am::Config>),
        /// A finite sequence of transitions.
        Transitions(Steps<semantics::am::Config>),
        /// An infinite sequence of transitions.
        RunsForever(Forever<semantics::am::Config>),
        /// A recurrent set of AM code.
        RecurrentCode(Recurrent<syntax::am::Code>),
    }
    language "while", lexicon syntax::LEXICON, sorts {
        Arc<Stm> = Stm::SORT,
        crate::base::State = crate::base::State::SORT,
        List<Declaration> = Declaration::SORT,
        List<semantics::Binding> = Environment::SORT,
        List<syntax::am::Instr> = syntax::am::Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules [
        "base.rules", "while/syntax.rules", "while/natural.rules", "while/structural.rules",
        "while/blocks.rules", "while/am.rules",
    ]
}
