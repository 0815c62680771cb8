//! What every elimination of an unknown needs: which one to take, and the bounds on it.

use crate::base::Num;
use crate::kernel::arithmetic::Linear;

impl<K: Clone + Ord> Linear<K> {
    pub(crate) fn coefficient(&self, unknown: K) -> Option<&Num> {
        self.terms().iter().find(|(k, _)| *k == unknown).map(|(_, coefficient)| coefficient)
    }
}

impl<K> AsRef<Linear<K>> for Linear<K> {
    fn as_ref(&self) -> &Linear<K> {
        self
    }
}

/// An inequality that bounds an unknown, after the magnitude of that unknown's coefficient.
pub(crate) type Bound<R> = (Num, R);

/// Takes the lower and the upper bounds on `unknown` out of the system.
pub(crate) fn take_bounds<K: Copy + Ord, R: AsRef<Linear<K>>>(
    system: &mut Vec<R>,
    unknown: K,
) -> [Vec<Bound<R>>; 2] {
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for row in std::mem::take(system) {
        match row.as_ref().coefficient(unknown) {
            None => system.push(row),
            Some(c) if c.is_negative() => upper.push((-c, row)),
            Some(c) => lower.push((c.clone(), row)),
        }
    }
    [lower, upper]
}

/// Eliminating an unknown loses no integer reasoning when all its lower bounds, or all its
/// upper bounds, have coefficient 1. Among those, prefer the one that makes fewest pairs.
pub(crate) fn easiest_unknown<K: Copy + Ord, R: AsRef<Linear<K>>>(system: &[R]) -> Option<K> {
    easiest_among(system.iter().flat_map(|row| row.as_ref().terms()))
}

pub(super) fn easiest_among<'a, K: Copy + Ord + 'a>(
    terms: impl Iterator<Item = &'a (K, Num)>,
) -> Option<K> {
    #[derive(Clone, Copy, Default)]
    struct Side {
        bounds: usize,
        scaled: bool,
    }
    let mut uses: Vec<(K, [Side; 2])> = Vec::new();
    for (unknown, coefficient) in terms {
        let at = uses.binary_search_by_key(unknown, |(known, _)| *known).unwrap_or_else(|at| {
            uses.insert(at, (*unknown, Default::default()));
            at
        });
        let side = &mut uses[at].1[usize::from(coefficient.is_negative())];
        side.bounds += 1;
        side.scaled |= coefficient.abs() != Num::ONE;
    }
    let cost =
        |[lower, upper]: [Side; 2]| (lower.scaled && upper.scaled, lower.bounds * upper.bounds);
    uses.into_iter().min_by_key(|(_, sides)| cost(*sides)).map(|(unknown, _)| unknown)
}
