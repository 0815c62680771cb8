//! The least of many counts that only fall.
//!
//! A heap would pay a logarithm for each decrement, and there is one for each edge of a graph.
//! Here a decrement stops at the first match that it does not win, which is nearly always the first.

use std::cmp::Reverse;

/// A count and its position. Among equal counts, the later position is less.
type Contender = (usize, Reverse<usize>);

const TAKEN: Contender = (usize::MAX, Reverse(0));

/// The counts are the second half, and entry `i` is the lesser of `2i` and `2i + 1`.
pub(crate) struct Tournament(Vec<Contender>);

impl Tournament {
    pub(crate) fn of(counts: Vec<usize>) -> Tournament {
        let mut entries = vec![TAKEN; counts.len()];
        entries.extend(counts.into_iter().zip((0..).map(Reverse)));
        (1..entries.len() / 2)
            .rev()
            .for_each(|i| entries[i] = entries[2 * i].min(entries[2 * i + 1]));
        Tournament(entries)
    }

    /// Removes the least count, and gives its position.
    pub(crate) fn take_least(&mut self) -> Option<usize> {
        let (_, Reverse(position)) = *self.0.get(1).filter(|least| **least != TAKEN)?;
        let mut i = self.0.len() / 2 + position;
        self.0[i] = TAKEN;
        while i > 1 {
            i /= 2;
            self.0[i] = self.0[2 * i].min(self.0[2 * i + 1]);
        }
        Some(position)
    }

    /// Does nothing to a count that has been taken.
    pub(crate) fn decrement(&mut self, position: usize) {
        let mut i = self.0.len() / 2 + position;
        if self.0[i] != TAKEN {
            let lowered = (self.0[i].0 - 1, Reverse(position));
            while i > 0 && lowered < self.0[i] {
                self.0[i] = lowered;
                i /= 2;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn it_gives_what_a_search_of_all_gives(
            counts in prop::collection::vec(40..44usize, 0..20),
            lowered in prop::collection::vec(0..20usize, 20),
        ) {
            let mut tournament = Tournament::of(counts.clone());
            let mut left: Vec<Contender> = counts.iter().copied().zip((0..).map(Reverse)).collect();
            for position in lowered.into_iter().filter_map(|n| n.checked_rem(counts.len())) {
                tournament.decrement(position);
                left.iter_mut().filter(|entry| entry.1.0 == position).for_each(|entry| entry.0 -= 1);
                left.sort_by_key(|entry| Reverse(*entry));
                prop_assert_eq!(tournament.take_least(), left.pop().map(|entry| entry.1.0));
            }
            prop_assert_eq!(tournament.take_least(), None);
        }
    }
}
