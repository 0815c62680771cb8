//! What the oracle asks of an implementation under test.

use crate::base::Numbers;
use crate::languages::interface::{Answer, Judge, SharedCase};
use crate::process::{Deadline, Silence};

/// A case to answer.
#[derive(Clone, Copy)]
pub(super) struct Question<'a> {
    pub(super) case: &'a SharedCase,
    pub(super) judge: &'a dyn Judge,
    /// For an interpreter.
    pub(super) fuel: u64,
}

/// An implementation under test, as one worker talks to it.
pub(super) trait Respondent {
    fn ask(&mut self, question: Question<'_>, deadline: &Deadline<'_>) -> Result<Answer, Silence>;

    /// Whether it refuses a text that is no program, if it can be given one.
    fn refuses(
        &mut self,
        _text: &str,
        _numbers: Numbers,
        _: &Deadline<'_>,
    ) -> Option<Result<bool, Silence>> {
        None
    }

    /// Whether the next answer must wait for the implementation to start.
    fn is_cold(&self) -> bool {
        false
    }

    /// What it was given and what it printed during the last case, each under its label.
    /// In haste, it spares the restart that it may take to be sure of all that was printed.
    fn exhibits(&mut self, _in_haste: bool) -> Vec<(&'static str, String)> {
        Vec::new()
    }
}
