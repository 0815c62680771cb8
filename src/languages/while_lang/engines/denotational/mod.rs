//! The denotational semantics, with environments, a store and recursive procedures.
//!
//! It shares only the evaluation of expressions with the operational ones.

mod clauses;
mod domain;

pub(crate) use domain::{Application, Functional, LIMIT, Memory, Partial, Undefined};

use super::explorer::explore;
use super::natural_machine::Machine;
use crate::base::{Budget, Meter, Outcome, State, Stop};
use crate::while_lang::{Case, Stm};

/// The steps after which it is worth asking whether the run diverges.
const PATIENCE: u64 = 100_000;

/// A program's meaning with nothing declared, and with `Fⁿ ⊥` for each `FIX F`.
pub(crate) fn denotation(program: &Stm, n: u64) -> Partial {
    clauses::meaning(program, n).within(&Default::default())
}

/// The value of the nth approximation at the case's state.
pub(crate) fn value(case: &Case, n: u64, budget: Budget) -> Result<State, Undefined> {
    let mut meter = Meter::new(case.numbers, budget);
    Ok(denotation(&case.program, n).apply(case.state.clone().into(), &mut meter)?.state)
}

pub(super) fn outcome(value: Result<State, Undefined>, n: u64) -> Outcome<State> {
    match value {
        Ok(state) => Outcome::Terminates(state),
        Err(Undefined::Stuck(outcome)) => outcome,
        Err(Undefined::Stopped(stop)) => Outcome::Unknown(stop.to_string()),
        Err(Undefined::Bottom) => {
            Outcome::Unknown(format!("approximation {n} is undefined in this state"))
        }
    }
}

/// No part of a chain can show that its limit is undefined, so that takes the natural
/// semantics' evidence.
pub(crate) fn run(case: &Case, budget: Budget) -> Outcome<State> {
    let mut found = value(case, LIMIT, budget.refuelled(budget.fuel.min(PATIENCE)));
    if let Err(Undefined::Stopped(stop)) = found {
        if explore(Machine::new(case), case.numbers, budget).outcomes == [Outcome::Diverges] {
            return Outcome::Diverges;
        } else if stop == Stop::OutOfFuel && budget.fuel > PATIENCE {
            found = value(case, LIMIT, budget);
        }
    }
    outcome(found, LIMIT)
}
