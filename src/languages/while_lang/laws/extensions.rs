//! Where the natural and the structural semantics part: `abort`, `or` and `par`.
//!
//! The textbook's natural semantics is the judgment of termination alone, so what it sees of a
//! program is its final states.

use std::sync::Arc;

use crate::base::{Construct, Outcome, State};
use crate::imp::Bexp;
use crate::languages::interface::{Finding, Miss, Trial, require};
use crate::while_lang::testing::has_outcome;
use crate::while_lang::{Case, Engine, Stm};

fn endless() -> Arc<Stm> {
    Stm::While(Bexp::Bool(true), Stm::Skip.into()).into()
}

/// The final states, and whether there may be more.
fn final_states(outcomes: &[Outcome<State>]) -> Vec<Outcome<State>> {
    let is_kept = |o: &&Outcome<State>| matches!(o, Outcome::Terminates(_) | Outcome::Unknown(_));
    outcomes.iter().filter(is_kept).cloned().collect()
}

fn looks_the_same_to_the_natural_semantics(trial: &Trial<Case>, other: &Stm) -> Finding {
    let before = final_states(&trial.exploration(Engine::BigStep)?.outcomes);
    let after = final_states(&trial.outcomes_of(Engine::BigStep, other.clone())?);
    trial.agree("the natural semantics sees a difference", &before, &after)
}

fn divides(program: &Stm) -> bool {
    let mut found = false;
    program.flattened().for_each_expression(|expression| found |= expression.divides());
    found
}

pub(super) fn abort(trial: &Trial<Case>) -> Finding {
    let (program, stuck) = (&trial.case.program, Outcome::Stuck(String::new()));
    if !program.uses(Construct::Abort)
        || divides(program)
        || !has_outcome(&trial.exploration(Engine::SmallStep)?.outcomes, &stuck)
    {
        return Err(Miss::Inapplicable);
    }
    let looping = program.rewrite(&mut |statement| {
        if statement == Stm::Abort { endless() } else { statement.into() }
    });
    let structural = trial.outcomes_of(Engine::SmallStep, (*looping).clone())?;
    require(!has_outcome(&structural, &stuck), "a loop is stuck", "no stuck sequence", &looping)?;
    trial.includes("a loop has no infinite sequence", &structural, &[Outcome::Diverges])?;
    if program.uses(Construct::Par) {
        Ok(())
    } else {
        looks_the_same_to_the_natural_semantics(trial, &looping)
    }
}

pub(super) fn or(trial: &Trial<Case>) -> Finding {
    let either = Stm::Or(endless(), trial.case.program.clone());
    let before = &trial.exploration(Engine::SmallStep)?.outcomes;
    looks_the_same_to_the_natural_semantics(trial, &either)?;
    let expected = [&before[..], &[Outcome::Diverges]].concat();
    let structural = Engine::SmallStep.run(&trial.case.with_program(either), trial.other_budget());
    let structural = structural.map_err(|_| Miss::Inapplicable)?;
    trial.agree("the loop is not among the sequences", &expected, &structural)
}

pub(super) fn par(trial: &Trial<Case>) -> Finding {
    let Some(Stm::Par(s1, s2)) =
        trial.case.program.descendants().find(|part| matches!(part, Stm::Par(..)))
    else {
        return Err(Miss::Inapplicable);
    };
    let outcomes = |join: fn(Arc<Stm>, Arc<Stm>) -> Stm, a: &Arc<Stm>, b: &Arc<Stm>| {
        trial.outcomes_of(Engine::SmallStep, join(a.clone(), b.clone()))
    };
    let together = outcomes(Stm::Par, s1, s2)?;
    for in_turn in [outcomes(Stm::Seq, s1, s2)?, outcomes(Stm::Seq, s2, s1)?] {
        let in_turn = final_states(&in_turn);
        trial.includes("running the sides in turn is no interleaving", &together, &in_turn)?;
    }
    trial.agree("the order of the sides matters", &together, &outcomes(Stm::Par, s2, s1)?)
}
