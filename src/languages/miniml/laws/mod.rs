//! Mini-ML's theorems, as laws.

mod correctness;
mod relations;
mod sleeping;

use super::{Case, Claim, Engine};
use crate::base::OutcomeKind::{Diverges, Terminates};
use crate::kernel::Checked;
use crate::languages::interface::{Law, Trial, law};

/// Every law of Mini-ML.
#[rustfmt::skip]
pub static LAWS: &[Law<Case>] = &[
    law("round-trip", relations::round_trip,
        "printing a program or its code and reading it back changes nothing"),
    law("interpreters", relations::interpreters,
        "each engine's outcome is the one that its rules derive"),
    law("depth", relations::depth,
        "the interpreter needs exactly the depth of the derivation, and no depth ends a divergent run"),
    law("determinism", relations::determinism,
        "one rule applies at each step, and it allows one result"),
    law("translations", relations::translations,
        "each translation of an expression or a value is the one that its rules derive"),
    law("compile", correctness::compile_then_run,
        "compiling and then running equals interpreting, closures included"),
    law("theorem-1", |trial| correctness::indices_keep(trial, Terminates),
        "the translation to indices keeps values, in any environment"),
    law("theorem-2", |trial| correctness::small_step_code_keeps(trial, Terminates),
        "small-step code pushes the value, before any code and on any stack"),
    law("theorem-3", |trial| correctness::big_step_code_keeps(trial, Terminates),
        "big-step code pushes the value, on any stack"),
    law("theorem-4", |trial| correctness::indices_keep(trial, Diverges),
        "the translation to indices keeps divergence"),
    law("theorem-5", |trial| correctness::small_step_code_keeps(trial, Diverges),
        "small-step code keeps divergence, before any code and on any stack"),
    law("theorem-6", |trial| correctness::big_step_code_keeps(trial, Diverges),
        "big-step code keeps divergence, on any stack"),
    law("lemma-1", correctness::lemma_1,
        "running two pieces of big-step code in turn is running them appended"),
    law("lemma-2", sleeping::lemma_2,
        "an infinite sequence and its sleep/perform relation convert into each other"),
    law("lemma-3", |trial| sleeping::small_step(trial).map(drop),
        "small-step code that diverges sleeps at most its expression's left height"),
    law("lemma-4", sleeping::lemma_4,
        "big-step divergence and its sleep/perform relation convert into each other"),
    law("lemma-5", |trial| sleeping::big_step(trial).map(drop),
        "big-step code that diverges sleeps at most its expression's left height"),
];

/// Visits every derivation that the laws make of one case.
pub(super) fn derivations(trial: &Trial<Case>, visit: &mut dyn FnMut(&Checked<Claim>)) {
    Engine::ALL.iter().filter_map(|engine| trial.derivation(*engine).ok()).for_each(&mut *visit);
    relations::translation_derivations(trial).iter().flatten().for_each(|(proof, _)| visit(proof));
    [sleeping::small_step(trial), sleeping::big_step(trial)].iter().flatten().for_each(visit);
}
