//! What the commands can do with a file that has been read: a trait for each capability.

use std::any::Any;
use std::fmt::Display;
use std::sync::Arc;

use super::{AnyCase, Compilation, Menu, Observation, Observe, Trace, TraceOptions};
use crate::base::{Budget, InputError, Numbers, Outcome, Term, joined};
use crate::kernel::{AnyDerivation, Checked, Claims, Underivable};

/// A source program or machine code, ready to run. What only its own language can do is a method
/// of its own type, which a command reaches through [`Any`].
pub(crate) trait AnyProgram: Any + CanRun + CanDerive + CanTrace + CanCompile {
    fn canonical(&self) -> Canonical<'_>;

    /// The case of a source program. Machine code has none: see [`not_a_source`].
    fn case(&self) -> Result<Arc<dyn Certify>, InputError>;
}

pub(crate) trait CanRun {
    /// The engines. The usual one is the fastest.
    fn engines(&self) -> Menu<'_, Limits, Ran>;
}

pub(crate) trait CanDerive {
    /// The judgments that there can be a derivation of.
    fn judgments(&self) -> Menu<'_, Budget, Derived>;
}

pub(crate) trait CanTrace {
    /// The engines that take steps, each of which gives the first steps of a run.
    fn tracers(&self) -> Menu<'_, TraceOptions, Trace>;
}

pub(crate) trait CanCompile {
    /// The targets. The usual one is the language's machine.
    fn targets(&self) -> Menu<'_, (), Compilation>;
}

/// The case of a source program.
pub(crate) trait Certify: AnyCase {
    /// Every outcome, read off evidence that the kernel has checked and that is about this very case.
    fn certified(&self, budget: Budget) -> Result<Observation, Underivable>;

    /// The outcome under each semantics and each compilation, with its name.
    fn survey(&self, budget: Budget) -> Vec<(&'static str, String)>;
}

/// What the user allows a run.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) fuel: Option<u64>,
    pub(crate) depth: Option<usize>,
}

impl Limits {
    /// `usual_fuel` is some seconds' worth on the engine in question.
    pub(crate) fn budget(self, usual_fuel: u64) -> Budget {
        let budget = Budget::fuel(self.fuel.unwrap_or(usual_fuel));
        self.depth.map_or(budget, |depth| budget.max_depth(depth))
    }
}

/// How a program's runs end.
pub(crate) enum Ran {
    Once(Outcome<Box<dyn Observe>>),
    /// Each distinct outcome of a program that makes choices.
    EveryWay(Vec<Outcome<Box<dyn Observe>>>),
}

impl Ran {
    pub(crate) fn once(outcome: Outcome<impl Observe + 'static>) -> Ran {
        Ran::Once(boxed(outcome))
    }

    pub(crate) fn every_way(outcomes: Vec<Outcome<impl Observe + 'static>>) -> Ran {
        Ran::EveryWay(outcomes.into_iter().map(boxed).collect())
    }

    /// The one outcome, or the first of several.
    pub(crate) fn first(self) -> Outcome<Box<dyn Observe>> {
        match self {
            Ran::Once(outcome) => outcome,
            Ran::EveryWay(mut outcomes) => outcomes.swap_remove(0),
        }
    }
}

fn boxed(outcome: Outcome<impl Observe + 'static>) -> Outcome<Box<dyn Observe>> {
    match outcome {
        Outcome::Terminates(result) => Outcome::Terminates(Box::new(result)),
        Outcome::Diverges => Outcome::Diverges,
        Outcome::Stuck(reason) => Outcome::Stuck(reason),
        Outcome::Unknown(reason) => Outcome::Unknown(reason),
    }
}

/// A derivation that the kernel has checked, in any language.
pub(crate) struct Proof {
    pub(crate) derivation: Box<dyn AnyDerivation>,
    pub(crate) numbers: Numbers,
}

impl<S: Claims> From<Checked<S>> for Proof {
    fn from(checked: Checked<S>) -> Proof {
        Proof { numbers: checked.numbers(), derivation: Box::new(checked) }
    }
}

pub(crate) type Derived = Result<Proof, Underivable>;

/// The input as the printer writes it.
pub(crate) struct Canonical<'a> {
    pub(crate) text: String,
    /// Machine code has none.
    pub(crate) tree: Option<&'a dyn Term>,
}

impl<'a> Canonical<'a> {
    pub(crate) fn source(program: &'a (impl Term + Display)) -> Canonical<'a> {
        Canonical { text: format!("{program:#}"), tree: Some(program) }
    }

    pub(crate) fn listing(code: impl Display) -> Canonical<'a> {
        Canonical { text: code.to_string(), tree: None }
    }
}

pub(crate) fn not_a_source() -> InputError {
    InputError::new("this is machine code, and not a source program")
}

/// The error for asking a listing, which is `code` of some kind, for an engine that it lacks.
pub(crate) fn only_on(code: &str, machines: &[&str], asked: &str) -> InputError {
    let machines = joined(machines, "` and `");
    InputError::new(format!("this is {code}, so it has `{machines}` but not `{asked}`"))
}
