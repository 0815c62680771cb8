//! Which points of two programs correspond, going by their text.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::outline::Outline;
use crate::base::Var;
use crate::kernel::symbolic::{Atom, Cell, Side};

/// Paths multiply at each `if`, so where this many come together, they are cut if they can be.
const MAX_PATHS: u64 = 12;

/// Pairs of loop heads. A loop may have several partners, as after unswitching, or none.
pub(super) fn matching_loops([a, b]: &[Outline; 2]) -> Vec<[usize; 2]> {
    let [ours, theirs] =
        [a, b].map(|it| Vec::from_iter(it.loops.keys().map(|head| Profile::of(it, *head))));
    let best =
        |of: &Profile, among: &[Profile]| among.iter().map(|it| it.likeness(of)).max().unwrap_or(0);
    let in_order: usize = ours.iter().zip(&theirs).map(|(x, y)| x.likeness(y)).sum();
    let at_best: usize = theirs.iter().map(|y| best(y, &ours)).sum();
    if ours.len() == theirs.len() && (4 * in_order >= 3 * at_best || at_best < 100 * ours.len()) {
        return ours.iter().zip(&theirs).map(|(x, y)| [x.head, y.head]).collect();
    }
    // A loop of the second is likely to have come from one of the first.
    let mut pairs = Vec::new();
    for y in &theirs {
        let best = best(y, &ours);
        let is_partner = |x: &&Profile| x.likeness(y) == best && best >= 50;
        pairs.extend(ours.iter().filter(is_partner).map(|x| [x.head, y.head]));
    }
    pairs
}

/// What a loop writes, reads and tests.
struct Profile {
    head: usize,
    writes: BTreeSet<Var>,
    reads: BTreeSet<Var>,
    /// The tests by which it may be left.
    exits: BTreeSet<Atom>,
    nesting: usize,
}

impl Profile {
    fn of(outline: &Outline, head: usize) -> Profile {
        let body = &outline.loops[&head];
        let nodes = || body.iter().map(|at| &outline.nodes[at]);
        let writes = nodes().flat_map(|node| &node.writes).copied().collect();
        let reads = nodes().flat_map(|node| &node.reads).copied().collect();
        let is_an_exit = |at: &usize| {
            body.contains(at) && outline.nodes[at].successors.iter().any(|it| !body.contains(it))
        };
        let exits = outline
            .tests
            .iter()
            .filter(|(at, _)| is_an_exit(at))
            .map(|(_, it)| it.clone())
            .collect();
        Profile { head, writes, reads, exits, nesting: outline.nesting(head) }
    }

    /// From 0 to about 300.
    fn likeness(&self, other: &Profile) -> usize {
        fn shared<T: Ord>(ours: &BTreeSet<T>, theirs: &BTreeSet<T>) -> usize {
            (100 * ours.intersection(theirs).count())
                .checked_div(ours.union(theirs).count())
                .unwrap_or(100)
        }
        let nesting = 10 * usize::from(self.nesting == other.nesting);
        shared(&self.writes, &other.writes)
            + shared(&self.reads, &other.reads)
            + shared(&self.exits, &other.exits)
            + nesting
    }
}

/// Pairs of points where both programs start on the same test, enough of them to keep the paths few.
pub(super) fn matching_tests(outlines: &[Outline; 2]) -> Vec<[usize; 2]> {
    let [a, b] = outlines;
    let anonymous = |_| Some((Side::A, Cell::Stack(0)));
    let mut partners = FxHashMap::default();
    // The nth occurrence of a test goes with the nth. Failing that, the names in it are ignored.
    for key in [&|test: &Atom| test.moved(&anonymous), &|test: &Atom| Some(test.clone())]
        as [&dyn Fn(&Atom) -> _; 2]
    {
        let mut occurrences: BTreeMap<Option<Atom>, [Vec<usize>; 2]> = BTreeMap::new();
        for (side, outline) in outlines.iter().enumerate() {
            outline
                .tests
                .iter()
                .for_each(|(at, test)| occurrences.entry(key(test)).or_default()[side].push(*at));
        }
        for [ours, theirs] in occurrences.into_values().filter(|[x, y]| x.len() == y.len()) {
            partners.extend(
                ours.into_iter()
                    .zip(theirs)
                    .filter_map(|(x, y)| start_of(a, x).zip(start_of(b, y))),
            );
        }
    }
    let (mut paths, mut pairs) = (FxHashMap::<usize, u64>::default(), Vec::new());
    for at in &a.order {
        let arriving = a.nodes[at].predecessors.iter().filter_map(|before| paths.get(before));
        let mut count = arriving.fold(0, |sum: u64, more| sum.saturating_add(*more)).max(1);
        if a.loops.contains_key(at) {
            count = 1;
        } else if let Some(partner) =
            partners.get(at).filter(|it| count >= MAX_PATHS && !b.loops.contains_key(it))
        {
            pairs.push([*at, *partner]);
            count = 1;
        }
        paths.insert(*at, count);
    }
    pairs
}

/// The last point with an empty stack on the straight way to a comparison.
pub(super) fn start_of(outline: &Outline, mut at: usize) -> Option<usize> {
    while at >= outline.points || outline.nodes[&at].depth > 0 {
        let [before] = outline.nodes[&at].predecessors[..] else { return None };
        at = Some(before).filter(|it| outline.nodes[it].successors.len() == 1)?;
    }
    Some(at)
}
