//! Laws: theorems, as functions from a case to a verdict.

use std::fmt::{self, Display};

use serde_json::Value;

use super::{TestCase, Trial};
use crate::base::{Budget, Numbers, Outcome, clipped, json, write_separated};
use crate::kernel::{Judgment, Premises, Rejection, Rule, Statement, Underivable};

/// A theorem that can be tested on cases of type `C`.
pub struct Law<C: TestCase> {
    pub(crate) name: &'static str,
    pub(crate) statement: &'static str,
    pub(crate) test: fn(&Trial<C>) -> Finding,
}

impl<C: TestCase> fmt::Debug for Law<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Law").field("name", &self.name).finish_non_exhaustive()
    }
}

pub(crate) const fn law<C: TestCase>(
    name: &'static str,
    test: fn(&Trial<C>) -> Finding,
    statement: &'static str,
) -> Law<C> {
    Law { name, statement, test }
}

/// Up to 40 of `count` items, evenly spread: as many as a law looks at one by one.
pub(crate) fn sample<T>(items: impl Iterator<Item = T>, count: usize) -> impl Iterator<Item = T> {
    items.step_by(count.div_ceil(40).max(1))
}

impl<C: TestCase> Law<C> {
    /// The name that `--law` takes.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it says, in a sentence.
    pub fn statement(&self) -> &'static str {
        self.statement
    }

    /// Tests it on one case.
    pub fn check(&self, case: &C, budget: Budget) -> Verdict {
        Verdict::of((self.test)(&Trial::new(case.clone(), budget)))
    }
}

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

/// Something expected or seen, for people and for programs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Observation {
    pub(crate) text: String,
    pub(crate) json: Value,
}

impl Observation {
    /// Each distinct outcome of a program with choices. An unknown one stands for any others.
    pub(crate) fn many<T: Observe>(outcomes: &[Outcome<T>]) -> Observation {
        let (gaps, known): (Vec<_>, Vec<_>) =
            outcomes.iter().partition(|o| matches!(o, Outcome::Unknown(_)));
        let fields = [
            ("outcome", "many".into()),
            ("outcomes", known.iter().map(|outcome| Observation::from(*outcome).json).collect()),
            ("complete", gaps.is_empty().into()),
        ];
        let reason =
            gaps.first().map(|gap| ("reason", Observation::from(*gap).json["reason"].take()));
        let text =
            fmt::from_fn(|f| write_separated(f, outcomes, ", or ", |f, outcome| outcome.fmt(f)));
        let text = if outcomes.is_empty() { "no outcome".to_owned() } else { clipped(text, 2000) };
        Observation { text, json: json::object(fields.into_iter().chain(reason)) }
    }

    pub(crate) fn described(what: impl Display) -> Observation {
        let text = clipped(what, 2000);
        Observation { json: json::object([("description", text.as_str().into())]), text }
    }
}

/// The result of a terminating run, as users see it.
pub(crate) trait Observe: Display {
    /// Its field in the JSON of an outcome.
    fn field(&self) -> (&'static str, Value);

    /// What `run` prints.
    fn lines(&self) -> Vec<String>;
}

impl<T: Observe> From<&Outcome<T>> for Observation {
    fn from(outcome: &Outcome<T>) -> Observation {
        let detail = match outcome {
            Outcome::Terminates(result) => Some(result.field()),
            Outcome::Diverges => None,
            Outcome::Stuck(why) | Outcome::Unknown(why) => Some(("reason", why.as_str().into())),
        };
        let fields = std::iter::once(("outcome", outcome.kind().name().into())).chain(detail);
        Observation { text: clipped(outcome, 2000), json: json::object(fields) }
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
        Miss::Refuted(Box::new(Refutation {
            kind: kind.into(),
            family: None,
            expected,
            got,
            exhibits: Vec::new(),
        }))
    }

    pub(crate) fn differs(
        kind: impl Into<String>,
        expected: impl Display,
        got: impl Display,
    ) -> Miss {
        Miss::refuted(kind, Observation::described(expected), Observation::described(got))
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
    fn of(finding: Finding) -> Verdict {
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

impl From<crate::base::Stop> for Miss {
    fn from(stop: crate::base::Stop) -> Miss {
        match stop {
            crate::base::Stop::DivisionByZero => Miss::Inapplicable,
            _ => Miss::Undecided(stop.to_string()),
        }
    }
}
