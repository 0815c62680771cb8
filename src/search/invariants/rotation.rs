//! Where to cut a loop whose partner has been rotated.
//!
//! A compiler may turn `while b do S end` into `if b then repeat S until ~b`. The head of that loop comes
//! just before `S`, so the original is best cut there too, and not before its test. The place is found by
//! listing what a round of each loop does, and turning one list until it is most like the other.

use rustc_hash::FxHashMap;

use super::matching::start_of;
use super::outline::Outline;
use crate::base::Var;
use crate::kernel::symbolic::Atom;

/// How much of a round is compared.
const MAX_EVENTS: usize = 80;

#[derive(PartialEq)]
enum Event<'a> {
    Writes(Var),
    Tests(&'a Atom),
}

/// A round of a loop: its nodes in order, and what it does, by the position among those.
struct Round<'a> {
    outline: &'a Outline,
    nodes: Vec<usize>,
    events: Vec<(usize, Event<'a>)>,
}

/// The cut points for two loops that correspond. One of them is still the head.
pub(super) fn cut_points(outlines: &[Outline; 2], heads: [usize; 2]) -> [usize; 2] {
    let [mut a, mut b] = [0, 1].map(|side| Round::of(&outlines[side], heads[side]));
    a.keep_shared(&b);
    b.keep_shared(&a);
    match (a.starts_with_its_test(), b.starts_with_its_test()) {
        (false, true) => [heads[0], b.best_start(&a)],
        _ => [a.best_start(&b), heads[1]],
    }
}

/// Peeling or rotating a loop puts a copy of its test in front of it. That copy goes with the head of
/// the original. Without a cut there, a path could skip loop after loop on one side alone.
pub(super) fn guards(outlines: &[Outline; 2], heads: [usize; 2]) -> Option<[usize; 2]> {
    let of_side = |side: usize| {
        let (original, other) = (&outlines[side], &outlines[1 - side]);
        let (_, test) =
            original.tests.iter().find(|(at, _)| start_of(original, *at) == Some(heads[side]))?;
        let starts = |outline: &Outline| -> Vec<usize> {
            let copies = outline.tests.iter().filter(|(_, it)| it == test);
            copies.filter_map(|(at, _)| start_of(outline, *at)).collect()
        };
        let head = heads[1 - side];
        let is_just_outside = |at: &usize| {
            other
                .loops
                .iter()
                .all(|(it, body)| body.contains(at) == (*it != head && body.contains(&head)))
        };
        let copies = Some(starts(other)).filter(|copies| copies.len() > starts(original).len())?;
        let guard = copies.into_iter().rfind(|at| *at < head && is_just_outside(at))?;
        Some(if side == 0 { [heads[0], guard] } else { [guard, heads[1]] })
    };
    of_side(0).or_else(|| of_side(1))
}

impl<'a> Round<'a> {
    fn of(outline: &'a Outline, head: usize) -> Round<'a> {
        let tests: FxHashMap<_, _> = outline.tests.iter().map(|(at, test)| (*at, test)).collect();
        let nodes: Vec<_> =
            outline.order.iter().copied().filter(|at| outline.loops[&head].contains(at)).collect();
        let mut events = Vec::new();
        for (position, at) in nodes.iter().enumerate() {
            let writes = outline.nodes[at].writes.iter().copied().map(Event::Writes);
            events.extend(
                writes.chain(tests.get(at).copied().map(Event::Tests)).map(|it| (position, it)),
            );
        }
        events.truncate(MAX_EVENTS);
        Round { outline, nodes, events }
    }

    fn keep_shared(&mut self, other: &Round<'_>) {
        self.events.retain(|(_, event)| other.events.iter().any(|(_, theirs)| theirs == event));
    }

    /// Whether the loop may be left before it has done anything that its partner does too.
    fn starts_with_its_test(&self) -> bool {
        let first_write =
            self.events.iter().position(|(_, event)| matches!(event, Event::Writes(_)));
        let leaves = |(position, _): &(usize, _)| {
            self.outline.nodes[&self.nodes[*position]]
                .successors
                .iter()
                .any(|it| !self.nodes.contains(it))
        };
        self.events[..first_write.unwrap_or(self.events.len())].iter().any(leaves)
    }

    fn best_start(&self, other: &Round<'_>) -> usize {
        let theirs: Vec<_> = other.events.iter().map(|(_, event)| event).collect();
        let likeness = |start: &usize| {
            let (before, after) =
                self.events.split_at(self.events.partition_point(|(at, _)| at < start));
            longest_common(
                &after.iter().chain(before).map(|(_, event)| event).collect::<Vec<_>>(),
                &theirs,
            )
        };
        // Of equally good places, this takes the first.
        self.nodes[self.passed_in_every_round().into_iter().rev().max_by_key(likeness).unwrap_or(0)]
    }

    /// The positions of the points with an empty stack that no jump within the loop passes over.
    fn passed_in_every_round(&self) -> Vec<usize> {
        let position_of: FxHashMap<_, _> = self.nodes.iter().zip(0..).collect();
        let (mut furthest, mut positions) = (0, Vec::new());
        for (position, at) in self.nodes.iter().enumerate() {
            let node = &self.outline.nodes[at];
            if furthest <= position && *at < self.outline.points && node.depth == 0 {
                positions.push(position);
            }
            let targets = node.successors.iter().filter_map(|next| position_of.get(next));
            let targets =
                targets.map(|target| if *target == 0 { self.nodes.len() } else { *target });
            furthest = targets.fold(furthest, usize::max);
        }
        positions.truncate(MAX_EVENTS);
        positions
    }
}

/// The length of the longest common subsequence.
fn longest_common<T: PartialEq>(ours: &[T], theirs: &[T]) -> usize {
    let mut lengths = vec![0; theirs.len() + 1];
    for item in ours {
        let mut diagonal = 0;
        for (at, other) in theirs.iter().enumerate() {
            let length =
                if item == other { diagonal + 1 } else { lengths[at].max(lengths[at + 1]) };
            diagonal = std::mem::replace(&mut lengths[at + 1], length);
        }
    }
    lengths[theirs.len()]
}
