//! The list of Peal's judgments.

use std::sync::Arc;

use super::program::Program;
use super::runs::{Diverges, Ends, Moment, Repeats};
use super::typing::{Assumption, Subtype, Typing};
use crate::base::List;
use crate::kernel::{Recurrent, RecurrentSet, claims};
use crate::peal::syntax::il::Code;
use crate::peal::syntax::{LEXICON, Phrase};

claims! {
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
        CodeEnds(Ends<Code>),
        /// Code comes back to a configuration.
        CodeRepeats(Repeats<Code>),
        /// A recurrent set of code.
        CodeRecurrent(Recurrent<Moment<Code>>),
        /// Code diverges.
        CodeDiverges(Diverges<Code>),
    }
    language "peal" over Int, lexicon LEXICON, sorts {
        Arc<Phrase> = Phrase::SORT,
        List<Assumption> = Assumption::SORT,
        Code = Code::SORT,
        Arc<RecurrentSet> = RecurrentSet::SORT,
    }
    rules ["base.rules", "peal/syntax.rules", "peal/typing.rules", "peal/runs.rules"]
}

impl Claim {
    /// For a node that is known to be of the typing judgment.
    pub(crate) fn typing(&self) -> &Typing {
        let Claim::Typing(typing) = self else { unreachable!("{self} is not a typing") };
        typing
    }
}
