//! What a simulation is made of.

use std::sync::Arc;

use crate::kernel::symbolic::{Atom, Expression};

/// A relation between the configurations of two programs, with how they move from one to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Simulation {
    pub(crate) links: Vec<Link>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) at: [Position; 2],
    pub(crate) plan: Plan,
    /// An entry that is left out at the end is 0.
    pub(crate) rank: Vec<Expression>,
    pub(crate) conditions: Vec<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Position {
    /// With exactly `depth` values on the stack.
    At {
        point: usize,
        depth: usize,
    },
    End,
    Stuck,
}

impl Position {
    pub(crate) const START: Position = Position::At { point: 0, depth: 0 };

    /// `None` for a program that is over.
    pub(crate) fn point(self) -> Option<usize> {
        if let Position::At { point, .. } = self { Some(point) } else { None }
    }
}

/// Who moves first, and how a path goes on that then comes to one of some positions. For a loop that
/// `b` has unrolled once, both move, and if both are back at their heads then `a` moves again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub(crate) movers: Movers,
    pub(crate) then: Vec<([Position; 2], Plan)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Movers {
    A,
    B,
    Both,
}

/// Conditions on the variables of two programs, all of which hold: `b.X = a.X, a.N = 5`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditions(pub(crate) Arc<[Atom]>);

/// What the second program owes the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Promise {
    /// `~`: both end, both diverge or both get stuck. A compiler promises this.
    Exact,
    /// `~>`: the same, unless the first gets stuck. An optimisation promises this.
    UnlessStuck,
}
