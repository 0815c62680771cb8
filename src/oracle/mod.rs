//! Testing laws, and other people's implementations, on generated programs.
//!
//! | To | Use |
//! |---|---|
//! | test a closure | [`Campaign::against`], with a language's `subject`, such as [`imp::subject`](crate::imp::subject) |
//! | test a program in any language | [`Campaign::against_command`] |
//! | test a compiler that has a syntax of its own | [`Campaign::against_profile`] |
//! | fail a `#[test]` with the shrunk program | [`Campaign::assert_passes`] |
//! | look at the result | [`Campaign::run`], for a [`Report`] |
//! | prove each translation right from every state | [`Campaign::prove`] |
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

mod caller;
mod campaign;
mod closure;
mod command;
mod counterexample;
mod distinct;
pub(crate) mod equivalence;
mod error;
mod examiner;
mod execution;
mod failures;
mod feedback;
mod findings;
mod foreign;
pub(crate) mod junit;
mod packs;
mod panics;
mod plan;
mod probe;
mod proofs;
mod replay;
mod report;
mod respondent;
mod rulings;
mod shrink;
mod tally;
mod target;
pub(crate) mod threads;

pub(crate) use caller::run_once;
pub use campaign::Campaign;
pub use counterexample::Counterexample;
pub use error::Error;
pub(crate) use failures::is_saved_failure;
pub use findings::Conclusion;
pub(crate) use foreign::{Foreign, Printed, Unread};
pub(crate) use plan::Plan;
pub use proofs::Proofs;
pub use report::Report;
pub(crate) use rulings::{Objection, Referee, Ruling};
pub(crate) use target::Target;

pub use crate::base::Construct;
pub use crate::languages::interface::{
    Generator, Law, Refutation, Role, SourceCase, Subject, TestCase, Verdict, cases,
};
