//! The interference graph: an edge joins two variables that cannot share a register.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::imp::semantics::allocation::{Liveness, VarSet};

/// The most that one direction of the edges may take: 40,000 variables that are all live at once.
const MAX_BYTES: usize = 400 << 20;

pub(crate) struct Interference {
    /// For each variable.
    pub(crate) neighbours: Vec<VarSet>,
    /// The pairs that some copy joins, most often copied first.
    pub(crate) copies: Vec<(usize, usize)>,
}

impl Interference {
    /// `None` if the graph is too large.
    pub(crate) fn of(liveness: &Liveness<'_>) -> Option<Interference> {
        let mut neighbours = vec![VarSet::default(); liveness.count()];
        let (mut copy_counts, mut bytes) = (BTreeMap::new(), 0);
        let mut join = |row: &mut VarSet, live: &VarSet| {
            if bytes <= MAX_BYTES {
                let before = row.bytes();
                row.union_with(live);
                bytes += row.bytes().saturating_sub(before);
            }
        };
        let on_entry = liveness.walk(&mut |write| {
            let row = &mut neighbours[write.target];
            let spared = write.copied.filter(|source| !row.contains(*source));
            join(row, write.live_after);
            spared.into_iter().for_each(|source| row.remove(source));
            if let Some(source) = write.copied.filter(|source| *source != write.target) {
                *copy_counts
                    .entry((source.min(write.target), source.max(write.target)))
                    .or_insert(0) += 1;
            }
        });
        on_entry.iter().for_each(|x| join(&mut neighbours[x], &on_entry));
        if bytes > MAX_BYTES {
            return None;
        }

        // Apart from the rows, because there each entry goes at the end, which is quick.
        let mut columns = vec![VarSet::default(); neighbours.len()];
        for (x, row) in neighbours.iter_mut().enumerate() {
            row.remove(x);
            row.iter().for_each(|z| columns[z].insert(x));
        }
        neighbours.iter_mut().zip(columns).for_each(|(row, column)| row.union_with(&column));
        let mut copies: Vec<_> = copy_counts.keys().copied().collect();
        copies.sort_by_key(|pair| Reverse(copy_counts[pair]));
        Some(Interference { neighbours, copies })
    }

    /// Makes `kept` stand for `merged` as well, which is left with no edges.
    pub(crate) fn merge(&mut self, kept: usize, merged: usize) {
        let moved = std::mem::take(&mut self.neighbours[merged]);
        for z in moved.iter() {
            self.neighbours[z].remove(merged);
            self.neighbours[z].insert(kept);
        }
        self.neighbours[kept].union_with(&moved);
    }

    pub(crate) fn degrees(&self) -> Vec<usize> {
        self.neighbours.iter().map(|row| row.len()).collect()
    }
}
