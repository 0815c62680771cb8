//! Outcomes as users see them, whatever the language's results are.

use std::fmt::{self, Display};

use serde_json::Value;

use crate::base::{Outcome, clipped, json, write_separated};

/// The fields of a JSON object, in order.
pub(crate) type Fields = Vec<(&'static str, Value)>;

/// The result of a terminating run.
pub(crate) trait Observe: Display {
    /// Its field in the JSON of an outcome.
    fn field(&self) -> (&'static str, Value);

    /// What `run` prints.
    fn lines(&self) -> Vec<String>;
}

impl<T: Observe + ?Sized> Observe for Box<T> {
    fn field(&self) -> (&'static str, Value) {
        T::field(self)
    }

    fn lines(&self) -> Vec<String> {
        T::lines(self)
    }
}

/// Something expected or seen, for people and for programs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Observation {
    pub(crate) text: String,
    pub(crate) json: Value,
}

/// The outcome with its result behind a trait object, for code that is compiled once.
pub(super) fn erased<T: Observe>(outcome: &Outcome<T>) -> Outcome<&dyn Observe> {
    outcome.and_then(|result| Outcome::Terminates(result as &dyn Observe))
}

impl Observation {
    pub(super) fn of(outcome: &Outcome<&dyn Observe>) -> Observation {
        Observation { text: clipped(outcome, 2000), json: outcome_json(outcome) }
    }

    /// Each distinct outcome of a program with choices. An unknown one stands for any others.
    pub(crate) fn many<T: Observe>(outcomes: &[Outcome<T>]) -> Observation {
        Observation::of_many(&Vec::from_iter(outcomes.iter().map(erased)))
    }

    fn of_many(outcomes: &[Outcome<&dyn Observe>]) -> Observation {
        let (unknown, known): (Vec<_>, Vec<_>) =
            outcomes.iter().map(outcome_json).partition(|json| json["outcome"] == "unknown");
        let json = json::object! {
            "outcome": "many",
            "outcomes": known,
            "complete": unknown.is_empty(),
            "reason": unknown.first().map(|first| first["reason"].clone()),
        };
        let text =
            fmt::from_fn(|f| write_separated(f, outcomes, ", or ", |f, outcome| outcome.fmt(f)));
        let text = if outcomes.is_empty() { "no outcome".to_owned() } else { clipped(text, 2000) };
        Observation { text, json }
    }

    pub(crate) fn described(what: &dyn Display) -> Observation {
        let text = clipped(what, 2000);
        Observation { json: json::object! { "description": text.as_str() }, text }
    }
}

fn outcome_json(outcome: &Outcome<&dyn Observe>) -> Value {
    let detail = match outcome {
        Outcome::Terminates(result) => Some(result.field()),
        Outcome::Diverges => None,
        Outcome::Stuck(why) | Outcome::Unknown(why) => Some(("reason", why.as_str().into())),
    };
    json::object! { "outcome": outcome.kind().name(), ..detail }
}

impl<T: Observe> From<&Outcome<T>> for Observation {
    fn from(outcome: &Outcome<T>) -> Observation {
        Observation::of(&erased(outcome))
    }
}
