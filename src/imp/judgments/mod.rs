//! IMP's semantics as judgments. This is the trusted part: each `check` is the file of
//! the same name in `spec/rules/imp`, an arm a rule, and calls no producer.

mod big_step;
mod divergence;
mod expressions;
mod flow;
mod small_step;
#[cfg(test)]
mod tests;

pub use big_step::{Exec, ExecRule};
pub use divergence::{Diverges, DivergesRule};
pub use expressions::{EvalA, EvalARule, EvalB, EvalBRule};
pub(crate) use flow::FlowGraph;
pub use small_step::{Config, ReduceRule};

use super::{Aexp, Bexp};
use crate::base::{Num, Numbers, State};
use crate::kernel::{Fault, Place, wrong_form};

/// The side condition `aeval(state, a) = n`, solved for `n`.
fn value_of(a: &Aexp, state: &State, numbers: Numbers) -> Result<Num, Fault> {
    a.eval(state, numbers)
        .map_err(|stop| Place::SideCondition.fault(format_args!("a value for {a}"), stop))
}

/// The side condition `beval(state, b) = expected`.
fn test_is(expected: bool, b: &Bexp, state: &State, numbers: Numbers) -> Result<(), Fault> {
    let fault = |found: &dyn std::fmt::Display| {
        Place::SideCondition.fault(format_args!("{b} to be {expected} in {state}"), found)
    };
    match b.eval(state, numbers) {
        Ok(found) if found == expected => Ok(()),
        Ok(found) => Err(fault(&found)),
        Err(stop) => Err(fault(&stop)),
    }
}
