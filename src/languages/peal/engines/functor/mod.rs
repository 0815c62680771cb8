//! The functor-category semantics, of Reynolds and Oles.
//!
//! What a command means depends on which variables exist, that is, on the *shape* of the store. So a
//! type means a functor from shapes to predomains, and a phrase means a natural transformation from
//! the functor of its context to that of its type. The files go in the order of the theory.
//!
//! | File | Defines |
//! |---|---|
//! | `shapes` | the category Σ: shapes `S`, their states `σ`, and expansions `ε : S → S'` |
//! | `domains` | the predomains `⟦θ⟧S`, and least fixed points |
//! | `functors` | `⟦θ⟧ε`, and the environments `⟦π⟧*S` with `⟦π⟧*ε` |
//! | `coercions` | `⟦θ ≤ θ'⟧`, an equation for each rule of subtyping |
//! | `equations` | `⟦p⟧ S η`, an equation for each rule of typing |
//!
//! It shares only the typing derivation and the operations on data with the machine and the compiler.

mod coercions;
mod domains;
mod equations;
mod functors;
mod shapes;
mod typed;

pub(crate) use domains::{Fuel, LIMIT, Lifted, Meaning, Transition, Undefined};
pub(crate) use equations::{equation, then, with_variable};
pub(crate) use functors::{Environment, expand};
pub(crate) use shapes::{Component, Ending, Entry, Expansion, Shape};
pub(crate) use typed::{Equations, Typed};

use crate::base::{Budget, Outcome, Stop};
use crate::peal::{Form, Program, Results};

/// The steps after which it is worth asking whether the run diverges.
const PATIENCE: u64 = 100_000;

/// The last values of the variables on a program's spine.
///
/// A whole program means a command on the empty shape, which can only end or not. So the spine's
/// blocks are entered and never left, and the result is the state that their body ends in.
pub(crate) fn results(program: &Typed, budget: Budget) -> Lifted<Results> {
    let (mut body, mut shape, mut env) =
        (program.clone(), Shape::default(), Environment::default());
    let mut state = Vec::new();
    loop {
        match body.form() {
            // The only coercion of a command is an inclusion.
            _ if body.is_subsumption() => body = body.part(0),
            Form::Newvar(name, data) => {
                (shape, env) = with_variable(*name, *data, &shape, &env);
                state.push(Some(data.initial()));
                body = body.part(0);
            }
            Form::Let(name) | Form::Letrec(name, _) => {
                env = equations::with_definition(*name, &body, &shape, &env);
                body = body.part(1);
            }
            _ => break,
        }
    }
    let ending = body.meaning(&shape, &env).run(state, &mut Fuel::new(budget))?;
    let values: Vec<_> = ending.state.into_iter().flatten().collect();
    Ok(Results::new(&program.typing().phrase.result_variables(), &values))
}

pub(crate) fn outcome(results: Lifted<Results>) -> Outcome<Results> {
    match results {
        Ok(results) => Outcome::Terminates(results),
        Err(Undefined::Stuck(reason)) => Outcome::Stuck(reason),
        Err(Undefined::Stopped(stop)) => Outcome::Unknown(stop.to_string()),
        Err(Undefined::Bottom) => Outcome::Unknown("the approximation is undefined".to_owned()),
    }
}

/// No part of a chain can show that its limit is ⊥, so that takes the machine's evidence.
pub(crate) fn run(program: &Program, budget: Budget) -> Outcome<Results> {
    let typed = Typed::new(program, equation, LIMIT);
    let mut found = results(&typed, budget.refuelled(budget.fuel.min(PATIENCE)));
    if let Err(Undefined::Stopped(stop)) = found {
        if program.run(budget) == Outcome::Diverges {
            return Outcome::Diverges;
        } else if stop == Stop::OutOfFuel && budget.fuel > PATIENCE {
            found = results(&typed, budget);
        }
    }
    outcome(found)
}
