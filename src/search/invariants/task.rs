//! What an inference is about: one program or two, and what must hold of them.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::Outline;
use super::property::Property;
use crate::base::{Numbers, Var};
use crate::kernel::Promise;
use crate::kernel::simulation::{ExactFlow, Pair, Position};
use crate::kernel::symbolic::{Cell, Escape, Flow, Location, Next, Path, Side};

pub(super) const SIDES: [Side; 2] = [Side::A, Side::B];

/// Enough for the outline of any program that the search could do something with.
pub(super) const MAX_OUTLINE: usize = 200_000;

pub(super) struct Task<'a> {
    pub(super) flows: [&'a dyn ExactFlow; 2],
    pub(super) outlines: [Outline; 2],
    pub(super) promise: Promise,
    pub(super) numbers: Numbers,
    /// A program by itself has a second one that has ended already.
    pub(super) start: [Position; 2],
    pub(super) pre: Property,
    pub(super) post: Property,
    /// The invariants that are not to be inferred, by the point of the first program.
    pub(super) given: FxHashMap<usize, Property>,
}

/// A flow by itself. It need not be exact, since the kernel will check it by other rules.
pub(super) struct Alone<'a>(pub(super) &'a dyn Flow);

impl Flow for Alone<'_> {
    fn points(&self) -> usize {
        self.0.points()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        self.0.step(point, path)
    }
}

impl ExactFlow for Alone<'_> {
    fn has_a_plain_stack(&self) -> bool {
        true
    }
}

impl<'a> Task<'a> {
    /// Fills in the outlines. `None` if one takes more than this many steps.
    pub(super) fn outlined(mut self, max_steps: usize) -> Option<Task<'a>> {
        for side in SIDES {
            let Position::At { point, depth } = self.start[side as usize] else { continue };
            let watched = self.given.values().flat_map(|it| variables(it, side)).collect();
            let (flow, matters) =
                (self.flows[side as usize], [&variables(&self.post, side), &watched]);
            self.outlines[side as usize] =
                Outline::of(flow, (point, depth), self.numbers, matters, max_steps)?;
        }
        Some(self)
    }

    pub(super) fn is_of_one_program(&self) -> bool {
        !is_running(self.start[1])
    }

    pub(super) fn given_at(&self, at: [Position; 2]) -> Option<&Property> {
        self.given.get(&at[0].point()?)
    }

    pub(super) fn loop_heads(&self) -> [FxHashSet<usize>; 2] {
        self.outlines.each_ref().map(|outline| outline.loops.keys().copied().collect())
    }

    pub(super) fn cut_at(&self, cut_points: [FxHashSet<usize>; 2]) -> Pair<'a> {
        Pair { flows: self.flows, cut_points, promise: self.promise }
    }

    /// The cells that matter at these positions, in order.
    pub(super) fn locations(&self, at: [Position; 2]) -> Vec<Location> {
        let mut locations = Vec::new();
        for side in SIDES {
            let (live, depth) = match at[side as usize] {
                Position::At { point, depth } => {
                    let node = self.outlines[side as usize].nodes.get(&point);
                    (node.map(|node| node.live.clone()).unwrap_or_default(), depth)
                }
                Position::End => (variables(&self.post, side), 0),
                Position::Stuck => continue,
            };
            let cells = live.into_iter().map(Cell::Var).chain((0..depth).map(Cell::Stack));
            locations.extend(cells.map(|cell| (side, cell)));
        }
        locations
    }

    /// Those of the start, with all that the precondition names.
    pub(super) fn inputs(&self) -> Vec<Location> {
        let named = SIDES.map(|side| {
            variables(&self.pre, side).into_iter().map(move |it| (side, Cell::Var(it)))
        });
        let all: BTreeSet<_> =
            named.into_iter().flatten().chain(self.locations(self.start)).collect();
        all.into_iter().collect()
    }
}

pub(super) fn is_running(position: Position) -> bool {
    position.point().is_some()
}

fn variables(property: &Property, wanted: Side) -> BTreeSet<Var> {
    let sides = property.atoms().into_iter().flat_map(|atom| [&atom.left, &atom.right]);
    let variable = |location| match location {
        (side, Cell::Var(var)) if side == wanted => Some(var),
        _ => None,
    };
    sides.flat_map(|it| it.locations()).filter_map(variable).collect()
}
