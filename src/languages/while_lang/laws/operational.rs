//! Laws that tie the natural and the structural semantics to their rules, and to each other.

use std::sync::Arc;

use crate::base::{Num, Outcome, State, Var};
use crate::kernel::{Claims, Forever, Premises, Statement, Step, Steps, System};
use crate::languages::interface::{
    ANOTHER_CONCLUSION, Dice, Finding, Miss, Trial, require, same, sample,
};
use crate::while_lang::testing::{some_outcomes, why_incomplete};
use crate::while_lang::{Case, Claim, Config, Diverges, Engine, Environment, Natural, Stm, Store};

/// Requires that some of an engine's outcomes each have a derivation that `concludes` it.
pub(super) fn derives(
    trial: &Trial<Case>,
    engine: Engine,
    concludes: &dyn Fn(&Claim, &Outcome<State>) -> bool,
) -> Finding {
    let exploration = trial.exploration(engine)?;
    let mut finding = Err(why_incomplete(&exploration.outcomes)
        .map_or(Miss::Inapplicable, |why| Miss::Undecided(why.clone())));
    for position in some_outcomes(exploration) {
        let outcome = &exploration.outcomes[position];
        match (outcome, engine) {
            (Outcome::Unknown(_), _) | (Outcome::Stuck(_), Engine::BigStep) => continue,
            _ => {}
        }
        let proof = exploration.derive(position).map_err(|error| match Miss::from(error) {
            Miss::Inapplicable => Miss::differs("the derivation gets stuck", outcome, "no rule"),
            miss => miss,
        })?;
        let conclusion = proof.conclusion();
        require(concludes(conclusion, outcome), ANOTHER_CONCLUSION, outcome, conclusion)?;
        finding = Ok(());
    }
    finding
}

pub(super) fn natural(trial: &Trial<Case>) -> Finding {
    let Case { program, state, scoping, .. } = &trial.case;
    let is_start =
        |statement: &Arc<Stm>, from: &Store| statement == program && *from == state.clone().into();
    let is_empty = |environment: &Environment| *environment == Environment::new(*scoping);
    derives(trial, Engine::BigStep, &|claim, outcome| match (claim, outcome) {
        (Claim::Natural(Natural { statement, from, to, .. }), Outcome::Terminates(last)) => {
            is_start(statement, from) && to.state == *last
        }
        (
            Claim::Scoped(Natural { environment, statement, from, to }),
            Outcome::Terminates(last),
        ) => is_empty(environment) && is_start(statement, from) && to.state == *last,
        (Claim::Diverges(Diverges { statement, from, .. }), Outcome::Diverges) => {
            is_start(statement, from)
        }
        (Claim::ScopedDiverges(Diverges { environment, statement, from }), Outcome::Diverges) => {
            is_empty(environment) && is_start(statement, from)
        }
        _ => false,
    })
}

fn starting(statement: &Arc<Stm>, state: &State) -> Config {
    Config { state: state.clone(), statement: Some(statement.clone()) }
}

pub(super) fn structural(trial: &Trial<Case>) -> Finding {
    let start = starting(&trial.case.program, &trial.case.state);
    derives(trial, Engine::SmallStep, &|claim, outcome| match (claim, outcome) {
        (Claim::Steps(Steps { from, to }), Outcome::Terminates(last)) => {
            *from == start && *to == Config { state: last.clone(), statement: None }
        }
        (Claim::Steps(Steps { from, to }), Outcome::Stuck(_)) => {
            *from == start
                && to.statement.is_some()
                && to.successors(&mut trial.meter()) == Ok(vec![])
        }
        (Claim::StepsForever(Forever { from }), Outcome::Diverges) => *from == start,
        _ => false,
    })
}

pub(super) fn equivalence(trial: &Trial<Case>) -> Finding {
    let (natural, structural) =
        (trial.exploration(Engine::BigStep)?, trial.exploration(Engine::SmallStep)?);
    trial.agree("the two semantics differ", &natural.outcomes, &structural.outcomes)
}

/// The same claim with another result.
fn nudged(claim: &Claim) -> Option<Claim> {
    let mut claim = claim.clone();
    let state = match &mut claim {
        Claim::Natural(Natural { to, .. }) | Claim::Scoped(Natural { to, .. }) => &mut to.state,
        Claim::Step(Step { to, .. }) => &mut to.state,
        Claim::Transition(Step { to, .. }) => &mut to.state,
        _ => return None,
    };
    let var = state.iter().next().map_or_else(|| Var::new("X"), |(var, _)| var);
    state.set(var, state.get(var) + &Num::ONE);
    Some(claim)
}

pub(super) fn determinism(trial: &Trial<Case>) -> Finding {
    if !trial.case.program.is_deterministic() {
        return Err(Miss::Inapplicable);
    }
    let numbers = trial.case.numbers;
    for exploration in Engine::ALL.iter().flat_map(|engine| trial.exploration(*engine)) {
        let proof = exploration.derive_unless_stuck(0)?;
        for (_, node) in sample(proof.nodes(), 4 * proof.size()) {
            let Some(rival) = nudged(node.conclusion) else { continue };
            let premises: Vec<&dyn Statement> =
                node.premises.iter().map(|p| proof.node(*p).conclusion.statement()).collect();
            let forms = Claim::CALCULUS
                .judgments
                .iter()
                .filter(|form| form.name == rival.statement().judgment());
            for rule in forms.flat_map(|form| (form.rules)()) {
                for claim in [node.conclusion, &rival] {
                    let checked = claim.statement().check_by(rule, Premises(&premises), numbers);
                    let is_real = (claim, rule) == (node.conclusion, node.rule);
                    let expected = format_args!("only {} by {}", node.conclusion, node.rule);
                    let got = format_args!("{claim} by {rule}");
                    require(checked.is_ok() == is_real, "two steps apply", expected, got)?;
                }
            }
        }
    }
    Ok(())
}

/// The length and the final state of one derivation sequence, if it soon has one.
fn sequence(
    trial: &Trial<Case>,
    mut here: Config,
    dice: &mut Dice<'_>,
) -> Finding<Option<(usize, State)>> {
    let mut meter = trial.meter();
    for length in 0..2_000 {
        match &here.successors(&mut meter)?[..] {
            [] => return Ok(here.statement.is_none().then_some((length, here.state))),
            [only] => here = only.clone(),
            several => here = dice.pick(several),
        }
    }
    Ok(None)
}

pub(super) fn composition(trial: &Trial<Case>) -> Finding {
    let Case { program, state, .. } = &trial.case;
    let statements: Vec<Stm> = program.statements().cloned().collect();
    if statements.len() < 2 {
        return Err(Miss::Inapplicable);
    }
    let (s1, s2) = statements.split_at(trial.dice().within(1..=statements.len() - 1));
    let (s1, s2) = (Stm::sequence(s1.to_vec()), Stm::sequence(s2.to_vec()));
    let whole = starting(&Stm::Seq(s1.clone(), s2.clone()).into(), state);
    let whole = sequence(trial, whole, &mut trial.dice())?.ok_or(Miss::Inapplicable)?;
    // The same dice make the same choices.
    let mut dice = trial.dice();
    let parts = match sequence(trial, starting(&s1, state), &mut dice)? {
        Some((k1, between)) => {
            sequence(trial, starting(&s2, &between), &mut dice)?.map(|(k2, last)| (k1 + k2, last))
        }
        None => None,
    };
    same("the sequence does not split", &Some(whole), &parts)
}
