//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use crate::base::{InputError, OutcomeKind};
use crate::oracle::{self, Conclusion};

#[derive(Clone, Copy)]
pub(super) enum Status {
    Holds = 0,
    Refuted = 1,
    BadInput = 2,
    Unknown = 3,
}

impl From<OutcomeKind> for Status {
    fn from(outcome: OutcomeKind) -> Status {
        match outcome {
            OutcomeKind::Terminates => Status::Holds,
            OutcomeKind::Diverges | OutcomeKind::Stuck => Status::Refuted,
            OutcomeKind::Unknown => Status::Unknown,
        }
    }
}

impl From<Conclusion> for Status {
    fn from(conclusion: Conclusion) -> Status {
        match conclusion {
            Conclusion::Pass => Status::Holds,
            Conclusion::Fail => Status::Refuted,
            Conclusion::Inconclusive => Status::Unknown,
        }
    }
}

/// Bad input or usage, described.
pub(super) struct Failure(pub(super) String);

pub(super) type Done = Result<Status, Failure>;

impl From<InputError> for Failure {
    fn from(error: InputError) -> Failure {
        Failure(error.to_string())
    }
}

impl From<oracle::Error> for Failure {
    fn from(error: oracle::Error) -> Failure {
        Failure(error.to_string())
    }
}

/// Writes a result. A reader that has gone away is no error, and does not change the status.
pub(super) fn stream(
    write: impl FnOnce(&mut BufWriter<io::StdoutLock<'_>>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

pub(super) fn print(result: impl Display) -> Result<(), Failure> {
    stream(|out| writeln!(out, "{result}"))
}

/// Writes a line to standard error, if anyone is listening.
pub(super) fn tell(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub(super) fn note(note: impl Display) {
    tell(format_args!("note: {note}"));
}
