//! Checked semantics, compilers and a test oracle for the small languages of semantics courses.
//!
//! Search is clever and untrusted; checking is plain and trusted. Interpreters and provers
//! produce evidence, and the [`kernel`] checks it one rule at a time.
//!
//! | Module | For |
//! |---|---|
//! | [`imp`] | IMP, its stack machine, its compiler and its optimisations |
//! | [`while_lang`] | WHILE: its extensions, its three kinds of semantics, and the machine AM |
//! | [`miniml`] | Mini-ML, de Bruijn indices and the two SECD machines |
//! | [`peal`] | Peal: subtyping, call by name, and translation to intermediate code |
//! | [`expr`] | an expression compiler that is generic in its values and operators |
//! | [`hoare`] | Hoare logic: triples, their derivations and a prover |
//! | [`oracle`] | testing the laws, or your own implementation, on generated programs |
//! | [`corpus`] | the same on a fixed set of programs with expected outcomes |
//! | [`kernel`] | judgments, derivations and the checker |
//! | [`stored`] | derivations as files |
//!
//! ```
//! use juicio::imp::{self, subject};
//! use juicio::oracle::Campaign;
//!
//! // In a `#[test]`, with your own optimiser in place of ours:
//! Campaign::against(subject::optimizer(imp::eliminate_dead_code)).cases(300).assert_passes();
//! ```

// The commands are the only users of each language's front end.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod base;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod coq;
pub mod corpus;
mod divergence;
mod equivalence;
pub mod expr;
pub mod hoare;
pub mod imp;
pub mod kernel;
mod lab;
mod language;
mod languages;
pub mod miniml;
pub mod oracle;
pub mod peal;
mod process;
mod render;
mod review;
mod rules;
pub mod stored;
pub mod while_lang;

pub use base::{
    Bodies, Budget, InputError, List, Num, Numbers, Op, Outcome, OutcomeKind, Scoping, State, Stop,
    Var,
};
pub use divergence::Underivable;
