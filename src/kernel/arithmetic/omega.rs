//! Pugh's Omega test, which decides linear equations and inequalities over the integers.
//!
//! Equations go by changes of variable. Inequalities go by Fourier–Motzkin elimination,
//! with care for the case where two bounds have room between them but no integer.

use std::collections::BTreeMap;

use super::elimination::{Bound, easiest_symbol, take_bounds};
use super::{Effort, Interval, Linear, Undecided};
use crate::base::Num;

/// A linear form over numbered unknowns.
pub(super) type Row = Linear<usize>;

/// A value for each unknown. One that is left out is 0.
pub(crate) type Model = BTreeMap<usize, Num>;

/// A solution, or `None` if there is certainly none.
pub(super) type Solution = Result<Option<Model>, Undecided>;

/// Integers that make each equation `= 0` and each inequality `>= 0`.
pub(super) fn solve(
    mut equations: Vec<Row>,
    mut inequalities: Vec<Row>,
    effort: &mut Effort,
) -> Solution {
    let mut shifts = Vec::new();
    while let Some(equation) = equations.pop() {
        let Some((x, _)) = equation.terms().iter().min_by_key(|(_, c)| c.abs()).cloned() else {
            if equation.constant.is_zero() { continue } else { return Ok(None) }
        };
        if !equation.constant.residue(&equation.stride()).is_zero() {
            return Ok(None);
        }
        let equation = equation.tightened();
        let shift = reducing_shift(&equation, x);
        equations.push(equation);
        effort.spend(1 + (equations.len() + inequalities.len()) / 4)?;
        for row in equations.iter_mut().chain(&mut inequalities) {
            if let Some(c) = row.coefficient(x) {
                *row = row.plus_multiple(c, &shift);
                pay_for(row, effort)?;
            }
        }
        shifts.push((x, shift));
    }
    let Some(mut model) = solve_inequalities(inequalities, effort)? else { return Ok(None) };
    for (x, shift) in shifts.iter().rev() {
        model.insert(*x, value(&(shift + &Row::unknown(*x)), &model));
    }
    Ok(Some(model))
}

/// What to add to `x`, which has the least coefficient, to make the equation simpler. If
/// that coefficient is ±1 this solves the equation. Otherwise it leaves each other
/// coefficient its remainder, as a round of Euclid's algorithm does.
fn reducing_shift(equation: &Row, x: usize) -> Row {
    let least = equation.coefficient(x).unwrap_or(&Num::ONE);
    if least.abs() == Num::ONE {
        return equation.times(&-least);
    }
    let others = equation.terms().iter().filter(|(y, _)| *y != x);
    others.fold(Row::constant(Num::ZERO), |shift, (y, c)| {
        shift.plus_multiple(&-&c.quotient(least), &Row::unknown(*y))
    })
}

fn solve_inequalities(rows: Vec<Row>, effort: &mut Effort) -> Solution {
    let Some(mut system) = tightest(rows, effort)? else { return Ok(None) };
    if let Some(equation) = pinched(&system) {
        return solve(vec![equation], system, effort);
    }
    let Some(x) = easiest_symbol(&system) else { return Ok(Some(Model::new())) };
    let [lower, upper] = take_bounds(&mut system, x);

    // `a·x >= l` and `b·x <= u` leave room for a rational where `a·u − b·l >= 0`, which is the
    // real shadow, and for an integer at least where it is `>= (a − 1)·(b − 1)`, the dark one.
    let (mut real, mut dark) = (system.clone(), system.clone());
    for (a, low) in &lower {
        for (b, high) in &upper {
            let room = low.times(b).plus_multiple(a, high);
            pay_for(&room, effort)?;
            dark.push(room.plus(&-&(&(a - &Num::ONE) * &(b - &Num::ONE))));
            real.push(room);
        }
    }
    let is_exact = real == dark;
    if let Some(mut model) = solve_inequalities(dark, effort)? {
        model.insert(x, nearest_to_zero(&lower, &upper, &model));
        return Ok(Some(model));
    } else if is_exact || solve_inequalities(real, effort)?.is_none() {
        return Ok(None);
    }
    system.extend(lower.iter().chain(&upper).map(|(_, row)| row.clone()));
    solve_splinters(&system, &lower, &upper, effort)
}

