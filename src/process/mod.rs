//! Running other people's programs: an implementation under test, or a solver.

mod child;
mod one_run;
mod silence;
mod words;

pub(crate) use child::Process;
pub(crate) use one_run::output_for_file;
pub(crate) use silence::{Abort, Deadline, Mishap, MishapKind, Silence};
pub(crate) use words::split;

/// How a command is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// One process, with a JSON request and reply a line.
    Lines,
    /// A process a case, which is given a source file and prints text.
    Files,
    /// A process a case, which reads the source on its input and prints text.
    Piped,
}
