//! Laws of the denotational semantics.

use crate::base::{Budget, Meter, Num, Outcome, Var};
use crate::languages::interface::{Finding, Miss, Trial, require, same};
use crate::while_lang::engines::denotational::{
    Application, Functional, LIMIT, Memory, Partial, Undefined, denotation, value,
};
use crate::while_lang::{Case, Engine};

/// The fuel for a function that is expected to have no value, or is one of many tried.
const SHORT: u64 = 4_000;

fn short_budget(trial: &Trial<Case>) -> Finding<Budget> {
    Engine::Denotational.admit(&trial.case).map_err(|_| Miss::Inapplicable)?;
    Ok(trial.budget.refuelled(trial.budget.fuel.min(SHORT)))
}

pub(super) fn equals_natural(trial: &Trial<Case>) -> Finding {
    let (short, natural) = (short_budget(trial)?, trial.decided()?);
    let diverges = natural == [Outcome::Diverges];
    let got = match value(&trial.case, LIMIT, if diverges { short } else { trial.other_budget() }) {
        Ok(state) => Outcome::Terminates(state),
        Err(Undefined::Stuck(outcome)) => outcome,
        Err(Undefined::Stopped(stop)) if !diverges => return Err(stop.into()),
        Err(Undefined::Stopped(_) | Undefined::Bottom) => Outcome::Diverges,
    };
    trial.agree("the denotation differs", natural, &[got])
}

/// The first few fixed points that the run applies, each with its store.
fn fixed_points(trial: &Trial<Case>) -> Finding<Vec<(Functional, Memory)>> {
    let (mut meter, mut met) = (Meter::new(trial.case.numbers, short_budget(trial)?), Vec::new());
    let mut observer = |functional: &Functional, memory: &Memory| {
        met.extend((met.len() < 4).then(|| (functional.clone(), memory.clone())));
    };
    let memory = trial.case.state.clone().into();
    _ = denotation(&trial.case.program, LIMIT).apply_observed(memory, &mut meter, &mut observer);
    if met.is_empty() { Err(Miss::Inapplicable) } else { Ok(met) }
}

pub(super) fn chain(trial: &Trial<Case>) -> Finding {
    fixed_points(trial)?;
    let budget = short_budget(trial)?;
    let chain = [0, 1, 2, 3, 4, 6, 10, LIMIT].map(|n| value(&trial.case, n, budget));
    // The fuel may last as far as the first loop, and not into it.
    if let Err(Undefined::Stopped(stop)) = chain[0] {
        return Err(stop.into());
    }
    same("the chain does not start at ⊥", &Err(Undefined::Bottom), &chain[0])?;
    // Once an approximation gets past every ⊥, each later one does just the same.
    let mut settled = chain.iter().skip_while(|value| **value == Err(Undefined::Bottom));
    let first = settled.next();
    require(first.is_some(), "the limit is only an approximation", "no ⊥", "⊥")?;
    settled.try_for_each(|later| same("the chain does not ascend", &first, &Some(later)))
}

fn apply(
    function: &Partial,
    memory: &Memory,
    trial: &Trial<Case>,
) -> Finding<Result<Memory, Undefined>> {
    Ok(function.apply(memory.clone(), &mut Meter::new(trial.case.numbers, short_budget(trial)?)))
}

pub(super) fn monotone(trial: &Trial<Case>) -> Finding {
    let mark = Var::new("#marks");
    let larger = Partial::new(move |at| {
        at.memory.state.set(mark, at.memory.state.get(mark) + &Num::ONE);
        Ok(None)
    });
    let mut finding = Err(Miss::Inapplicable);
    for (functional, memory) in fixed_points(trial)? {
        // `larger`, on the stores where a sum has this remainder, and nowhere else.
        for remainder in [0, 1].map(Num::from) {
            let is_inside = move |at: &mut Application<'_>| {
                let sum = at.memory.state.iter().fold(Num::ZERO, |sum, (_, n)| &sum + n);
                Ok(sum.residue(&Num::from(2)) == remainder)
            };
            let smaller = Partial::cond(is_inside, larger.clone(), Partial::bottom());
            if let defined @ Ok(_) = apply(&functional(smaller), &memory, trial)? {
                let got = apply(&functional(larger.clone()), &memory, trial)?;
                same("a larger function gives less", &defined, &got)?;
                finding = Ok(());
            }
        }
    }
    finding
}

pub(super) fn fixed_point(trial: &Trial<Case>) -> Finding {
    let mut finding = Err(Miss::Inapplicable);
    for (functional, memory) in fixed_points(trial)? {
        let limit = Partial::approximation(functional.clone(), LIMIT);
        match (apply(&limit, &memory, trial)?, apply(&functional(limit), &memory, trial)?) {
            (Err(Undefined::Stopped(_)), _) | (_, Err(Undefined::Stopped(_))) => {}
            (once, again) => finding = Ok(same("the limit is no fixed point", &once, &again)?),
        }
    }
    finding
}
