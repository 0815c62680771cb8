//! Checked semantics, compilers and a test oracle for the small languages of semantics courses.
//!
//! Search is clever and untrusted; checking is plain and trusted. Interpreters and provers
//! produce evidence, and the [`kernel`] checks it one rule at a time.
//!
//! Students and teachers need only the command, `juicio`. The library has three uses.
//!
//! # Test your own implementation
//!
//! Give your interpreter, compiler or pass to a language's `subject` module, such as
//! [`imp::subject`]. The [`oracle`] tries it on generated programs and shrinks the first that
//! fails. The [`corpus`] tries it on a fixed set.
//!
//! ```
//! use juicio::corpus::Corpus;
//! use juicio::imp::subject;
//! use juicio::oracle::Campaign;
//!
//! # let my_compiler = juicio::imp::compile;
//! let campaign = Campaign::against(subject::compiler(my_compiler)).cases(300);
//! campaign.assert_passes();
//! Corpus::builtin().tagged(&["classic"])?.assert_passes(&campaign);
//! # Ok::<(), juicio::InputError>(())
//! ```
//!
//! # Run programs, and build or check derivations
//!
//! A run has an [`Outcome`] within a [`Budget`]. Its derivation is [`kernel::Checked`], and
//! [`stored`] writes it to a file or reads one back.
//!
//! ```
//! use juicio::imp::{self, Case, Claim, Engine};
//! use juicio::{Budget, Numbers, Outcome, State};
//!
//! let program = imp::parse("while 1 <= X do X := X + 1 end")?;
//! let case = Case::new(program, State::new().with("X", 1), Numbers::Nat);
//! assert_eq!(Engine::BigStep.run(&case, Budget::default()), Outcome::Diverges);
//!
//! let proof = Engine::BigStep.derive(&case, Budget::default())?;
//! assert!(matches!(proof.conclusion(), Claim::Diverges(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Module | Language |
//! |---|---|
//! | [`imp`] | IMP, its stack machine, its compiler and its optimisations |
//! | [`while_lang`] | WHILE: its extensions, its three kinds of semantics, and the machine AM |
//! | [`miniml`] | Mini-ML, de Bruijn indices and the two SECD machines |
//! | [`peal`] | Peal: subtyping, call by name, and translation to intermediate code |
//! | [`equivalence`] | proofs that two programs behave alike from every state |
//! | [`hoare`] | Hoare logic: triples, their derivations and a prover |
//! | [`expr`] | an expression compiler that is generic in its values and operators |
//!
//! The first four use the same names:
//!
//! | Name | Is |
//! |---|---|
//! | `parse`, `compile` | from text to a program, and from a program to `Code` |
//! | `Code` | machine code, which [`str::parse`] reads from a listing |
//! | `Case` | a program with all that it needs in order to run |
//! | `Engine` | a way to `run` or `derive` a case. Peal has one way, so its `Program` has those methods |
//! | `Claim` | a statement of any of the language's judgments |
//! | `LAWS` | its theorems, as tests |
//! | `subject` | the roles that your own code can play |
//!
//! # Add a judgment or a language
//!
//! The [`kernel`] checks judgments from any crate, and its page has an example. A language that
//! the oracle and the command serve is a folder of this crate: `docs/tutorial.md` adds [`expr`].

#![warn(missing_debug_implementations, unnameable_types)]
// The commands are the only users of each language's front end.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod coq;
pub mod corpus;
mod course;
pub mod kernel;
mod languages;
pub mod oracle;
mod process;
pub mod profile;
mod rules;
mod search;
pub mod stored;

pub use base::{
    Bodies, Budget, InputError, List, Num, Numbers, Op, Outcome, OutcomeKind, Scoping, State, Stop,
    Var,
};
pub use kernel::interpreter::Underivable;
pub use languages::{equivalence, expr, hoare, imp, miniml, peal, while_lang};
