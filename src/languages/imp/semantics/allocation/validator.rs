//! The validator for allocations. It is small, and spares us from trusting any allocator.
//!
//! The invariant is that every live variable's value is in its register. It holds at the
//! start if the variables that are live on entry have a register each. An assignment
//! keeps it unless it overwrites the register of another live variable; a copy `x := y`
//! may overwrite that of `y`, with the value that is there already.
//!
//! It reasons about names, not values, so it refuses some allocations that happen to work.

use std::collections::BTreeSet;
use std::fmt;

use rustc_hash::FxHashMap;

use super::{Liveness, Mapping, VarSet};
use crate::base::{Var, quoted};
use crate::imp::syntax::Com;

/// Two variables that cannot share the register that they were given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The variables. If there is an assignment, it is to the first.
    pub variables: (Var, Var),
    /// Their register.
    pub register: Var,
    /// The assignment after which both are live, or `None` if both are live on entry.
    pub assignment: Option<Com>,
}

/// Checks that renaming by `mapping` keeps the behaviour of `program`.
pub fn validate_allocation(
    program: &Com,
    live_out: &BTreeSet<Var>,
    mapping: &Mapping,
) -> Result<(), Conflict> {
    let liveness = Liveness::of(program, live_out);
    let register = |index| mapping.register(liveness.variable(index));
    let mut sharers: FxHashMap<Var, VarSet> = FxHashMap::default();
    (0..liveness.count())
        .for_each(|index| sharers.entry(register(index)).or_default().insert(index));

    // A variable in `live`, other than `x` and `spared`, that has the register of `x`.
    let conflict = |x: usize, spared: Option<usize>, live: &VarSet, at: Option<&Com>| {
        let live_sharers = live.intersection(&sharers[&register(x)]);
        let z = live_sharers.iter().find(|z| *z != x && Some(*z) != spared)?;
        let variables = (liveness.variable(x), liveness.variable(z));
        Some(Conflict { variables, register: register(x), assignment: at.cloned() })
    };
    let mut earliest = None;
    let on_entry = liveness.walk(&mut |write| {
        let found = conflict(write.target, write.copied, write.live_after, Some(write.command));
        earliest = found.or(earliest.take());
    });
    on_entry
        .iter()
        .find_map(|x| conflict(x, None, &on_entry, None))
        .or(earliest)
        .map_or(Ok(()), Err)
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Conflict { variables: (x, z), register, assignment } = self;
        match assignment {
            Some(assignment) => {
                write!(
                    f,
                    "{} overwrites {z}, which is live and shares {register} with {x}",
                    quoted(assignment)
                )
            }
            None => write!(f, "{x} and {z} are both live on entry and share {register}"),
        }
    }
}

impl std::error::Error for Conflict {}
