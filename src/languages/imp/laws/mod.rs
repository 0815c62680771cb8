//! IMP's theorems, as laws.

mod compilation;
mod determinism;
mod liveness;
mod optimisation;
mod samples;
mod semantics;
mod syntax;

pub(crate) use optimisation::survey;

use super::Case;
use crate::languages::interface::{Law, law};

/// Every law of IMP.
#[rustfmt::skip]
pub static LAWS: &[Law<Case>] = &[
    law("round-trip", syntax::round_trip,
        "printing a program or its code and reading it back changes nothing"),
    law("expressions", semantics::expressions,
        "an expression's value is the one that its rules derive"),
    law("big-step", semantics::big_step,
        "the interpreter's outcome is the one that the big-step rules derive"),
    law("small-step", semantics::small_step,
        "reducing step by step gives the same outcome, and the small-step rules derive it"),
    law("determinism", determinism::determinism,
        "one rule applies at each step, and it allows one result"),
    law("big-to-small", semantics::big_to_small,
        "a big-step derivation converts to a reduction sequence"),
    law("small-to-big", semantics::small_to_big,
        "a reduction sequence that ends in skip converts to a big-step derivation"),
    law("divergence", semantics::divergence,
        "coinductive divergence is infinite reduction"),
    law("expression-code", compilation::expression_code,
        "at any position and on any stack, an expression's code pushes its value"),
    law("test-code", compilation::test_code,
        "at any position and on any stack, a test's code jumps exactly when it should"),
    law("command-code", compilation::command_code,
        "at any position and on any stack, a command's code does what the command does"),
    law("compile", compilation::compile_then_run,
        "compiling and then running equals interpreting"),
    law("machine", compilation::machine,
        "the machine's outcome is the one that its transition rules derive"),
    law("compile-fuel", compilation::fuel,
        "source and code make the same assignments, within fixed bounds of each other's steps"),
    law("liveness", liveness::liveness,
        "live sets are the least solution of their equations, within the free variables"),
    law("agreement", liveness::agreement,
        "an expression has one value in states that agree on its variables, renamed or not"),
    law("dce", optimisation::dead_code,
        "dead-code elimination keeps termination, live values and divergence"),
    law("regalloc", optimisation::allocation,
        "so does renaming by the allocator's mapping"),
    law("validator", optimisation::validator,
        "so does renaming by any mapping that the validator accepts"),
    law("pipeline", optimisation::pipeline,
        "so do dead-code elimination, allocation and compilation, one after another"),
    law("passes-fuel", optimisation::fuel,
        "an optimised program executes exactly as many commands as its source"),
];
