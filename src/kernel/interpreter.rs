//! From an engine's unchecked run to a checked outcome or a checked derivation.

use std::fmt;
use std::sync::Arc;

use super::recurrent::RecurrentSet;
use super::{Checked, Derivation, Rejection, Stuck, System};
use crate::base::{Budget, Meter, Numbers, Outcome, Stop, quoted};

/// A reason to believe that the configuration `at` diverges.
pub(crate) struct Evidence<C, R = Arc<RecurrentSet>> {
    pub(crate) at: C,
    pub(crate) witness: Witness<R>,
}

impl<C, R> Evidence<C, R> {
    pub(crate) fn set(&self) -> Option<&R> {
        if let Witness::Set(set) = &self.witness { Some(set) } else { None }
    }
}

pub(crate) enum Witness<R> {
    /// The run from it comes back to it.
    Cycle,
    Set(R),
}

/// How an unchecked run stops.
pub(crate) enum End<T, C, R = Arc<RecurrentSet>> {
    /// Anything but divergence.
    Settled(Outcome<T>),
    Loops(Evidence<C, R>),
}

/// A run whose outcome has been confirmed.
pub(crate) struct Run<T> {
    pub(crate) outcome: Outcome<T>,
    pub(crate) steps: u64,
    /// Whether some loop went round more than once.
    pub(crate) looped: bool,
}

/// Why a run has no derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Underivable {
    /// The run is stuck, for this reason: no rule applies.
    Stuck(String),
    /// A budget ran out, as this reason says.
    Unknown(String),
    /// The kernel refused what juicio built, which is a bug in juicio.
    Rejected(Rejection),
    /// The engine cannot derive what was asked for, as this error says.
    Unsupported(crate::base::InputError),
}

impl fmt::Display for Underivable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Underivable::Stuck(reason) => write!(f, "stuck: {reason}"),
            Underivable::Unknown(reason) => write!(f, "unknown: {reason}"),
            Underivable::Rejected(why) => write!(f, "the kernel refused the derivation: {why}"),
            Underivable::Unsupported(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Underivable {}

impl Underivable {
    /// The `outcome` that some evidence shows, provided that it is `about` the `run` in question.
    pub(crate) fn unless_it_is<S: PartialEq + fmt::Display, T>(
        run: &S,
        about: &S,
        outcome: T,
    ) -> Result<T, Underivable> {
        let other = || Underivable::Unknown(format!("the evidence is about {}", quoted(about)));
        (about == run).then_some(outcome).ok_or_else(other)
    }

    /// Why evidence that was not confirmed leaves a run unknown.
    pub(crate) fn reason(self) -> String {
        if let Underivable::Unknown(reason) = self { reason } else { self.to_string() }
    }
}

impl<S: PartialEq + fmt::Display> Stuck<S> {
    /// The outcome of `run`, which must be the run that this is about.
    pub(crate) fn of<T>(&self, run: &S, reason: String) -> Result<Outcome<T>, Underivable> {
        Underivable::unless_it_is(run, self.run(), Outcome::Stuck(reason))
    }
}

impl From<Stop> for Underivable {
    fn from(stop: Stop) -> Underivable {
        match stop {
            Stop::DivisionByZero | Stop::NoRule => Underivable::Stuck(stop.to_string()),
            _ => Underivable::Unknown(stop.to_string()),
        }
    }
}

pub(crate) const WRONG_EVIDENCE: &str = "the evidence of divergence was wrong";

/// The proof, provided that what it concludes is divergence.
pub(crate) fn of_divergence<S: System>(
    proof: Result<Checked<S>, Underivable>,
) -> Result<Checked<S>, Underivable> {
    let proof = proof?;
    match proof.conclusion().statement().is_coinductive() {
        true => Ok(proof),
        false => Err(Underivable::Unknown(WRONG_EVIDENCE.to_owned())),
    }
}

/// The fuel for another interpreter. It is ample if our run `stops_after` some steps. Otherwise it
/// runs out well before the numbers grow too wide: `gives_up_after` says when they do in a budget.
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

/// One semantics, as an interpreter and a producer of derivations.
pub(crate) trait Interpreter {
    type Config;
    type Result;
    type Claim: System;
    /// Its kind of recurrent set.
    type Set;

    /// Runs from `start`, watching for divergence.
    fn explore(
        start: &Self::Config,
        meter: &mut Meter,
    ) -> End<Self::Result, Self::Config, Self::Set>;

    /// Derives that `start` terminates, or given evidence that it reaches, that it diverges.
    fn produce(
        start: &Self::Config,
        evidence: Option<&Evidence<Self::Config, Self::Set>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Self::Claim>, Stop>;

    /// The outcome. It is divergence only once the kernel has accepted a derivation
    /// of divergence for a configuration that the run reached.
    fn run(start: &Self::Config, numbers: Numbers, budget: Budget) -> Run<Self::Result> {
        let mut meter = Meter::new(numbers, budget);
        Self::confirm(Self::explore(start, &mut meter), &meter)
    }

    fn confirm(
        end: End<Self::Result, Self::Config, Self::Set>,
        meter: &Meter,
    ) -> Run<Self::Result> {
        let outcome = match end {
            End::Settled(outcome) => outcome,
            End::Loops(evidence) => {
                let proof =
                    Self::checked(&evidence.at, Some(&evidence), meter.numbers, meter.budget);
                of_divergence(proof)
                    .map_or_else(|error| Outcome::Unknown(error.reason()), |_| Outcome::Diverges)
            }
        };
        Run { outcome, steps: meter.steps(), looped: meter.looped }
    }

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

    /// Checked evidence that the run is stuck, for a semantics whose producer marks dead ends.
    fn derive_stuck(
        start: &Self::Config,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Stuck<Self::Claim>, Underivable> {
        let attempt =
            Self::produce(start, None, &mut Meter::new(numbers, budget.for_derivation()))?;
        attempt.check_stuck(numbers).map_err(Underivable::Rejected)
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

    fn checked(
        start: &Self::Config,
        evidence: Option<&Evidence<Self::Config, Self::Set>>,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Self::Claim>, Underivable> {
        let mut meter = Meter::new(numbers, budget.for_derivation());
        Self::produce(start, evidence, &mut meter)?.check(numbers).map_err(Underivable::Rejected)
    }
}
