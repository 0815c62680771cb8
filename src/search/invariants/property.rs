//! Preconditions and postconditions, which may have disjunctions.

use crate::base::Num;
use crate::kernel::arithmetic::Formula;
use crate::kernel::symbolic::{Atom, Location, PathCondition, Trace};

/// Atoms under "and" and "or".
#[derive(Clone)]
pub(crate) enum Property {
    Atom(Atom),
    All(Vec<Property>),
    Any(Vec<Property>),
}

impl Property {
    pub(crate) fn all(atoms: &[Atom]) -> Property {
        Property::All(atoms.iter().cloned().map(Property::Atom).collect())
    }

    pub(super) fn atoms(&self) -> Vec<&Atom> {
        match self {
            Property::Atom(atom) => vec![atom],
            Property::All(parts) | Property::Any(parts) => {
                parts.iter().flat_map(Property::atoms).collect()
            }
        }
    }

    pub(super) fn holds(&self, read: &dyn Fn(Location) -> Option<Num>) -> bool {
        match self {
            Property::Atom(atom) => atom.holds(read),
            Property::All(parts) => parts.iter().all(|part| part.holds(read)),
            Property::Any(cases) => cases.iter().any(|case| case.holds(read)),
        }
    }

    pub(super) fn assume(&self, trace: &mut Trace<PathCondition>) {
        match self {
            Property::Atom(atom) => trace.assume(atom),
            Property::All(parts) => parts.iter().for_each(|part| part.assume(trace)),
            Property::Any(_) => {
                let formula = self.formula(trace, true);
                trace.known.assume(formula);
            }
        }
    }

    /// The ways in which it may fail at the end of a path, each of which can be refuted by itself.
    pub(super) fn breaches(&self, trace: &mut Trace<PathCondition>) -> Vec<Formula> {
        match self {
            Property::All(parts) => parts.iter().flat_map(|part| part.breaches(trace)).collect(),
            Property::Atom(_) | Property::Any(_) => vec![self.formula(trace, false)],
        }
    }

    fn formula(&self, trace: &mut Trace<PathCondition>, wanted: bool) -> Formula {
        let (parts, is_conjunction) = match self {
            Property::Atom(atom) => return trace.formula(atom, wanted),
            Property::All(parts) => (parts, wanted),
            Property::Any(cases) => (cases, !wanted),
        };
        let parts = parts.iter().map(|part| part.formula(trace, wanted));
        if is_conjunction { Formula::all(parts) } else { Formula::any(parts) }
    }
}
