//! The sets of configurations that serve as evidence.

use crate::base::{List, Num, State};
use crate::kernel::arithmetic::{Interval, Linear};
use crate::kernel::symbolic::{Atom, Cell};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    Within(Linear<Cell>, Interval),
    /// The modulus is positive.
    Congruent {
        cell: Cell,
        residue: Num,
        modulus: Num,
    },
    /// A condition that is not linear, such as `Y = N * N`.
    Holds(Atom),
}

/// The configurations at one point of a program that have at least `depth` values on
/// the stack and meet every condition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Region {
    pub(crate) point: usize,
    pub(crate) depth: usize,
    pub(crate) conditions: Vec<Condition>,
}

/// A set of configurations of one program, described by constraints and
/// congruences at some of its points.
///
/// It is *recurrent* if a run from anywhere in it comes back to it, without ending or
/// getting stuck on the way. Such a run goes on for ever.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RecurrentSet {
    pub(crate) regions: Vec<Region>,
}

/// A configuration, as far as a recurrent set can see it.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub(crate) point: usize,
    pub(crate) stack: &'a List<Num>,
    pub(crate) state: &'a State,
}

impl Snapshot<'_> {
    pub(crate) fn get(&self, cell: Cell) -> Option<&Num> {
        match cell {
            Cell::Var(var) => Some(self.state.get(var)),
            Cell::Stack(below_top) => self.stack.iter().nth(below_top),
        }
    }

    pub(crate) fn evaluate(&self, form: &Linear<Cell>) -> Option<Num> {
        let add = |sum, (cell, c): &(Cell, Num)| Some(&sum + &(c * self.get(*cell)?));
        form.terms().iter().try_fold(form.constant.clone(), add)
    }

    fn meets(&self, condition: &Condition) -> bool {
        match condition {
            Condition::Within(form, range) => {
                self.evaluate(form).is_some_and(|n| range.contains(&n))
            }
            Condition::Holds(atom) => atom.holds(&|(_, cell)| self.get(cell).cloned()),
            Condition::Congruent { cell, residue, modulus } => {
                self.get(*cell).is_some_and(|n| (n - residue).residue(modulus).is_zero())
            }
        }
    }
}

impl RecurrentSet {
    pub(crate) fn contains(&self, configuration: Snapshot<'_>) -> bool {
        self.regions.iter().any(|region| {
            region.point == configuration.point
                && region.depth <= configuration.stack.len()
                && region.conditions.iter().all(|condition| configuration.meets(condition))
        })
    }
}
