//! Testing laws, and other people's implementations, on generated programs.
//!
//! | To | Use |
//! |---|---|
//! | test a closure | [`Campaign::against`], with a language's `subject`, such as [`imp::subject`](crate::imp::subject) |
//! | test a program in any language | [`Campaign::against_command`] |
//! | fail a `#[test]` with the shrunk program | [`Campaign::assert_passes`] |
//! | look at the result | [`Campaign::run`], for a [`Report`] |
//! | choose the programs | [`Campaign::generator`] |
//! | test a property of your own | [`cases`], a proptest strategy |
//!
//! ```
//! use juicio::imp::{self, Instr, subject};
//! use juicio::oracle::Campaign;
//! use juicio::Op;
//!
//! let confuses_plus_and_times = |program: &imp::Com| {
//!     let wrong = |instr: &Instr| match instr {
//!         Instr::Op(Op::Mul) => Instr::Op(Op::Add),
//!         other => other.clone(),
//!     };
//!     imp::compile(program).iter().map(wrong).collect()
//! };
//! let report = Campaign::against(subject::compiler(confuses_plus_and_times)).run()?;
//! assert_eq!(report.counterexample().unwrap().case.program.size(), 4);
//! # Ok::<(), juicio::oracle::Error>(())
//! ```

mod campaign;
mod closure;
mod command;
pub(crate) mod equivalence;
mod examiner;
mod failures;
mod given;
pub(crate) mod junit;
mod panics;
mod report;
mod report_text;
mod shrink;
mod tally;
pub(crate) mod workers;

use std::fmt;

pub use campaign::Campaign;
pub(crate) use failures::is_saved_failure;
pub(crate) use given::{Bench, Objection, Ruling};
pub(crate) use junit::{Mark, Test};
pub use report::{Conclusion, Counterexample, Report};
pub(crate) use workers::reading_thread;

pub use crate::base::Construct;
use crate::base::InputError;
pub use crate::languages::interface::{
    Generator, Law, Refutation, Role, SourceCase, Subject, TestCase, Verdict, cases,
};

/// Why a campaign could not be run at all.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A setting or a saved failure is wrong.
    Input(InputError),
    /// The implementation under test could not be started, for this reason.
    CannotStart(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(error) => error.fmt(f),
            Error::CannotStart(reason) => f.write_str(reason),
        }
    }
}

impl std::error::Error for Error {}

impl From<InputError> for Error {
    fn from(error: InputError) -> Error {
        Error::Input(error)
    }
}
