//! Shrinking: from a failing case to a lightest one that still fails.

use super::Testable;
use crate::base::Num;

/// Picks one of a list of candidates by its position, without building the others.
pub(crate) struct Pick {
    to_skip: usize,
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

/// The search for a lighter case. Ask for the [`next`](Iterator::next) candidate, test it,
/// and [`accept`](Shrinker::accept) it if it fails too.
#[derive(Clone)]
pub(crate) struct Shrinker<C> {
    best: C,
    weight: Weight,
    position: usize,
    /// Whether this pass over the candidates has found a lighter case, so that another is due.
    improved: bool,
}

impl<C: Testable> Shrinker<C> {
    pub(crate) fn new(failing: C) -> Shrinker<C> {
        Shrinker { weight: failing.weight(), best: failing, position: 0, improved: false }
    }

    pub(crate) fn best(&self) -> &C {
        &self.best
    }

    /// Takes a failing case if it is lighter. After a cut, what was to be tried next has
    /// moved up into the position just tried.
    pub(crate) fn accept(&mut self, failing: C) -> bool {
        let weight = failing.weight();
        let is_lighter = weight < self.weight;
        if is_lighter {
            // After a big cut the bold candidates at the start are worth trying again at once.
            let is_big_cut = weight.size * 4 < self.weight.size * 3;
            let moved_up = usize::from(weight.size < self.weight.size);
            self.position = if is_big_cut { 0 } else { self.position.saturating_sub(moved_up) };
            (self.best, self.weight, self.improved) = (failing, weight, !is_big_cut);
        }
        is_lighter
    }
}

impl<C: Testable> Iterator for Shrinker<C> {
    type Item = C;

    fn next(&mut self) -> Option<C> {
        loop {
            let candidate = self.best.variant(&mut Pick { to_skip: self.position });
            self.position += 1;
            match candidate {
                Some(case) if case.weight() < self.weight => return Some(case),
                Some(_) => {}
                None if std::mem::take(&mut self.improved) => self.position = 0,
                None => return None,
            }
        }
    }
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
