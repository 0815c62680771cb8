//! What a language provides so that the oracle, the stored formats and the command can
//! serve it without knowing it.

mod dice;
mod frontend;
mod law;
mod outcomes;
mod role;
mod round_trip;
mod shrinking;
mod strategy;
mod testable;
mod trace;

pub(crate) use dice::Dice;
pub use frontend::SourceCase;
pub(crate) use frontend::{
    Canonical, Compilation, CompileOptions, EngineInfo, Frontend, Input, Refusal, Setting,
    in_best_domain, live_variables,
};
pub(crate) use law::{
    ANOTHER_CONCLUSION, Finding, Miss, Observation, Observe, accepting_rules, law, require, same,
    sample,
};
pub use law::{Law, Refutation, Verdict};
pub(crate) use outcomes::{
    compare_runs, judge_interpreter, read_outcome, says_no_result, translation_budget,
};
pub(crate) use role::{Achievement, Judged, Reply};
pub use role::{Role, Subject};
pub(crate) use round_trip::{listing_reads_back, program_reads_back};
pub(crate) use shrinking::{Pick, Shrinker, Weight, smaller_numbers};
pub(crate) use strategy::arbitrary_impls;
pub use strategy::cases;
pub use testable::{Generator, TestCase};
pub(crate) use testable::{RuleSet, Summary, Testable, Trial};
pub(crate) use trace::{Frame, Trace, TraceOptions, entries, lines, meter};
