//! Recurrent sets: evidence that a run never ends, though it never repeats a state.
//!
//! A set of configurations is *recurrent* if every run from it comes back to it, after at least one
//! step and without ending or getting stuck. A run that enters such a set goes on for ever. The set is
//! usually infinite, so the check runs the program on unknown numbers.
//!
//! A [`Region`] is the configurations at one point of a [`Flow`] that meet some conditions, and a set is
//! a list of regions. Over the naturals, a region has no configuration with a negative number.
//!
//! The check follows every path from each region until it comes to a point that has regions. There
//! the path must lie within them. No path may end the program or be able to get stuck.
//!
//! # An example
//!
//! ```text
//! while X <> 0 do                 point 0
//!   if X <= 10                    point 1
//!   then X := X + 2               point 2
//!   else X := X - 1 end           point 3
//! end
//! ```
//!
//! The set `{at 0: X >= 1}` has one region. Write `x` for the value that `X` starts with.
//!
//! | Path | What is known on it | How it ends |
//! |---|---|---|
//! | out of the loop | `x >= 1` and `x = 0` | it is impossible, and is dropped |
//! | 0, 1, 2, 0 | `1 <= x <= 10` | `X` is `x + 2`, which is at least 1 |
//! | 0, 1, 3, 0 | `x >= 11` | `X` is `x - 1`, which is at least 1 |
//!
//! So the set is recurrent. `{at 0: X >= 0}` is rejected, because the first path becomes possible
//! and ends the program. `{at 0: 1 <= X <= 11}` is rejected, because the second may arrive with 12.
//!
//! # Limits
//!
//! A set that is recurrent may still be rejected. The search for certificates may miss a fact about
//! products, and the work is bounded by [`ALLOWANCE`](super::symbolic::ALLOWANCE). An inner loop with no
//! region is unrolled, so unless its rounds are bounded it needs a region too. Nothing needs an inner
//! loop to end: if it does not, the run diverges all the same.

mod closure;
mod notation;
mod set;

use std::sync::Arc;

use closure::check_closed;
pub use set::RecurrentSet;
pub(crate) use set::{Condition, Region, Snapshot};

use super::symbolic::Flow;
use super::{Fault, Judgment, Place, Premises, rules};
use crate::base::{Numbers, Term, notation};

/// A kind of program that has recurrent sets.
pub(crate) trait Program: Term + PartialEq + std::fmt::Display + 'static {
    /// The name of the judgment for its recurrent sets.
    const RECURRENT: &'static str;

    fn flow(&self) -> impl Flow;
}

/// `set is recurrent for program`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrent<P> {
    /// The set.
    pub set: Arc<RecurrentSet>,
    /// The program or the code.
    pub program: P,
}
notation!(Recurrent<P> where P: Term { "" set " is recurrent for " program });

rules! {
    /// The rule of [`Recurrent`].
    pub enum RecurrentRule { recurrent_closed }
}

impl<P: Program> Judgment for Recurrent<P> {
    const NAME: &'static str = P::RECURRENT;
    type Rule = RecurrentRule;

    fn check(
        &self,
        _: RecurrentRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        premises.none()?;
        check_closed(&self.set, &self.program.flow(), numbers)
    }
}

/// Checks a rule whose one premise is a recurrent set of `program` that holds `configuration`.
pub(crate) fn check_membership<P: Program>(
    premises: Premises<'_>,
    numbers: Numbers,
    program: &P,
    configuration: Snapshot<'_>,
) -> Result<(), Fault> {
    let recurrent = premises.one::<Recurrent<P>>()?;
    recurrent.expects("the program", &recurrent.program, program)?;
    let Snapshot { point, stack, state } = configuration;
    let mut values = stack.iter().chain(state.iter().map(|(_, value)| value));
    if let Some(negative) = values.find(|value| !numbers.contains(value)) {
        return Err(Place::SideCondition.fault("a configuration of naturals", negative));
    } else if recurrent.set.contains(configuration) {
        return Ok(());
    }
    let expected = format_args!("a configuration in {}", recurrent.set);
    Err(Place::SideCondition.fault(expected, format_args!("{state} at {point}")))
}
