//! The equations that some samples satisfy.
//!
//! A *feature* is an expression whose value is known in each sample, such as `I`, `K` or `I * K`. An
//! equation is a linear dependence between features, so Gaussian elimination finds them all. It is done
//! modulo a prime, which keeps the numbers small. Each result is then turned back into small fractions
//! and tried on the samples exactly.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::samples::Samples;
use crate::base::{Num, Op};
use crate::kernel::arithmetic::Linear;
use crate::kernel::symbolic::{Atom, Expression, Location, Relation};

/// 2⁶² − 57.
const PRIME: u64 = (1 << 62) - 57;

const MAX_DEGREE: usize = 6;

/// A dependence with products in it and more terms than this is taken for an accident.
const MAX_TERMS: usize = 14;

/// That each location equals the first one that has the same value in every sample.
pub(super) fn copies(samples: &Samples) -> Vec<Atom> {
    let mut originals = FxHashMap::default();
    let copy = |(at, location): (usize, &Location)| {
        let column = Vec::from_iter(samples.rows.iter().map(|row| &row[at]));
        let original = *originals.entry(column).or_insert(*location);
        let [copy, of] = [*location, original].map(Expression::Read);
        (copy != of).then(|| Atom::new(copy, Relation::Equal, of))
    };
    samples.locations.iter().enumerate().filter_map(copy).collect()
}

/// The equations among the locations, these `terms`, and up to `max_products` products of locations.
/// As far as can be, each defines a location in terms of those that earlier ones have defined or left free.
/// With them comes whether some dependence looked like an accident, which more samples would remove.
pub(super) fn equations(
    samples: &Samples,
    terms: &[Expression],
    max_products: usize,
    work: &mut u64,
) -> (Vec<Atom>, bool) {
    let mut found =
        Found { samples, equations: Vec::new(), defined: BTreeSet::new(), is_starved: false, work };
    let mut free: Vec<_> = samples.locations.iter().copied().map(Expression::Read).collect();
    found.take_dependent(&mut free, |_| true);

    let copies = found.equations.iter().filter(|it| it.is_a_copy());
    let originals: BTreeMap<_, _> =
        copies.filter_map(|it| it.left.as_location().zip(it.right.as_location())).collect();
    let original = |location| Some(*originals.get(&location).unwrap_or(&location));
    let mut features = free.clone();
    for term in terms.iter().filter_map(|term| term.moved(&original)) {
        if !features.contains(&term) {
            features.push(term);
        }
    }
    if features.len() > free.len() {
        found.take_dependent(&mut features, |_| true);
    }
    found.among_products(free.iter().filter_map(Expression::as_location).collect(), max_products);
    (in_order_of_use(found.equations), found.is_starved)
}

struct Found<'a> {
    samples: &'a Samples,
    equations: Vec<Atom>,
    defined: BTreeSet<Location>,
    is_starved: bool,
    work: &'a mut u64,
}

