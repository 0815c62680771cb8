//! What an assertion means, and what the rules do to it.
//!
//! Division makes the textbook's rules a little less simple. A run of `X := 1 / Y` from `Y = 0`
//! gets stuck, and so owes nothing to the postcondition. The precondition of that assignment for
//! `0 <= X` is therefore `Y <> 0 -> 0 <= 1 / Y`, and not the bare substitution.

use crate::base::{Budget, Meter, Num, Numbers, State, Stop, Var};
use crate::hoare::syntax::{Assertion, implies};
use crate::imp::syntax::{Aexp, Bexp};

/// Each state is cheap to try, however fast its numbers grow.
pub(crate) const TRIAL_BUDGET: Budget = Budget::fuel(0).max_bits(1 << 16);

impl Assertion {
    /// Whether it holds in `state`, unless the numbers grow too large to tell.
    pub fn holds(&self, state: &State, numbers: Numbers) -> Option<bool> {
        match self.0.metered(state, &mut Meter::new(numbers, TRIAL_BUDGET)) {
            Ok(truth) => Some(truth),
            Err(Stop::DivisionByZero) => Some(false),
            Err(_) => None,
        }
    }

    /// `provided(a, self[x := a])`: what must hold before `x := a` for this to hold after it.
    /// A run that gets stuck has no final state, and so owes nothing.
    pub(crate) fn before_assignment(&self, x: Var, a: &Aexp) -> Assertion {
        let replace = |leaf: &Aexp| if leaf.as_variable() == Some(x) { a } else { leaf }.clone();
        let substituted = self.0.map_leaves(&replace);
        match has_value(a) {
            Some(guard) => implies(guard, substituted).into(),
            None => substituted.into(),
        }
    }
}

/// An expression that never divides by zero, and is true exactly where `b` holds.
pub(crate) fn total(b: &Bexp) -> Bexp {
    has_truth_value(b).into_iter().fold(b.clone(), |b, guard| guard.and(b))
}

/// Where `a` has a value, or `None` for everywhere. Inner divisors are tested first, so the
/// test itself always has a value.
fn has_value(a: &Aexp) -> Option<Bexp> {
    let Aexp::Op(op, left, right) = a else { return None };
    let may_be_zero = op.divides() && !matches!(&**right, Aexp::Num(n) if !n.is_zero());
    let nonzero = may_be_zero.then(|| Bexp::Eq((**right).clone(), Aexp::Num(Num::ZERO)).negated());
    both(both(has_value(left), has_value(right)), nonzero)
}

/// The same for a boolean expression, whose `&&` stops early.
fn has_truth_value(b: &Bexp) -> Option<Bexp> {
    match b {
        Bexp::Bool(_) => None,
        Bexp::Eq(left, right) | Bexp::Le(left, right) => both(has_value(left), has_value(right)),
        Bexp::Not(inner) => has_truth_value(inner),
        Bexp::And(left, right) => {
            let if_reached = has_truth_value(right).map(|guard| implies((**left).clone(), guard));
            both(has_truth_value(left), if_reached)
        }
    }
}

fn both(first: Option<Bexp>, second: Option<Bexp>) -> Option<Bexp> {
    first.into_iter().chain(second).reduce(Bexp::and)
}
