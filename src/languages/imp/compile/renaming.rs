//! The program, and the states, that an allocation gives.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{State, Var};
use crate::imp::semantics::allocation::{Liveness, Mapping};
use crate::imp::{Aexp, Com};

impl Mapping {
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

/// The program with each variable replaced by its register. Dead assignments, and copies
/// from a register to itself, become `skip`.
///
/// The result is right if [`validate_allocation`](crate::imp::validate_allocation) accepts the mapping.
pub fn rename(program: &Com, live_out: &BTreeSet<Var>, mapping: &Mapping) -> Arc<Com> {
    let rename = |var| mapping.register(var);
    let assignment = |var, value: &Aexp| match (mapping.register(var), value.renamed(&rename)) {
        (register, Aexp::Var(source)) if register == source => Com::Skip,
        (register, value) => Com::Assign(register, value),
    };
    Liveness::of(program, live_out).rewrite(assignment, |test| test.renamed(&rename))
}