impl Found<'_> {
    /// Goes up by degrees. A multiple of a product that depends on others tells nothing new.
    fn among_products(&mut self, cells: Vec<Location>, max_products: usize) {
        let mut independent: Vec<Vec<Location>> = cells.iter().map(|cell| vec![*cell]).collect();
        let product = |factors: &Vec<Location>| {
            let factors = factors.iter().copied().map(Expression::Read);
            factors.reduce(|a, b| Expression::op(Op::Mul, a, b)).unwrap_or(Expression::number(1))
        };
        for degree in 2..=MAX_DEGREE {
            independent.retain(|factors| factors.iter().all(|it| !self.defined.contains(it)));
            let mut candidates = independent.clone();
            for factors in independent.iter().filter(|factors| factors.len() == degree - 1) {
                for cell in cells.iter().filter(|cell| factors.last() <= Some(cell)) {
                    let longer = [&factors[..], &[*cell]].concat();
                    let without = |at: usize| [&longer[..at], &longer[at + 1..]].concat();
                    if (0..degree).all(|at| independent.contains(&without(at))) {
                        candidates.push(longer);
                    }
                }
            }
            let new = candidates.len() - independent.len();
            if new == 0 || candidates.len() > max_products {
                return;
            }
            // With too few samples, any features depend on each other.
            let (mut features, count) =
                (candidates.iter().map(product).collect(), self.samples.rows.len());
            if !self.take_dependent(&mut features, |rank| rank + 3 <= count) {
                return;
            }
            candidates.retain(|factors| features.contains(&product(factors)));
            independent = candidates;
        }
    }

    /// Takes out each feature that depends on those before it, and notes the equation. It does nothing,
    /// and says so, unless the number of independent features `is_credible`.
    fn take_dependent(
        &mut self,
        features: &mut Vec<Expression>,
        is_credible: impl Fn(usize) -> bool,
    ) -> bool {
        let mut columns = vec![vec![Num::ONE; self.samples.rows.len()]];
        features
            .retain(|feature| self.samples.column(feature).map(|it| columns.push(it)).is_some());
        *self.work += (self.samples.rows.len() * columns.len() * (24 + columns.len()) / 16) as u64;
        let dependences = dependences(&columns);
        if !is_credible(columns.len() - dependences.len()) {
            return false;
        }
        for (at, residues) in &dependences {
            let Some(form) = offset_copy(*at, &columns).or_else(|| exactly(residues, &columns))
            else {
                self.is_starved = true;
                continue;
            };
            let terms: Vec<_> =
                form.terms().iter().map(|(at, c)| (features[at - 1].clone(), c.clone())).collect();
            if terms.len() <= MAX_TERMS || terms.iter().all(|(it, _)| it.as_location().is_some()) {
                let equation = self.equation(terms, &form.constant);
                self.equations.push(equation);
            }
        }
        dependences.iter().rev().for_each(|(at, _)| _ = features.remove(at - 1));
        true
    }

    /// That the terms and the constant add up to 0, solved for a location if that takes no division.
    fn equation(&mut self, mut terms: Vec<(Expression, Num)>, constant: &Num) -> Atom {
        let compound = terms.iter().filter(|(term, _)| term.as_location().is_none());
        let inside: BTreeSet<_> = compound.flat_map(|(term, _)| term.locations()).collect();
        let can_be_defined = |(term, c): &(Expression, Num)| {
            let is_free = |it: Location| !self.defined.contains(&it) && !inside.contains(&it);
            c.abs() == Num::ONE && term.as_location().is_some_and(is_free)
        };
        let definable = terms.iter().rposition(can_be_defined);
        let (left, c) = terms.remove(definable.unwrap_or(terms.len() - 1));
        self.defined.extend(definable.and(left.as_location()));
        let sign = Num::from(if c.is_negative() { 1 } else { -1 });
        let right = terms.into_iter().map(|(term, c)| (term, &c * &sign)).collect();
        let left = Expression::sum(vec![(left, c.abs())], &Num::ZERO);
        Atom::new(left, Relation::Equal, Expression::sum(right, &(constant * &sign)))
    }
}

/// Puts each definition after those of the locations that it reads, and other equations last.
fn in_order_of_use(mut waiting: Vec<Atom>) -> Vec<Atom> {
    let mut ordered = Vec::new();
    loop {
        let undefined: BTreeSet<_> =
            waiting.iter().filter_map(|it| it.left.as_location()).collect();
        let is_ready = |it: &mut Atom| {
            it.left.as_location().is_some() && it.right.locations().is_disjoint(&undefined)
        };
        let before = ordered.len();
        ordered.extend(waiting.extract_if(.., is_ready));
        if ordered.len() == before {
            return [ordered, waiting].concat();
        }
    }
}

/// Each column that depends on earlier ones, with factors for it and them whose sum is 0.
fn dependences(columns: &[Vec<Num>]) -> Vec<(usize, Vec<u64>)> {
    let (height, prime) = (columns[0].len(), Num::from(PRIME as i64));
    // A vector is a combination of columns, followed by the factors that make it.
    let (mut basis, mut found) = (Vec::<(usize, Vec<u64>)>::new(), Vec::new());
    for (at, column) in columns.iter().enumerate() {
        let residue = |n: &Num| match n.to_i64() {
            Some(small) => small.rem_euclid(PRIME as i64) as u64,
            None => n.residue(&prime).to_i64().unwrap_or(0) as u64,
        };
        let mut vector: Vec<u64> = column.iter().map(residue).collect();
        vector.extend((0..=at).map(|other| u64::from(other == at)));
        for (pivot, earlier) in &basis {
            let factor = PRIME - vector[*pivot];
            if factor != PRIME {
                vector.iter_mut().zip(earlier).for_each(|(x, y)| *x = multiply_add(factor, *y, *x));
            }
        }
        match vector[..height].iter().position(|x| *x != 0) {
            None => found.push((at, vector.split_off(height))),
            Some(pivot) => {
                let inverse = inverse(vector[pivot]);
                basis.push((pivot, vector.iter().map(|x| multiply_add(inverse, *x, 0)).collect()));
            }
        }
    }
    found
}

fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    let fold = |x: u128| (x >> 62) * 57 + (x & ((1 << 62) - 1));
    let folded = fold(fold(u128::from(a) * u128::from(b) + u128::from(c))) as u64;
    if folded >= PRIME { folded - PRIME } else { folded }
}

/// Euclid's algorithm on the prime and `x`, until the remainder is at most `limit`. Gives that
/// remainder `r` and a `d` with `r = d·x` modulo the prime.
fn euclid(x: u64, limit: i64) -> (i64, i64) {
    let (mut previous, mut current) = ((PRIME as i64, 0), (x as i64, 1));
    while current.0 > limit {
        let quotient = previous.0 / current.0;
        let next = (previous.0 - quotient * current.0, previous.1 - quotient * current.1);
        (previous, current) = (current, next);
    }
    current
}

fn inverse(x: u64) -> u64 {
    euclid(x, 1).1.rem_euclid(PRIME as i64) as u64
}

/// That a column which varies is an earlier one plus a constant. Elimination may miss this, as it
/// writes both in terms of others, by accident if the samples are few.
fn offset_copy(at: usize, columns: &[Vec<Num>]) -> Option<Linear<usize>> {
    let offset = |other: usize, row: usize| &columns[other][row] - &columns[at][row];
    let is_parallel =
        |other: &usize| (1..columns[at].len()).all(|row| offset(*other, row) == offset(*other, 0));
    let original = (0..at).find(is_parallel).filter(|original| *original > 0)?;
    Some((&Linear::unknown(at) - &Linear::unknown(original)).plus(&offset(original, 0)))
}

/// The dependence with whole coefficients, if they are small and it is true of the numbers themselves.
/// Column 0 is the constant, which may be of any size.
fn exactly(residues: &[u64], columns: &[Vec<Num>]) -> Option<Linear<usize>> {
    let (mut form, mut common) = (Linear::constant(Num::ZERO), Num::ONE);
    for (at, residue) in residues.iter().enumerate().skip(1).filter(|(_, residue)| **residue != 0) {
        let (numerator, denominator) = euclid(*residue, 1 << 42);
        let fraction = [numerator * denominator.signum(), denominator.abs()];
        let [numerator, denominator] = Some(fraction).filter(|[_, d]| *d < 1 << 12)?.map(Num::from);
        let missing = denominator.quotient(&denominator.gcd(&common));
        common = &common * &missing;
        let c = &numerator * &common.quotient(&denominator);
        form = form.times(&missing).plus_multiple(&c, &Linear::unknown(at));
    }
    let value = |row: usize| {
        form.terms().iter().fold(Num::ZERO, |sum, (at, c)| &sum + &(c * &columns[*at][row]))
    };
    let first = value(0);
    (1..columns[0].len()).all(|row| value(row) == first).then(|| form.plus(&-&first))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::Var;
    use crate::kernel::symbolic::{Cell, Side, Sides};

    fn found(sample: fn(i64, i64) -> [i64; 3], max_products: usize) -> Vec<String> {
        let locations = ["I", "K", "S"].map(|name| (Side::A, Cell::Var(Var::new(name)))).into();
        let rows = (0..60).map(|n| sample(n % 31 - 2, n * n % 23).map(Num::from).into()).collect();
        let (equations, _) = equations(&Samples { locations, rows }, &[], max_products, &mut 0);
        equations.iter().map(|it| it.written(Sides::One).to_string()).collect()
    }

    #[test]
    fn the_equations_are_those_that_hold() {
        assert_eq!(found(|i, k| [i, k, 3 * i - k + 7], 0), ["S = 3 * I - K + 7"]);
        assert_eq!(found(|i, k| [i, k, i * k], 0), [""; 0]);
        assert_eq!(found(|i, k| [i, k, i * k], 20), ["S = I * K"]);
        assert_eq!(
            found(|i, _| [i, 1 << 61, i * (i + 1) / 2], 20),
            ["K = 2305843009213693952", "I * I = 2 * S - I"]
        );
    }
}
