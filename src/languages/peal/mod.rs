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
mod frontend;
pub mod il;
mod laws;
mod semantics;
mod syntax;
mod testing;

use std::sync::Arc;

pub use case::Case;
pub use compile::compile;
pub use engines::Results;
pub use laws::LAWS;
pub use semantics::runs::{Diverges, DivergesRule, Ends, Moment, Repeats, RunRule};
pub use semantics::typing::{Assumption, Subtype, SubtypeRule, Typing, TypingRule};
pub use semantics::{Program, parse};
pub use syntax::{Arithmetic, Connective, DataType, Datum, Form, Operator, Phrase, Relation, Type};
pub use testing::subject;

use crate::base::List;
use crate::kernel::recurrent::{Recurrent, RecurrentSet};

crate::kernel::claims! {
    /// A statement of any of Peal's judgments.
    pub enum Claim {
        /// One type is a subtype of another.
        Subtype(Subtype),
        /// A phrase has a type.
        Typing(Typing),
        /// A program terminates, by the direct semantics.
        Ends(Ends<Program>),
        /// A program comes back to a configuration.
        Repeats(Repeats<Program>),
        /// A recurrent set of a program.
        Recurrent(Recurrent<Moment<Program>>),
        /// A program diverges.
        Diverges(Diverges<Program>),
        /// Code terminates.
        CodeEnds(Ends<syntax::il::Code>),
        /// Code comes back to a configuration.
        CodeRepeats(Repeats<syntax::il::Code>),
        /// A recurrent set of code.
        CodeRecurrent(Recurrent<Moment<syntax::il::Code>>),
        /// Code diverges.
        CodeDiverges(Diverges<syntax::il::Code>),
    }
    language "peal" over Int, lexicon syntax::LEXICON, sorts {
        Arc<Phrase> = Phrase::SORT,
        List<Assumption> = Assumption::SORT,
        syntax::il::Code = syntax::il::Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules ["base.rules", "peal/syntax.rules", "peal/typing.rules", "peal/runs.rules"]
}

impl Claim {
    /// For a node that is known to be of the typing judgment.
    fn typing(&self) -> &Typing {
        let Claim::Typing(typing) = self else { unreachable!("{self} is not a typing") };
        typing
    }
}
