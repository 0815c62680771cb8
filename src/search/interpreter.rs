//! What can be done with any [`Interpreter`] and needs no trust. The derivations here are checked
//! before they are returned, and an amount of fuel decides no outcome.

use std::fmt::Display;

use crate::base::{Budget, Meter, Numbers, Outcome, Stop};
use crate::kernel::{Checked, End, Evidence, Interpreter, Run, Underivable, Witness};

impl<I: Interpreter> InterpreterExt for I {}

pub(crate) trait InterpreterExt: Interpreter {
    /// The checked derivation of the whole run, whether it terminates or diverges.
    fn derive(
        start: &Self::Config,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Self::Claim>, Underivable> {
        let mut meter = Meter::new(numbers, budget);
        let evidence = match Self::explore(start, &mut meter) {
            End::Settled(Outcome::Stuck(reason)) => return Err(Underivable::Stuck(reason)),
            End::Settled(Outcome::Unknown(reason)) => return Err(Underivable::Unknown(reason)),
            End::Settled(_) if meter.steps() > budget.max_nodes as u64 => {
                return Err(Stop::TooManyNodes.into());
            }
            End::Settled(_) => None,
            End::Loops(cycle @ Evidence { witness: Witness::Cycle, .. }) => Some(cycle),
            // A set that is found sooner has a shorter run before it, and so a smaller derivation.
            End::Loops(late) => {
                let sooner = budget.impatient().refuelled(meter.steps());
                match Self::explore(start, &mut Meter::new(numbers, sooner)) {
                    End::Loops(early) => Some(early),
                    End::Settled(_) => Some(late),
                }
            }
        };
        Self::checked(start, evidence.as_ref(), numbers, budget)
    }

    /// The outcome as the kernel vouches for it, for a semantics whose producer marks dead ends.
    /// `endless` is the claim that this run diverges, and `result` reads a claim that it ends.
    fn certified<T>(
        (start, numbers): (&Self::Config, Numbers),
        budget: Budget,
        endless: Self::Claim,
        result: impl FnOnce(&Self::Claim) -> Option<T>,
    ) -> Result<Outcome<T>, Underivable>
    where
        Self::Claim: PartialEq + Display,
    {
        let proof = match Self::derive(start, numbers, budget) {
            Err(Underivable::Stuck(reason)) => {
                let mut meter = Meter::new(numbers, budget.for_derivation());
                let stuck = Self::produce(start, None, &mut meter)?.check_stuck(numbers);
                return stuck.map_err(Underivable::Rejected)?.of(&endless, reason);
            }
            proof => proof?,
        };
        match result(proof.conclusion()) {
            Some(result) => Ok(Outcome::Terminates(result)),
            None => Underivable::unless_it_is(&endless, proof.conclusion(), Outcome::Diverges),
        }
    }

    /// [`offered_fuel`], given our own run.
    fn fuel_to_offer(
        start: &Self::Config,
        run: &Run<Self::Result>,
        numbers: Numbers,
        budget: Budget,
    ) -> u64 {
        let stops_after = (!matches!(run.outcome, Outcome::Diverges)).then_some(run.steps);
        offered_fuel(stops_after, budget, |budget| {
            let mut meter = Meter::new(numbers, budget);
            let end = Self::explore(start, &mut meter);
            (!matches!(end, End::Loops(Evidence { witness: Witness::Cycle, .. })))
                .then(|| meter.steps())
        })
    }
}

/// The fuel to offer an interpreter under test.
///
/// If our own run `stops_after` some steps, the offer is at least ten times as many. If ours
/// diverges, the other should run out of fuel well before its numbers grow too wide to compute with.
/// Given a budget, `gives_up_after` tells after how many steps our unwatched run gives up.
pub(crate) fn offered_fuel(
    stops_after: Option<u64>,
    budget: Budget,
    gives_up_after: impl FnOnce(Budget) -> Option<u64>,
) -> u64 {
    const USUAL: u64 = 10_000;
    match stops_after {
        Some(steps) => USUAL.max(steps.saturating_mul(10)),
        None => gives_up_after(budget.refuelled(USUAL).unwatched())
            .filter(|steps| *steps < USUAL)
            .map_or(USUAL, |steps| steps / 4 + 1),
    }
}
