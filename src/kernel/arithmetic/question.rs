//! The kernel's question, and the one door through which it asks for an answer.

use std::collections::BTreeMap;

use super::{Certificate, Effort, Formula, Undecided, Unknowns};
use crate::base::Num;

/// Whether some integers make all the hypotheses true. The other fields are only hints.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub(crate) hypotheses: &'a [Formula],
    /// This many hypotheses at the start seem to be consistent. Those of them that have nothing to
    /// do with the others may be ignored.
    pub(crate) background: usize,
    pub(crate) unknowns: &'a Unknowns,
}

/// A value for each unknown. One that is left out is 0.
pub(crate) type Model = BTreeMap<usize, Num>;

pub(crate) enum Finding {
    Solution(Model),
    Contradiction(Certificate),
}

/// A way to look for answers.
pub(crate) trait Search {
    fn search(question: Question<'_>, effort: &mut Effort) -> Result<Finding, Undecided>;
}

/// The search that the kernel asks. `search::arithmetic` implements [`Search`] for it, so the kernel
/// imports none of that code. CI compiles the kernel alone, with a search that finds nothing.
pub(crate) enum Untrusted {}

impl Question<'_> {
    /// `None` if the hypotheses are certain to contradict each other. A solution is not checked,
    /// and may leave out what the search ignored.
    pub(crate) fn answer(self, effort: &mut Effort) -> Result<Option<Model>, Undecided> {
        self.answer_by::<Untrusted>(effort)
    }

    pub(super) fn answer_by<S: Search>(
        self,
        effort: &mut Effort,
    ) -> Result<Option<Model>, Undecided> {
        match S::search(self, effort)? {
            Finding::Solution(model) => Ok(Some(model)),
            Finding::Contradiction(proof) if proof.refutes(self.hypotheses) => Ok(None),
            Finding::Contradiction(_) => Err(Undecided::WrongCertificate),
        }
    }
}
