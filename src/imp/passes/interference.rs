//! The interference graph: an edge joins two variables that cannot share a register.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::liveness::Liveness;

#[derive(Clone)]
pub(super) struct Interference {
    /// A row of the adjacency matrix for each variable.
    pub(super) neighbours: Vec<FixedBitSet>,
    /// The pairs that some copy joins, most often copied first.
    pub(super) copies: Vec<(usize, usize)>,
}

impl Interference {
    pub(super) fn of(liveness: &Liveness<'_>) -> Interference {
        let mut neighbours = vec![FixedBitSet::with_capacity(liveness.count()); liveness.count()];
        let mut copy_counts = BTreeMap::new();
        let on_entry = liveness.walk(&mut |write| {
            let row = &mut neighbours[write.target];
            let spared = write.copied.filter(|source| !row.contains(*source));
            row.union_with(write.live_after);
            spared.into_iter().for_each(|source| row.remove(source));
            if let Some(source) = write.copied.filter(|source| *source != write.target) {
                *copy_counts
                    .entry((source.min(write.target), source.max(write.target)))
                    .or_insert(0) += 1;
            }
        });
        on_entry.ones().for_each(|x| neighbours[x].union_with(&on_entry));

        for x in 0..neighbours.len() {
            neighbours[x].remove(x);
            for z in neighbours[x].clone().ones() {
                neighbours[z].insert(x);
            }
        }
        let mut copies: Vec<_> = copy_counts.keys().copied().collect();
        copies.sort_by_key(|pair| Reverse(copy_counts[pair]));
        Interference { neighbours, copies }
    }

    /// Makes `kept` stand for `merged` as well, which is left with no edges.
    pub(super) fn merge(&mut self, kept: usize, merged: usize) {
        let moved = self.neighbours[merged].clone();
        for z in moved.ones() {
            self.neighbours[z].remove(merged);
            self.neighbours[z].insert(kept);
        }
        self.neighbours[kept].union_with(&moved);
        self.neighbours[merged].clear();
    }

    pub(super) fn degrees(&self) -> Vec<usize> {
        self.neighbours.iter().map(|row| row.count_ones(..)).collect()
    }
}
