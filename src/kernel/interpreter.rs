//! The trusted step from an engine's run to the outcome "diverges".
//!
//! An engine that suspects a loop does not report divergence. It stops with [`Evidence`]: a
//! configuration that its run has reached, and a cycle or a recurrent set from there. Its producer
//! turns that into a derivation. [`Interpreter::confirm`] answers "diverges" only if the kernel
//! accepts the derivation, and its conclusion is the statement that this very configuration
//! diverges. The semantics writes that statement, by [`MayDiverge`], so a producer cannot pass off a
//! true derivation about another program or another state. Otherwise the outcome is "unknown".
//!
//! For example, a run of `X := 1; while true do skip end` comes to the loop with `X = 1`, and then
//! comes to it again. The conclusion must be `(while true do skip end, {X = 1}) ==> forever`.
//!
//! This does not check how the run came there, which would take a derivation as long as the run, nor
//! any outcome but divergence. Where those must be certain, a language derives the whole run, and
//! compares the conclusion with the question by [`Underivable::unless_it_is`].

use std::fmt;
use std::sync::Arc;

use super::{Checked, Derivation, RecurrentSet, Rejection, System};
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
        (about == run).then_some(outcome).ok_or_else(|| Underivable::about(about))
    }

    fn about(another_run: &dyn fmt::Display) -> Underivable {
        Underivable::Unknown(format!("the evidence is about {}", quoted(another_run)))
    }

    /// Why evidence that was not confirmed leaves a run unknown.
    pub(crate) fn reason(self) -> String {
        if let Underivable::Unknown(reason) = self { reason } else { self.to_string() }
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

/// A program in a configuration. Only a language's `semantics` implements this.
pub(crate) trait MayDiverge {
    type Claim: System + PartialEq + fmt::Display;

    /// The statement that the run from here never ends.
    fn divergence(&self) -> Self::Claim;

    /// Whether `claim` says that. It may be said in two ways, if two semantics share configurations.
    fn diverges_if(&self, claim: &Self::Claim) -> bool {
        *claim == self.divergence()
    }
}

/// The proof, provided that what it concludes is that `start` diverges.
pub(crate) fn of_divergence<C: MayDiverge + ?Sized>(
    start: &C,
    proof: Result<Checked<C::Claim>, Underivable>,
) -> Result<Checked<C::Claim>, Underivable> {
    let proof = proof?;
    match start.diverges_if(proof.conclusion()) {
        true => Ok(proof),
        false => Err(Underivable::about(proof.conclusion())),
    }
}

/// One semantics, as an interpreter and a producer of derivations.
pub(crate) trait Interpreter {
    type Config: MayDiverge<Claim = Self::Claim>;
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

    /// The outcome of a run that stopped at `end`, with any evidence put to the kernel.
    fn confirm(
        end: End<Self::Result, Self::Config, Self::Set>,
        meter: &Meter,
    ) -> Run<Self::Result> {
        let outcome = match end {
            End::Settled(Outcome::Diverges) => Outcome::Unknown(WRONG_EVIDENCE.to_owned()),
            End::Settled(outcome) => outcome,
            End::Loops(evidence) => {
                let (numbers, budget) = (meter.numbers, meter.budget);
                match Self::checked(&evidence.at, Some(&evidence), numbers, budget) {
                    Ok(_) => Outcome::Diverges,
                    Err(error) => Outcome::Unknown(error.reason()),
                }
            }
        };
        Run { outcome, steps: meter.steps(), looped: meter.looped }
    }

    /// What [`Interpreter::produce`] builds, if the kernel accepts it. Given evidence, it must
    /// conclude that `start` diverges.
    fn checked(
        start: &Self::Config,
        evidence: Option<&Evidence<Self::Config, Self::Set>>,
        numbers: Numbers,
        budget: Budget,
    ) -> Result<Checked<Self::Claim>, Underivable> {
        let mut meter = Meter::new(numbers, budget.for_derivation());
        let derivation = Self::produce(start, evidence, &mut meter)?;
        let proof = derivation.check(numbers).map_err(Underivable::Rejected);
        if evidence.is_some() { of_divergence(start, proof) } else { proof }
    }
}
