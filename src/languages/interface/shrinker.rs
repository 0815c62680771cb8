//! From a failing case to a lightest one that still fails.

use super::{Pick, SharedCase, Weight};

/// The search for a lighter case. Ask for the [`next`](Iterator::next) candidate, test it,
/// and [`accept`](Shrinker::accept) it if it fails too.
#[derive(Clone)]
pub(crate) struct Shrinker {
    best: SharedCase,
    weight: Weight,
    position: usize,
    /// Whether this pass over the candidates has found a lighter case, so that another is due.
    improved: bool,
}

impl Shrinker {
    pub(crate) fn new(failing: SharedCase) -> Shrinker {
        Shrinker { weight: failing.weight(), best: failing, position: 0, improved: false }
    }

    pub(crate) fn best(&self) -> &SharedCase {
        &self.best
    }

    /// Takes a failing case if it is lighter. After a cut, what was to be tried next has
    /// moved up into the position just tried.
    pub(crate) fn accept(&mut self, failing: SharedCase) -> bool {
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

impl Iterator for Shrinker {
    type Item = SharedCase;

    fn next(&mut self) -> Option<SharedCase> {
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
