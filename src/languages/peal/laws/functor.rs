//! Laws of the functor-category semantics.

use super::elements::Sampler;
use crate::base::{Outcome, Stop};
use crate::kernel::System;
use crate::languages::interface::{Finding, Miss, Trial, compare_outcomes, sample};
use crate::peal::engines::functor::{
    Environment, Equations, Expansion, LIMIT, Meaning, Typed, Undefined, equation, expand, outcome,
    results,
};
use crate::peal::{Assumption, Case, Results, Type, Typing, engines};

/// The fuel for a meaning that is expected to have no value, or is one of many tried.
const SHORT: u64 = 4_000;

/// Each approximation of a fixed point is natural too. With an early one, a phrase that would run
/// for ever is ⊥ on both sides of a square, where the limit would only use up the fuel.
const APPROXIMATION: u64 = 4;

/// How a type acts on expansions.
type Action = fn(&Type, &Expansion, Meaning) -> Meaning;

pub(super) fn naturality(trial: &Trial<Case>) -> Finding {
    is_natural(trial, equation, expand)
}

/// Tries phrases from inside the program, which have free identifiers and all kinds of type.
pub(super) fn is_natural(trial: &Trial<Case>, equations: Equations, action: Action) -> Finding {
    let (program, budget) =
        (&trial.case.program, trial.budget.refuelled(trial.budget.fuel.min(SHORT)));
    let (whole, mut sampler) =
        (Typed::new(program, equations, APPROXIMATION), Sampler { dice: trial.dice(), budget });
    let typings =
        program.typing().nodes().filter(|(_, node)| node.conclusion.get::<Typing>().is_some());
    let mut finding = Err(Miss::Undecided(Stop::OutOfFuel.to_string()));
    for phrase in sample(typings, program.typing().size()).map(|(id, _)| whole.at(id)) {
        let tried = is_a_functor(&phrase.typing().of, action, &mut sampler)
            .and_then(|()| square_commutes(&phrase, action, &mut sampler));
        match tried {
            Err(Miss::Undecided(_)) => {}
            decided => {
                finding = Ok(decided.map_err(|miss| miss.showing("phrase", phrase.typing()))?)
            }
        }
    }
    finding
}

/// `⟦θ⟧id = id`, and `⟦θ⟧(ε' ∘ ε) = ⟦θ⟧ε' ∘ ⟦θ⟧ε`.
pub(super) fn is_a_functor(of: &Type, action: Action, sampler: &mut Sampler) -> Finding {
    let shape = sampler.shape();
    let (z, first) = (sampler.element(of, &shape), sampler.expansion(&shape));
    let unmoved = action(of, &Expansion::identity(&shape), z.clone());
    sampler.alike("a type does not keep the identity", of, &shape, [z.clone(), unmoved])?;
    let second = sampler.expansion(&first.to);
    let at_once = action(of, &first.then(&second), z.clone());
    let in_turn = action(of, &second, action(of, &first, z));
    sampler.alike("a type does not keep composition", of, &second.to, [at_once, in_turn])
}

/// `⟦θ⟧ε (⟦p⟧ S η) = ⟦p⟧ S' (⟦π⟧*ε η)`
fn square_commutes(phrase: &Typed, action: Action, sampler: &mut Sampler) -> Finding {
    let (Typing { context, of, .. }, shape) = (phrase.typing(), sampler.shape());
    let expansion = sampler.expansion(&shape);
    let (mut env, mut expanded) = (Environment::default(), Environment::default());
    for Assumption { name, of } in Vec::from_iter(context.iter()).into_iter().rev() {
        let z = sampler.element(of, &shape);
        (env, expanded) =
            (env.with(*name, z.clone()), expanded.with(*name, action(of, &expansion, z)));
    }
    let sides = [
        action(of, &expansion, phrase.meaning(&shape, &env)),
        phrase.meaning(&expansion.to, &expanded),
    ];
    sampler.alike("the square of naturality does not commute", of, &expansion.to, sides)
}

pub(super) fn equals_machine(trial: &Trial<Case>) -> Finding {
    machine_agrees_with(trial, equation)
}

pub(super) fn machine_agrees_with(trial: &Trial<Case>, equations: Equations) -> Finding {
    denotes(trial, equations, &trial.results())
}

pub(super) fn equals_code(trial: &Trial<Case>) -> Finding {
    code_agrees_with(trial, equation)
}

pub(super) fn code_agrees_with(trial: &Trial<Case>, equations: Equations) -> Finding {
    let code = trial.code()?;
    let run = engines::run(code, trial.translation_budget());
    let ended = run.outcome.map(|values| Results::new(code.result_variables(), values));
    denotes(trial, equations, &ended).map_err(|miss| miss.showing("code", code))
}

/// Requires that the program's meaning is `expected`. For divergence, it must have no value for as
/// long as it is followed.
fn denotes(trial: &Trial<Case>, equations: Equations, expected: &Outcome<Results>) -> Finding {
    let budget = match expected {
        Outcome::Unknown(reason) => return Err(Miss::Undecided(reason.clone())),
        Outcome::Diverges => trial.budget.refuelled(trial.budget.fuel.min(SHORT)),
        Outcome::Terminates(_) | Outcome::Stuck(_) => trial.translation_budget(),
    };
    match results(&Typed::new(&trial.case.program, equations, LIMIT), budget) {
        Err(Undefined::Stopped(Stop::NoRule)) => {
            Err(Miss::differs("an element is used at another type", expected, Stop::NoRule))
        }
        Err(Undefined::Stopped(_)) if *expected == Outcome::Diverges => Ok(()),
        found => compare_outcomes(expected, &outcome(found)),
    }
}
