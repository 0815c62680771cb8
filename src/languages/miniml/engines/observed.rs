//! The result of a run, as engines are compared on it.

use std::fmt;

use serde_json::Value as Json;

use crate::base::Num;
use crate::languages::interface::Observe;
use crate::miniml::{Level, Value};

/// What can be seen of a value from outside: all closures look alike.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Observed {
    /// A number.
    Num(Num),
    /// A truth value.
    Bool(bool),
    /// A function, which prints as `<closure>`.
    Closure,
}

impl<L: Level<Number = Num>> From<&Value<L>> for Observed {
    fn from(value: &Value<L>) -> Observed {
        match value {
            Value::Num(n) => Observed::Num(n.clone()),
            Value::Bool(truth) => Observed::Bool(*truth),
            Value::Closure(_) => Observed::Closure,
        }
    }
}

impl fmt::Display for Observed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Observed::Num(n) => n.fmt(f),
            Observed::Bool(truth) => truth.fmt(f),
            Observed::Closure => f.write_str("<closure>"),
        }
    }
}

impl Observe for Observed {
    fn field(&self) -> (&'static str, Json) {
        ("value", self.to_string().into())
    }

    fn lines(&self) -> Vec<String> {
        vec![self.to_string()]
    }
}
