//! What a program ends with.

use std::collections::BTreeMap;
use std::fmt;

use serde_json::Value;

use crate::base::{Var, json, write_separated};
use crate::languages::interface::Observe;
use crate::peal::Datum;

/// The last value of each variable on a program's spine. Of two with one name, it has the inner.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Results(pub BTreeMap<Var, Datum>);

impl Results {
    /// From the variables and their values, outermost first.
    pub fn new(variables: &[Var], values: &[Datum]) -> Results {
        let mut results = Results::default();
        results.0.extend(variables.iter().copied().zip(values.iter().cloned()));
        results
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        write_separated(f, self.lines(), ", ", |f, line| f.write_str(&line))?;
        f.write_str("}")
    }
}

impl Observe for Results {
    fn field(&self) -> (&'static str, Value) {
        (
            "state",
            json::object(self.0.iter().map(|(var, datum)| (var.name(), datum.to_string().into()))),
        )
    }

    fn lines(&self) -> Vec<String> {
        self.0.iter().map(|(var, datum)| format!("{var} = {datum}")).collect()
    }
}
