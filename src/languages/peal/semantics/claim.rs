//! The list of Peal's judgments, and programs. Each needs the other: some claims are about a
//! program, and a program holds the derivation of a claim, its typing.

use std::fmt;
use std::sync::Arc;

use super::runs::{Diverges, Ends, Moment, Repeats};
use super::typing::{Assumption, Subtype, Typing};
use crate::base::{InputError, List, Numbers};
use crate::kernel::{Checked, Derivation, MayDiverge, Recurrent, RecurrentSet, claims};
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

/// A phrase with no free identifiers, whose type is `comm` or `compl`.
#[derive(Clone)]
pub struct Program {
    phrase: Arc<Phrase>,
    typing: Arc<Checked<Claim>>,
}

pub(crate) fn checked(derivation: Derivation<Claim>) -> Result<Checked<Claim>, InputError> {
    let refused = |why| InputError::new(format!("the kernel refused the typing derivation: {why}"));
    derivation.check(Numbers::Int).map_err(refused)
}

impl Program {
    /// The program whose meaning is given by this derivation, that a closed phrase is a command.
    pub(crate) fn typed_by(derivation: Derivation<Claim>) -> Result<Program, InputError> {
        let typing = Arc::new(checked(derivation)?);
        Ok(Program { phrase: typing.conclusion().typing().phrase.clone(), typing })
    }

    /// Its syntax.
    pub fn phrase(&self) -> &Arc<Phrase> {
        &self.phrase
    }

    /// The derivation of its least type. Each operator in it is on integers wherever it can be.
    pub fn typing(&self) -> &Checked<Claim> {
        &self.typing
    }
}

impl PartialEq for Program {
    fn eq(&self, other: &Program) -> bool {
        self.phrase == other.phrase
    }
}

impl Eq for Program {}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.phrase, f)
    }
}

impl MayDiverge for Program {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Diverges { program: self.clone() }.into()
    }
}

impl MayDiverge for Code {
    type Claim = Claim;

    fn divergence(&self) -> Claim {
        Diverges { program: self.clone() }.into()
    }
}
