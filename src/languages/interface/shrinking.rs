//! What a language's shrinker is made of.

use crate::base::Num;

/// Picks one of a list of candidates by its position, without building the others.
pub(crate) struct Pick {
    pub(super) to_skip: usize,
}

impl Pick {
    /// Offers one candidate.
    pub(crate) fn offer<T>(&mut self, build: impl FnOnce() -> T) -> Option<T> {
        let is_picked = self.to_skip == 0;
        self.to_skip = self.to_skip.wrapping_sub(1);
        is_picked.then(build)
    }

    /// Offers a candidate for each item.
    pub(crate) fn each<I, T>(
        &mut self,
        items: impl IntoIterator<Item = I>,
        build: impl Fn(I) -> T,
    ) -> Option<T> {
        items.into_iter().find_map(|item| self.offer(|| build(item)))
    }
}

/// How complicated a case is. Shrinking only goes down in this order, so it ends.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Weight {
    pub(crate) size: usize,
    pub(crate) variables: usize,
    /// The sum of the magnitudes of its numbers.
    pub(crate) magnitude: Num,
    /// Anything else that makes a case harder to read.
    pub(crate) clutter: usize,
}

/// Numbers nearer to zero than `n`, nearest first: small ones, powers of two, and a bisection.
pub(crate) fn smaller_numbers(n: &Num) -> Vec<Num> {
    let magnitude = n.abs();
    let mut smaller: Vec<Num> = [0, 1, 2].map(Num::from).into();
    if magnitude.bits() > 7 {
        let top = magnitude.bits() as usize - 1;
        let powers = [7, 8, 15, 16, 31, 32, 53, 63, 64, top].map(Num::power_of_two);
        smaller.extend(powers.iter().flat_map(|power| [power.clone(), power + &Num::ONE]));
    }
    // The last digits of a wide number are not worth the tests that it takes to settle them.
    let two = Num::from(2);
    let halves =
        std::iter::successors(Some(&magnitude + &Num::ONE), |gap| Some(gap.quotient(&two)));
    let gaps = halves.skip(1).take_while(|gap| !gap.is_zero());
    smaller.extend(
        gaps.take(if magnitude.bits() <= 16 { 16 } else { 3 }).map(|gap| &magnitude - &gap),
    );
    smaller.retain(|m| *m < magnitude && !m.is_negative());
    smaller.sort();
    smaller.dedup();
    if n.is_negative() {
        smaller = smaller.iter().map(|m| -m).chain([magnitude]).collect();
    }
    smaller
}
