//! The bounds and the congruences that some samples satisfy.
//!
//! The least and the greatest value seen would be refuted by the next sample, so a bound is moved out
//! to a *threshold*: a number that the program mentions, or one beside it.

use std::collections::BTreeMap;

use super::samples::Samples;
use crate::base::{Num, Numbers, Op};
use crate::kernel::symbolic::{Atom, Expression, Relation};

/// With more cells than this, their sums and differences are not bounded.
const MAX_PAIRED: usize = 8;

const MAX_MODULUS: i64 = 64;

/// Bounds on the `cells`, on their sums and differences, and on the `gaps`. The thresholds are sorted.
pub(super) fn bounds(
    samples: &Samples,
    cells: &[Expression],
    gaps: &[Expression],
    thresholds: &[Num],
    numbers: Numbers,
) -> Vec<Atom> {
    let range = |expression: &Expression| {
        let column = samples.column(expression).unwrap_or_default();
        let (least, greatest) = (column.iter().min(), column.iter().max());
        let low = least.and_then(|least| thresholds.iter().rfind(|it| *it <= least));
        let high = greatest.and_then(|greatest| thresholds.iter().find(|it| *it >= greatest));
        [low.cloned(), high.cloned()]
    };
    let (mut atoms, mut ranges) = (Vec::new(), BTreeMap::new());
    let at_most = |left, right| Atom::new(left, Relation::AtMost, right);
    for expression in cells.iter().chain(gaps) {
        let [low, high] = range(expression);
        ranges.insert(expression, [low.clone(), high.clone()]);
        let is_news =
            |low: &Num| numbers == Numbers::Int || *low > Num::ZERO || !cells.contains(expression);
        atoms.extend(
            low.filter(is_news).map(|low| at_most(Expression::Constant(low), expression.clone())),
        );
        atoms.extend(high.map(|high| at_most(expression.clone(), Expression::Constant(high))));
    }
    let paired = if cells.len() <= MAX_PAIRED { cells } else { &[] };
    for (at, x) in paired.iter().enumerate() {
        for y in &paired[..at] {
            let ([x_low, x_high], [y_low, y_high]) = (&ranges[x], &ranges[y]);
            let sum = |a: &Option<Num>, b: &Option<Num>| Some(a.as_ref()? + b.as_ref()?);
            let minus = |n: &Option<Num>| n.as_ref().map(|n| -n);
            // A bound that follows from those of the two cells is left out.
            let news = |[low, high]: [Option<Num>; 2], least: Option<Num>, most: Option<Num>| {
                let low = low.filter(|low| least.is_none_or(|least| least < *low));
                (low, high.filter(|high| most.is_none_or(|most| *high < most)))
            };
            let difference = range(&Expression::op(Op::Sub, x.clone(), y.clone()));
            let (low, high) =
                news(difference, sum(x_low, &minus(y_high)), sum(x_high, &minus(y_low)));
            atoms.extend(low.map(|low| at_most(y.clone().plus(&low), x.clone())));
            atoms.extend(high.map(|high| at_most(x.clone(), y.clone().plus(&high))));

            let total = Expression::op(Op::Add, y.clone(), x.clone());
            let (low, high) = news(range(&total), sum(x_low, y_low), sum(x_high, y_high));
            atoms.extend(low.map(|low| at_most(Expression::Constant(low), total.clone())));
            atoms.extend(high.map(|high| at_most(total, Expression::Constant(high))));
        }
    }
    atoms
}

/// That an expression leaves the same remainder in every sample, written `(e - r) % m = 0`.
pub(super) fn congruence(samples: &Samples, expression: &Expression) -> Option<Atom> {
    let column = samples.column(expression)?;
    let modulus = column.iter().fold(Num::ZERO, |gcd, n| gcd.gcd(&(n - &column[0])));
    modulus.to_i64().filter(|modulus| (2..=MAX_MODULUS).contains(modulus))?;
    let shifted = expression.clone().plus(&-&column[0].residue(&modulus));
    let remainder = Expression::op(Op::Mod, shifted, Expression::Constant(modulus));
    Some(Atom::new(remainder, Relation::Equal, Expression::number(0)))
}
