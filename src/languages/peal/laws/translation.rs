//! Laws of the printers and of the translation.

use super::variants::variant;
use crate::base::{Meter, Numbers, Outcome};
use crate::languages::interface::{
    Finding, Miss, Trial, listing_reads_back, program_reads_back, require, same,
};
use crate::peal::semantics::il::StackMap;
use crate::peal::semantics::runs::{Machine, Runnable, Visited};
use crate::peal::syntax::il::{Descriptor, Operation};
use crate::peal::{Case, compile, engines, parse};

pub(super) fn round_trip(trial: &Trial<Case>) -> Finding {
    let parse = |text: &str| Ok(parse(text)?.phrase().clone());
    program_reads_back(trial.case.program.phrase(), Numbers::Int, parse)?;
    trial.code().iter().try_for_each(|code| listing_reads_back(*code, &code.to_string()))
}

pub(super) fn well_formed(trial: &Trial<Case>) -> Finding {
    let code = trial.code()?;
    code.check().map_err(|error| {
        Miss::differs("the static check fails", "well-formed code", error).showing("code", code)
    })
}

pub(super) fn stack_discipline(trial: &Trial<Case>) -> Finding {
    let code = trial.code()?;
    let map = StackMap::of(code, &Visited::Everywhere)
        .map_err(|(_, problem)| Miss::Undecided(problem))?;
    let mut finding = Err(Miss::Inapplicable);
    for (instruction, stack) in code.instructions().iter().zip(&map.at) {
        if let (Operation::Stop, Some(stack)) = (&instruction.operation, stack) {
            let (bottom, descriptor) = (Descriptor::BOTTOM, stack.descriptor());
            require(descriptor == bottom, "it stops with cells on the stack", bottom, descriptor)?;
            finding = Ok(());
        }
    }
    finding
}

pub(super) fn compile_then_run(trial: &Trial<Case>) -> Finding {
    trial.matches(trial.code()?)
}

/// Whether the run ends, and each operator on integers in it gives what it would on reals.
/// Binary64 rounds beyond 2⁵³ and has two zeros, so elsewhere coherence is false.
fn is_exact(trial: &Trial<Case>) -> bool {
    let (mut machine, mut meter) =
        (trial.case.program.start(), Meter::new(Numbers::Int, trial.budget));
    matches!(trial.reference().outcome, Outcome::Terminates(_) | Outcome::Stuck(_)) && {
        while machine.step(&mut meter).is_ok() {}
        !machine.was_inexact
    }
}

pub(super) fn coherence(trial: &Trial<Case>) -> Finding {
    let other = variant(trial, is_exact(trial))?;
    if other.typing().size() == trial.case.program.typing().size() {
        return Err(Miss::Inapplicable);
    }
    // Evidence of divergence is about the inferred derivation, but code has its own.
    if let ended @ Outcome::Terminates(_) = &trial.reference().outcome {
        let run = engines::run(&other, trial.budget);
        same("another derivation has another direct semantics", ended, &run.outcome)?;
    }
    trial.matches(&compile(&other).map_err(|error| Miss::Undecided(error.message().to_owned()))?)
}