/// A solution outside the dark shadow lies close to a lower bound, and likewise close to
/// an upper one. Tries each such distance, on the side that has fewer.
fn solve_splinters(
    system: &[Row],
    lower: &[Bound<usize>],
    upper: &[Bound<usize>],
    effort: &mut Effort,
) -> Solution {
    let farthest = |near: &[Bound<usize>], opposite: &[Bound<usize>]| -> Vec<(Row, Num)> {
        let b = opposite.iter().map(|(b, _)| b).max().unwrap_or(&Num::ONE);
        near.iter().map(|(a, row)| (row.clone(), (&(&(a * b) - a) - b).floor_div(b))).collect()
    };
    let count =
        |side: &[(Row, Num)]| side.iter().fold(Num::ZERO, |sum, (_, n)| &(&sum + n) + &Num::ONE);
    let side =
        std::cmp::min_by_key(farthest(lower, upper), farthest(upper, lower), |side| count(side));
    for (bound, farthest) in side {
        let mut distance = Num::ZERO;
        while distance <= farthest {
            effort.spend(system.len())?;
            if let Some(model) = solve(vec![bound.plus(&-&distance)], system.to_vec(), effort)? {
                return Ok(Some(model));
            }
            distance = &distance + &Num::ONE;
        }
    }
    Ok(None)
}

/// The strongest inequality in each direction, sorted; or `None` if one is plainly false.
fn tightest(rows: Vec<Row>, effort: &mut Effort) -> Result<Option<Vec<Row>>, Undecided> {
    let mut system = Vec::new();
    for row in rows {
        pay_for(&row, effort)?;
        match row.as_constant() {
            Some(constant) if constant.is_negative() => return Ok(None),
            Some(_) => {}
            None => system.push(row.tightened()),
        }
    }
    system.sort_by(|a, b| (a.terms(), &a.constant).cmp(&(b.terms(), &b.constant)));
    system.dedup_by(|weaker, stronger| weaker.terms() == stronger.terms());
    Ok(Some(system))
}

/// An inequality of a sorted system that another one keeps from being `> 0`.
fn pinched(system: &[Row]) -> Option<Row> {
    let is_pinched = |row: &&Row| {
        let opposite = -*row;
        let found = system.binary_search_by(|other| other.terms().cmp(opposite.terms()));
        found.is_ok_and(|at| system[at].constant <= opposite.constant)
    };
    system.iter().find(is_pinched).cloned()
}

/// The least value in magnitude between the bounds, for an unknown that the model lacks.
fn nearest_to_zero(lower: &[Bound<usize>], upper: &[Bound<usize>], model: &Model) -> Num {
    let slack = |(c, row): &Bound<usize>| value(row, model).floor_div(c);
    let mut range = Interval::default();
    lower.iter().for_each(|bound| range.raise_low(Some(-&slack(bound))));
    upper.iter().for_each(|bound| range.lower_high(Some(slack(bound))));
    let raised = range.low.into_iter().fold(Num::ZERO, Num::max);
    range.high.into_iter().fold(raised, Num::min)
}

fn value(row: &Row, model: &Model) -> Num {
    let terms = row.terms().iter().filter_map(|(x, c)| Some(c * model.get(x)?));
    terms.fold(row.constant.clone(), |sum, term| &sum + &term)
}

fn pay_for(row: &Row, effort: &mut Effort) -> Result<(), Undecided> {
    effort.spend_on(1 + row.terms().len(), row.bits())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::interface::Dice;

    fn row(coefficients: [Num; 3], constant: Num) -> Row {
        let add = |sum: Row, (x, c): (usize, &Num)| sum.plus_multiple(c, &Row::unknown(x));
        coefficients.iter().enumerate().fold(Row::constant(constant), add)
    }

    #[test]
    fn it_agrees_with_trying_every_point_of_a_box() {
        let point =
            |n: i64| Model::from([0, 1, 2].map(|x| (x, (n / 7i64.pow(x as u32) % 7 - 3).into())));
        let points: Vec<Model> = (0..343).map(point).collect();
        let mut solvable = 0;
        for case in 0..1500 {
            let dice = &mut Dice::new(1, case);
            let counts = [dice.below(4) / 3, dice.within(2..=4)];
            let mut draw = || row([(); 3].map(|()| dice.number(-9..=9)), dice.number(-12..=12));
            let [equations, mut rows] = counts.map(|n| (0..n).map(|_| draw()).collect::<Vec<_>>());
            // A thin slab is where the two shadows differ.
            rows.push((-&rows[0]).plus(&dice.number(0..=3)));
            let walls = (0..3).flat_map(|x| [Row::unknown(x), -&Row::unknown(x)]);
            rows.extend(walls.map(|wall| wall.plus(&3.into())));
            let fits = |model: &Model| {
                equations.iter().all(|row| value(row, model).is_zero())
                    && rows.iter().all(|row| !value(row, model).is_negative())
            };
            match solve(equations.clone(), rows.clone(), &mut Effort::new(1 << 24)).unwrap() {
                Some(model) => {
                    assert!(fits(&model), "case {case}");
                    solvable += 1;
                }
                None => assert!(!points.iter().any(fits), "case {case}"),
            }
        }
        assert!((300..1200).contains(&solvable), "{solvable}");
    }
}
