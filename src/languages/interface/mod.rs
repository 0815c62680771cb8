//! What a language provides, so that tools can serve it without knowing it.
//!
//! A [`Language`] is a value. Through it a tool gets cases and programs, which it sees only
//! through small object-safe traits, so each tool is compiled once for all languages.
//!
//! | Trait | Is implemented by | Gives |
//! |---|---|---|
//! | [`Generate`] | a unit struct | generated cases, and saved ones |
//! | [`AnyCase`] | a case | its JSON, and simpler cases to shrink to |
//! | [`Examine`] | the [`Trial`] of a case | its reference run and its derivations |
//! | [`Judge`] | the same | the judgment on another implementation's answer |
//! | [`CanRun`], [`CanDerive`], [`CanTrace`], [`CanCompile`] | an [`AnyProgram`] read from a file | a [`Menu`] of engines or targets |
//! | [`Certify`] | the case of a source file | outcomes that the kernel vouches for |

mod admission;
mod arithmetic;
mod bounds;
mod compilation;
mod coverage;
mod finding;
mod fingerprints;
mod generator;
mod input;
mod language;
mod law;
mod menu;
mod naming;
mod observation;
mod outcomes;
mod program;
mod repair;
mod role;
mod round_trip;
mod saved;
mod shrinker;
mod shrinking;
mod strategy;
mod subject;
mod survey;
mod testing;
mod trace;

pub(crate) use crate::search::Dice;
pub(crate) use arithmetic::{Arithmetic, Breach, Offence};
pub(crate) use bounds::{Bounds, Dimensions, Division, Typing};
pub(crate) use compilation::Compilation;
pub(crate) use coverage::RuleSet;
pub(crate) use finding::{
    ANOTHER_CONCLUSION, Finding, Miss, accepting_rules, require, same, sample,
};
pub use finding::{Refutation, Verdict};
pub(crate) use fingerprints::{Fingerprints, Mark};
pub(crate) use generator::Domain;
pub use generator::Generator;
pub(crate) use input::{Input, Setting, in_best_domain, live_variables};
pub(crate) use language::{AnyLaw, Files, Language, Loaded};
pub use law::{Law, SourceCase, TestCase};
pub(crate) use law::{Testable, Trial, any_laws, law};
pub(crate) use menu::{Menu, names_of};
pub(crate) use observation::{Fields, Observation, Observe};
pub(crate) use outcomes::{
    compare_outcomes, compare_runs, judge_interpreter, read_outcome, says_no_result,
    translation_budget,
};
pub(crate) use program::{
    AnyProgram, CanCompile, CanDerive, CanRun, CanTrace, Canonical, Certify, Derived, Limits,
    Proof, Ran, not_a_source, only_on,
};
pub(crate) use repair::{MAX_REPAIRS, Materials, Repair};
pub use role::Role;
pub(crate) use role::{Achievement, Reply};
pub(crate) use round_trip::{listing_reads_back, program_reads_back};
pub(crate) use saved::{Saved, program_fields};
pub(crate) use shrinker::Shrinker;
pub(crate) use shrinking::{Pick, Weight, smaller_numbers};
#[cfg(any(test, feature = "quickcheck"))]
pub(crate) use strategy::case_of_size;
pub use strategy::cases;
pub(crate) use strategy::testable;
pub(crate) use subject::Answering;
pub use subject::Subject;
pub(crate) use survey::{SURVEY_BUDGET, Survey};
pub(crate) use testing::{
    Answer, AnyCase, Examine, Generate, Inputs, Judge, Judged, SharedCase, SourceFile, StartTrial,
    Summary, shared,
};
pub(crate) use trace::{Frame, Trace, TraceOptions, entries, lines, meter};

#[cfg(test)]
mod tests;
