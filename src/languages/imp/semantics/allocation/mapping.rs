//! What the validator is asked about.

use std::collections::BTreeMap;
use std::fmt;

use crate::base::{Var, write_separated};

/// An allocation: the register of each variable. A variable left out keeps its name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mapping(BTreeMap<Var, Var>);

impl Mapping {
    /// The register of a variable.
    pub fn register(&self, var: Var) -> Var {
        self.0.get(&var).copied().unwrap_or(var)
    }

    /// The variables that it names, each with its register, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = (Var, Var)> {
        self.0.iter().map(|(var, register)| (*var, *register))
    }
}

impl FromIterator<(Var, Var)> for Mapping {
    fn from_iter<I: IntoIterator<Item = (Var, Var)>>(pairs: I) -> Mapping {
        let mut registers = BTreeMap::new();
        registers.extend(pairs);
        Mapping(registers)
    }
}

/// Writes `X = r0, Y = r1`.
impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_separated(f, self.iter(), ", ", |f, (var, register)| write!(f, "{var} = {register}"))
    }
}
