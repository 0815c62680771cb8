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

fn erased<T: Observe>(outcome: &Outcome<T>) -> Outcome<&dyn Observe> {
    match outcome {
        Outcome::Terminates(result) => Outcome::Terminates(result),
        Outcome::Diverges => Outcome::Diverges,
        Outcome::Stuck(reason) => Outcome::Stuck(reason.clone()),
        Outcome::Unknown(reason) => Outcome::Unknown(reason.clone()),
    }
}

impl Observation {
    /// Each distinct outcome of a program with choices. An unknown one stands for any others.
    pub(crate) fn many<T: Observe>(outcomes: &[Outcome<T>]) -> Observation {
        Observation::of_many(&Vec::from_iter(outcomes.iter().map(erased)))
    }

    fn of_many(outcomes: &[Outcome<&dyn Observe>]) -> Observation {
        let (unknown, known): (Vec<_>, Vec<_>) =
            outcomes.iter().map(outcome_json).partition(|json| json["outcome"] == "unknown");
        let fields = [
            ("outcome", "many".into()),
            ("outcomes", known.into()),
            ("complete", unknown.is_empty().into()),
        ];
        let reason = unknown.first().map(|first| ("reason", first["reason"].clone()));
        let text =
            fmt::from_fn(|f| write_separated(f, outcomes, ", or ", |f, outcome| outcome.fmt(f)));
        let text = if outcomes.is_empty() { "no outcome".to_owned() } else { clipped(text, 2000) };
        Observation { text, json: json::object(fields.into_iter().chain(reason)) }
    }

    pub(crate) fn described(what: &dyn Display) -> Observation {
        let text = clipped(what, 2000);
        Observation { json: json::object([("description", text.as_str().into())]), text }
    }
}

fn outcome_json(outcome: &Outcome<&dyn Observe>) -> Value {
    let detail = match outcome {
        Outcome::Terminates(result) => Some(result.field()),
        Outcome::Diverges => None,
        Outcome::Stuck(why) | Outcome::Unknown(why) => Some(("reason", why.as_str().into())),
    };
    json::object(std::iter::once(("outcome", outcome.kind().name().into())).chain(detail))
}

impl<T: Observe> From<&Outcome<T>> for Observation {
    fn from(outcome: &Outcome<T>) -> Observation {
        let outcome = erased(outcome);
        Observation { text: clipped(&outcome, 2000), json: outcome_json(&outcome) }
    }
}
