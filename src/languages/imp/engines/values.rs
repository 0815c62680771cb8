//! The result of a run, as it is shown and compared.

use std::collections::BTreeSet;
use std::fmt;

use serde_json::Value;

use crate::base::{Num, State, Var, json, write_separated};
use crate::languages::interface::Observe;

/// The values of some variables, zeros included.
#[derive(PartialEq)]
pub(crate) struct Values(Vec<(Var, Num)>);

impl Values {
    pub(crate) fn of(state: &State, variables: &BTreeSet<Var>) -> Values {
        Values(variables.iter().map(|var| (*var, state.get(*var).clone())).collect())
    }
}

impl fmt::Display for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        write_separated(f, &self.0, ", ", |f, (var, value)| write!(f, "{var} = {value}"))?;
        f.write_str("}")
    }
}

impl Observe for Values {
    fn field(&self) -> (&'static str, Value) {
        ("state", json::object(self.0.iter().map(|(var, n)| (var.name(), n.to_string().into()))))
    }

    fn lines(&self) -> Vec<String> {
        self.0.iter().map(|(var, value)| format!("{var} = {value}")).collect()
    }
}
