//! Standard output, standard error and the exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};

use serde_json::Value;

use super::colour;
use crate::oracle::Conclusion;
use crate::{InputError, OutcomeKind, oracle};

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

/// A reader that has gone away is no error, and does not change the status.
fn unless_unread(written: io::Result<()>) -> Result<(), Failure> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

type Out = BufWriter<io::StdoutLock<'static>>;

/// Writes a result, never in colour.
pub(super) fn stream(write: &dyn Fn(&mut Out) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    unless_unread(write(&mut out).and_then(|()| out.flush()))
}

pub(super) fn print(result: impl Display) -> Result<(), Failure> {
    stream(&|out| writeln!(out, "{result}"))
}

/// Ends a command that has done its job: with `json` if that is asked for, and otherwise `text`.
pub(super) fn succeed(is_json: bool, json: Value, text: impl Display) -> Done {
    let printed = if is_json { print(json) } else { print(text) };
    printed.map(|()| Status::Holds)
}

/// Prints a result that people read, with its verdicts in colour on a terminal.
pub(super) fn report(report: impl Display) -> Result<(), Failure> {
    if !colour::is_wanted(&io::stdout()) {
        return print(report);
    }
    unless_unread(writeln!(anstream::stdout(), "{}", colour::painted(&report.to_string())))
}

/// Writes a line to standard error, if anyone is listening.
pub(super) fn tell(message: impl Display) {
    _ = match colour::is_wanted(&io::stderr()) {
        true => writeln!(anstream::stderr(), "{}", colour::painted(&message.to_string())),
        false => writeln!(io::stderr(), "{message}"),
    };
}

pub(super) fn note(note: impl Display) {
    tell(format_args!("note: {note}"));
}
