//! IMP's semantics as judgments. This is the trusted part: each `check` is the file of
//! the same name in `spec/rules/imp`, an arm a rule, and calls no producer.

pub(crate) mod allocation;
mod big_step;
mod divergence;
mod expressions;
mod flow;
pub(crate) mod machine;
mod small_step;
#[cfg(test)]
mod tests;

pub use big_step::{Exec, ExecRule};
pub use divergence::{Diverges, DivergesRule};
pub use expressions::{EvalA, EvalARule, EvalB, EvalBRule};
pub(crate) use flow::{Compare, FlowGraph, evaluate, link_test};
pub use small_step::{Config, ReduceRule};

use super::syntax::{Aexp, Bexp};
use crate::base::{Budget, Meter, Num, Numbers, Stop, Valuation};
use crate::kernel::{Fault, Place};

/// The side condition `aeval(state, a) = n`, solved for `n`.
pub(crate) fn value_of(a: &Aexp, state: &impl Valuation, numbers: Numbers) -> Result<Num, Fault> {
    a.metered(state, &mut Meter::new(numbers, Budget::default()))
        .map_err(|stop| Place::SideCondition.fault(format_args!("a value for {a}"), stop))
}

/// The side condition `beval(state, b) = expected`.
pub(crate) fn test_is(
    expected: bool,
    b: &Bexp,
    state: &(impl Valuation + std::fmt::Display),
    numbers: Numbers,
) -> Result<(), Fault> {
    let fault = |found: &dyn std::fmt::Display| {
        Place::SideCondition.fault(format_args!("{b} to be {expected} in {state}"), found)
    };
    match b.metered(state, &mut Meter::new(numbers, Budget::default())) {
        Ok(found) if found == expected => Ok(()),
        Ok(found) => Err(fault(&found)),
        Err(stop) => Err(fault(&stop)),
    }
}

/// Whether an evaluation is stuck, which only a zero divisor makes it.
pub(crate) fn has_no_value<T>(
    numbers: Numbers,
    evaluate: impl FnOnce(&mut Meter) -> Result<T, Stop>,
) -> bool {
    matches!(evaluate(&mut Meter::new(numbers, Budget::default())), Err(Stop::DivisionByZero))
}
