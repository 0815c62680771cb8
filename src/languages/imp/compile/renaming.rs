//! Allocations, and the program that an allocation gives.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use crate::base::{State, Var, write_separated};
use crate::imp::semantics::allocation::Liveness;
use crate::imp::{Aexp, Com};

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

    /// How many registers these variables take.
    pub(crate) fn registers_for(&self, variables: &BTreeSet<Var>) -> usize {
        variables.iter().map(|var| self.register(*var)).collect::<BTreeSet<_>>().len()
    }

    /// `registers`, with the `live` variables of `state` loaded into theirs.
    pub(crate) fn load(&self, live: &BTreeSet<Var>, state: &State, mut registers: State) -> State {
        live.iter().for_each(|var| registers.set(self.register(*var), state.get(*var).clone()));
        registers
    }

    /// The `live` variables, read back from their registers.
    pub(crate) fn unload(&self, live: &BTreeSet<Var>, registers: &State) -> State {
        live.iter().map(|var| (*var, registers.get(self.register(*var)).clone())).collect()
    }
}

impl FromIterator<(Var, Var)> for Mapping {
    fn from_iter<I: IntoIterator<Item = (Var, Var)>>(pairs: I) -> Mapping {
        Mapping(pairs.into_iter().collect())
    }
}

/// Writes `X = r0, Y = r1`.
impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_separated(f, self.iter(), ", ", |f, (var, register)| write!(f, "{var} = {register}"))
    }
}

/// The program with each variable replaced by its register. Dead assignments, and copies
/// from a register to itself, become `skip`.
///
/// The result is right if [`validate_allocation`](super::validate_allocation) accepts the mapping.
pub fn rename(program: &Com, live_out: &BTreeSet<Var>, mapping: &Mapping) -> Arc<Com> {
    let rename = |var| mapping.register(var);
    let assignment = |var, value: &Aexp| match (mapping.register(var), value.renamed(&rename)) {
        (register, Aexp::Var(source)) if register == source => Com::Skip,
        (register, value) => Com::Assign(register, value),
    };
    Liveness::of(program, live_out).rewrite(assignment, |test| test.renamed(&rename))
}
