//! What one case says about a law or an implementation, and the ways to say it.

use std::fmt::{self, Display};

use super::Observation;
use crate::base::{Numbers, Stop, clipped};
use crate::kernel::{Judgment, Premises, Rejection, Rule, Statement, Underivable};

/// What one case says about a law.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// The law's hypothesis is true of the case, and so is its conclusion.
    Held,
    /// The case is a counterexample.
    Refuted(Box<Refutation>),
    /// A budget ran out, as this reason says.
    Undecided(String),
    /// The law's hypothesis is false of the case.
    Inapplicable,
}

/// How a case breaks a law.
#[derive(Clone, Debug, PartialEq)]
pub struct Refutation {
    pub(crate) kind: String,
    /// What shrinking keeps, where that is broader than `kind`.
    family: Option<&'static str>,
    pub(crate) expected: Observation,
    pub(crate) got: Observation,
    /// Texts that help to see why, each under its label: the code, the standard error.
    pub(crate) exhibits: Vec<(&'static str, String)>,
}

impl Refutation {
    /// What went wrong, in words that do not depend on the case.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// Whether shrinking may go from one of the two to the other.
    pub(crate) fn is_like(&self, other: &Refutation) -> bool {
        self.family.unwrap_or(&self.kind) == other.family.unwrap_or(&other.kind)
    }

    /// What should have happened.
    pub fn expected(&self) -> &str {
        &self.expected.text
    }

    /// What happened.
    pub fn got(&self) -> &str {
        &self.got.text
    }
}

/// A verdict in the shape that lets a law use `?`.
pub(crate) type Finding<T = ()> = Result<T, Miss>;

/// Any verdict but "held".
#[derive(Clone)]
pub(crate) enum Miss {
    Refuted(Box<Refutation>),
    Undecided(String),
    Inapplicable,
}

pub(crate) const ANOTHER_CONCLUSION: &str = "the derivation has another conclusion";

impl Miss {
    pub(crate) fn refuted(
        kind: impl Into<String>,
        expected: Observation,
        got: Observation,
    ) -> Miss {
        let (kind, exhibits) = (kind.into(), Vec::new());
        Miss::Refuted(Box::new(Refutation { kind, family: None, expected, got, exhibits }))
    }

    pub(crate) fn differs(
        kind: impl Into<String>,
        expected: impl Display,
        got: impl Display,
    ) -> Miss {
        Miss::refuted(kind, Observation::described(&expected), Observation::described(&got))
    }

    /// Puts a refutation in a family of kinds that one fault commonly shows by turns.
    pub(crate) fn in_family(mut self, family: &'static str) -> Miss {
        if let Miss::Refuted(refutation) = &mut self {
            refutation.family = Some(family);
        }
        self
    }

    /// Adds an exhibit, if this is a refutation.
    pub(crate) fn showing(mut self, label: &'static str, exhibit: impl Display) -> Miss {
        if let Miss::Refuted(refutation) = &mut self {
            refutation.exhibits.push((label, clipped(exhibit, 20_000)));
        }
        self
    }
}

/// Refutes the law unless the two are equal.
pub(crate) fn same<T: PartialEq + fmt::Debug>(kind: &str, expected: &T, got: &T) -> Finding {
    if expected == got {
        return Ok(());
    }
    Err(Miss::differs(kind, format_args!("{expected:?}"), format_args!("{got:?}")))
}

/// Refutes the law unless `holds`.
pub(crate) fn require(
    holds: bool,
    kind: &str,
    expected: impl Display,
    got: impl Display,
) -> Finding {
    if holds { Ok(()) } else { Err(Miss::differs(kind, expected, got)) }
}

/// The rules that conclude `conclusion` from `premises`, for laws of determinism.
pub(crate) fn accepting_rules<J: Judgment>(
    conclusion: &J,
    premises: &[&dyn Statement],
    numbers: Numbers,
) -> impl Iterator<Item = &'static str> {
    let accepts =
        move |rule: &&J::Rule| conclusion.check(**rule, Premises(premises), numbers).is_ok();
    J::Rule::ALL.iter().filter(accepts).map(|rule| rule.name())
}

impl Verdict {
    pub(super) fn of(finding: Finding) -> Verdict {
        match finding {
            Ok(()) => Verdict::Held,
            Err(Miss::Refuted(refutation)) => Verdict::Refuted(refutation),
            Err(Miss::Undecided(reason)) => Verdict::Undecided(reason),
            Err(Miss::Inapplicable) => Verdict::Inapplicable,
        }
    }
}

impl From<Rejection> for Miss {
    fn from(rejection: Rejection) -> Miss {
        Miss::differs("the kernel refuses a derivation", "a derivation that checks", rejection)
    }
}

impl From<Underivable> for Miss {
    fn from(error: Underivable) -> Miss {
        match error {
            Underivable::Stuck(_) | Underivable::Unsupported(_) => Miss::Inapplicable,
            Underivable::Unknown(reason) => Miss::Undecided(reason),
            Underivable::Rejected(rejection) => rejection.into(),
        }
    }
}

impl From<Stop> for Miss {
    fn from(stop: Stop) -> Miss {
        match stop {
            Stop::DivisionByZero => Miss::Inapplicable,
            _ => Miss::Undecided(stop.to_string()),
        }
    }
}

/// Up to 40 of `count` items, evenly spread: as many as a law looks at one by one.
pub(crate) fn sample<T>(items: impl Iterator<Item = T>, count: usize) -> impl Iterator<Item = T> {
    items.step_by(count.div_ceil(40).max(1))
}
