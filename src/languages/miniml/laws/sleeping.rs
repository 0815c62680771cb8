//! The lemmas about the sleep/perform relations.

use super::correctness::{some_code, some_stack};
use super::relations::nameless;
use crate::base::{List, Outcome};
use crate::kernel::{Checked, Derivation, Forever, Underivable};
use crate::languages::interface::{ANOTHER_CONCLUSION, Finding, Miss, Trial, require};
use crate::miniml::engines::machine::{big_from_source, small_from_source, to_plain, to_sleeping};
use crate::miniml::{
    BigSecd, Case, Claim, CodeDiverges, CodeSleeps, Config, Engine, Secd, Sleeps, compile,
};

fn diverging(trial: &Trial<Case>, engine: Engine) -> Finding<&Checked<Claim>> {
    if *trial.covered()? == Outcome::Diverges {
        trial.derivation(engine)
    } else {
        Err(Miss::Inapplicable)
    }
}

/// Checks a converted derivation, and that it concludes what the lemma says.
fn concluding(
    trial: &Trial<Case>,
    converted: Option<Derivation<Claim>>,
    expected: Claim,
) -> Finding<Checked<Claim>> {
    let unconverted = || Miss::differs("the derivation does not convert", &expected, "nothing");
    let proof = converted.ok_or_else(unconverted)?.check(trial.case.numbers)?;
    require(*proof.conclusion() == expected, ANOTHER_CONCLUSION, &expected, proof.conclusion())?;
    Ok(proof)
}

/// A lemma's proof failing to find its next step refutes it; a budget running out does not.
fn attempted(
    derivation: Result<Derivation<Claim>, Underivable>,
) -> Finding<Option<Derivation<Claim>>> {
    match derivation {
        Err(Underivable::Stuck(_)) => Ok(None),
        other => Ok(Some(other?)),
    }
}

/// The plain statement that goes with one of a sleep/perform relation, and the other way round.
fn counterpart(claim: &Claim, naps: usize) -> Claim {
    match claim.clone() {
        Claim::RunsForever(Forever { from }) => Sleeps { from, naps }.into(),
        Claim::CodeDiverges(CodeDiverges { from, code }) => CodeSleeps { from, code, naps }.into(),
        Claim::Sleeps(Sleeps { from, .. }) => Forever { from }.into(),
        Claim::CodeSleeps(CodeSleeps { from, code, .. }) => CodeDiverges { from, code }.into(),
        other => other,
    }
}

fn converts_both_ways(
    trial: &Trial<Case>,
    engine: Engine,
    sleeping: Finding<Checked<Claim>>,
) -> Finding {
    let (plain, naps) = (diverging(trial, engine)?, trial.case.program.size() % 4);
    concluding(trial, to_sleeping(plain, naps), counterpart(plain.conclusion(), naps))?;
    let sleeping = sleeping?;
    concluding(trial, to_plain(&sleeping), counterpart(sleeping.conclusion(), 0)).map(drop)
}

/// Lemma 3, with the derivation that it gives.
pub(super) fn small_step(trial: &Trial<Case>) -> Finding<Checked<Claim>> {
    let (source, d) = (diverging(trial, Engine::DeBruijn)?, nameless(trial)?);
    let from = Config {
        code: compile::<Secd>(&d).followed_by(&some_code()),
        env: List::new(),
        stack: some_stack(trial),
    };
    let converted = attempted(small_from_source(source, &from, trial.translation_budget()))?;
    concluding(trial, converted, Sleeps { from, naps: d.left_height() }.into())
}

/// Lemma 5, with the derivation that it gives.
pub(super) fn big_step(trial: &Trial<Case>) -> Finding<Checked<Claim>> {
    let (source, d) = (diverging(trial, Engine::DeBruijn)?, nameless(trial)?);
    let start = Config { code: compile::<BigSecd>(&d), env: List::new(), stack: some_stack(trial) };
    let converted = attempted(big_from_source(source, &start, trial.translation_budget()))?;
    let expected = CodeSleeps { from: start.memory(), code: start.code, naps: d.left_height() };
    concluding(trial, converted, expected.into())
}

pub(super) fn lemma_2(trial: &Trial<Case>) -> Finding {
    converts_both_ways(trial, Engine::Secd, small_step(trial))
}

pub(super) fn lemma_4(trial: &Trial<Case>) -> Finding {
    converts_both_ways(trial, Engine::BigSecd, big_step(trial))
}
