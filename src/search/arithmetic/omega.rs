//! Pugh's Omega test, which decides linear equations and inequalities over the integers.
//!
//! Equations go by changes of variable. Inequalities go by Fourier–Motzkin elimination,
//! with care for the case where two bounds have room between them but no integer.
//!
//! A change of variable needs no step in the proof. It is reversible over the integers, so a row
//! keeps its value and the common factor of its coefficients, and stands for the same line as before.

use super::elimination::{Bound, easiest_unknown, take_bounds};
use super::proof::Outcome::{Refuted, Solved};
use super::proof::{Attempt, Proof};
use super::rows::{Row, keep_strongest, thin_slab, tightest, value, width};
use crate::base::Num;
use crate::kernel::arithmetic::{Linear, Model, Step, Undecided};

/// Elimination is slow on many inequalities, so beyond this many they are taken on as needed.
const MAX_AT_ONCE: usize = 16;

/// Plain elimination is given up at this many.
const MAX_SHADOW: usize = 100;

/// So few values of a form are quicker to try than a shadow is to solve.
const FEW_VALUES: i64 = 4;

/// Integers that make each equation `= 0` and each inequality `>= 0`.
pub(super) fn solve(equations: Vec<Row>, inequalities: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    proof.tentatively(|proof| solve_equations(equations, inequalities, proof, solve_as_needed))
}

fn solve_equations(
    mut equations: Vec<Row>,
    mut inequalities: Vec<Row>,
    proof: &mut Proof<'_>,
    solve_the_rest: fn(Vec<Row>, &mut Proof<'_>) -> Attempt,
) -> Attempt {
    let mut shifts = Vec::new();
    while let Some(equation) = equations.pop() {
        if !equation.form.may_be_zero() {
            return Ok(Refuted(proof.add(Step::Cut(equation.line))));
        }
        let equation = equation.tightened(proof);
        let Some((x, least)) = equation.form.terms().iter().min_by_key(|(_, c)| c.abs()).cloned()
        else {
            continue;
        };
        // What is added to `x` solves the equation, or else does a round of Euclid's algorithm on it.
        let (is_solved, line) = (least.abs() == Num::ONE, equation.line);
        let shift = if is_solved {
            equation.form.times(&-&least)
        } else {
            let others = equation.form.terms().iter().filter(|(y, _)| *y != x);
            let shift = Linear::sum_of(others.map(|(y, c)| (*y, -&c.quotient(&least))).collect());
            equations.push(equation);
            shift
        };
        proof.effort.spend(1 + (equations.len() + inequalities.len()) / 4)?;
        for row in equations.iter_mut().chain(&mut inequalities) {
            if let Some(c) = row.form.coefficient(x).cloned() {
                row.form = row.form.plus_multiple(&c, &shift);
                if is_solved {
                    row.line = proof.combine(&Num::ONE, row.line, &-&(&c * &least), line);
                }
                row.pay(proof)?;
            }
        }
        shifts.push((x, shift));
    }
    let mut outcome = solve_the_rest(inequalities, proof)?;
    if let Solved(model) = &mut outcome {
        for (x, shift) in shifts.iter().rev() {
            model.insert(*x, value(&(shift + &Linear::unknown(*x)), model));
        }
    }
    Ok(outcome)
}

/// Solves some of the inequalities, takes on a few that the solution breaks, and so on.
fn solve_as_needed(mut waiting: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    if waiting.len() <= MAX_AT_ONCE {
        return solve_inequalities(waiting, proof);
    }
    waiting.sort_by_key(|row| row.form.terms().len());
    let (mut taken, mut model) = (Vec::new(), Model::new());
    loop {
        proof.effort.spend(waiting.len())?;
        let before = taken.len();
        let broken = waiting.extract_if(.., |row| row.value(&model).is_negative());
        taken.extend(broken.take(4.max(before / 2)));
        if taken.len() == before {
            return Ok(Solved(model));
        }
        // A bound on one unknown costs little, and may leave it few values to try.
        let mentioned: Vec<_> =
            taken[before..].iter().flat_map(|row| row.form.unknowns()).collect();
        let is_a_bound =
            |row: &mut Row| matches!(row.form.terms(), [(x, _)] if mentioned.contains(x));
        taken.extend(waiting.extract_if(.., is_a_bound));
        match proof.tentatively(|proof| solve_inequalities(taken.clone(), proof))? {
            Solved(better) => model = better,
            refuted => return Ok(refuted),
        }
    }
}

fn solve_inequalities(rows: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    let mut system = match tightest(rows, proof)? {
        Ok(system) => system,
        Err(absurd) => return Ok(Refuted(absurd)),
    };
    if let Some(slab) = thin_slab(&system, &Num::ONE) {
        return solve_slab(slab.map(Row::clone), system, proof);
    }
    let Some(x) = easiest_unknown(&system) else { return Ok(Solved(Model::new())) };
    let mut bounds = take_bounds(&mut system, x);

    // `a·x >= l` and `b·x <= u` leave room for a rational where `a·u − b·l >= 0`, which is the
    // real shadow, and for an integer at least where it is `>= (a − 1)·(b − 1)`, the dark one.
    let is_exact = bounds.iter().any(|side| side.iter().all(|(c, _)| *c == Num::ONE));
    let solve_within = |shade, others, proof: &mut Proof<'_>| {
        let mut outcome = solve_inequalities(shadow(others, &bounds, shade, proof)?, proof)?;
        if let Solved(model) = &mut outcome {
            model.insert(x, nearest_to_zero(&bounds, model));
        }
        Ok(outcome)
    };
    if is_exact {
        return solve_within(Shade::Real, system, proof);
    }
    let mut whole = [system.clone(), rows_of(&bounds)].concat();
    keep_strongest(&mut whole);
    if let refuted @ Refuted(_) =
        proof.tentatively(|proof| refute_by_shadows(whole.clone(), proof))?
    {
        return Ok(refuted);
    }
    // Few values are best tried in turn, unless the dark shadow is nearly the whole.
    let splinter_count = splinters(&bounds).2;
    let slab = thin_slab(&whole, &splinter_count).map(|slab| slab.map(Row::clone));
    let is_narrow = |slab: &[Row; 2]| width(slab.each_ref()) < Num::from(FEW_VALUES);
    // The dark shadow does not follow from the system, so a refutation of it is no proof.
    if (splinter_count <= Num::from(FEW_VALUES) || !slab.as_ref().is_some_and(is_narrow))
        && let solved @ Solved(_) = solve_within(Shade::Dark, system.clone(), proof)?
    {
        return Ok(solved);
    } else if let Some(slab) = slab {
        return solve_slab(slab, whole, proof);
    }
    let real = shadow(system.clone(), &bounds, Shade::Real, proof)?;
    if let refuted @ Refuted(_) = solve_inequalities(real, proof)? {
        return Ok(refuted);
    } else if let Some(model) = solve_splinters(&system, &mut bounds, proof)? {
        return Ok(Solved(model));
    }
    // With the splinters gone, the real shadow lies within the dark one, which has no solution.
    match solve_inequalities(shadow(system, &bounds, Shade::Real, proof)?, proof)? {
        Solved(_) => Err(Undecided::TooLarge),
        refuted => Ok(refuted),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Shade {
    Real,
    Dark,
}

/// Adds to `system` that each lower bound is at most each upper bound.
fn shadow(
    mut system: Vec<Row>,
    [lower, upper]: &[Vec<Bound<Row>>; 2],
    shade: Shade,
    proof: &mut Proof<'_>,
) -> Result<Vec<Row>, Undecided> {
    for (a, low) in lower {
        for (b, high) in upper {
            let mut form = low.form.times(b).plus_multiple(a, &high.form);
            if shade == Shade::Dark {
                form.constant = &form.constant - &(&(a - &Num::ONE) * &(b - &Num::ONE));
            }
            let row = Row { form, line: proof.combine(b, low.line, a, high.line) };
            row.pay(proof)?;
            system.push(row);
        }
    }
    Ok(system)
}

/// Plain elimination, which may refute what would have too many splinters. Its "solution" means nothing.
fn refute_by_shadows(mut rows: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    loop {
        let mut system = match tightest(rows, proof)? {
            Ok(system) => system,
            Err(absurd) => return Ok(Refuted(absurd)),
        };
        let Some(x) = easiest_unknown(&system).filter(|_| system.len() <= MAX_SHADOW) else {
            return Ok(Solved(Model::new()));
        };
        let bounds = take_bounds(&mut system, x);
        rows = shadow(system, &bounds, Shade::Real, proof)?;
    }
}

/// Tries each value that a form can have between two opposite inequalities.
fn solve_slab([mut row, opposite]: [Row; 2], system: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    let count = &width([&row, &opposite]) + &Num::ONE;
    Ok(match solve_near(&mut row, count, &system, proof)? {
        Some(model) => Solved(model),
        None => Refuted(proof.combine(&Num::ONE, row.line, &Num::ONE, opposite.line)),
    })
}

/// A solution outside the dark shadow lies close to a lower bound, and likewise close to an upper one.
/// This is the side with fewer such distances, how many each of its bounds has, and how many in all.
fn splinters(bounds: &[Vec<Bound<Row>>; 2]) -> (usize, Vec<Num>, Num) {
    let [lower, upper] = [0, 1].map(|side| {
        let b = bounds[1 - side].iter().map(|(b, _)| b).max().unwrap_or(&Num::ONE);
        let counts: Vec<_> =
            bounds[side].iter().map(|(a, _)| (&(a * b) - a).floor_div(b)).collect();
        let total = counts.iter().fold(Num::ZERO, |sum, n| &sum + n);
        (side, counts, total)
    });
    if upper.2 < lower.2 { upper } else { lower }
}

fn solve_splinters(
    others: &[Row],
    bounds: &mut [Vec<Bound<Row>>; 2],
    proof: &mut Proof<'_>,
) -> Result<Option<Model>, Undecided> {
    let (system, (side, counts, _)) = ([others, &rows_of(bounds)].concat(), splinters(bounds));
    for (count, (_, bound)) in counts.into_iter().zip(&mut bounds[side]) {
        if let found @ Some(_) = solve_near(bound, count, &system, proof)? {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Tries the `count` least values that an inequality allows its form, and moves it past those refuted.
fn solve_near(
    bound: &mut Row,
    mut count: Num,
    system: &[Row],
    proof: &mut Proof<'_>,
) -> Result<Option<Model>, Undecided> {
    while count > Num::ZERO {
        proof.effort.spend(system.len())?;
        let cases = proof.add(Step::ZeroOrMore(bound.line));
        let supposition = proof.add(Step::Suppose(cases, 0));
        let touching = Row { form: bound.form.clone(), line: supposition };
        match solve_equations(vec![touching], system.to_vec(), proof, solve_inequalities)? {
            Solved(model) => return Ok(Some(model)),
            Refuted(absurd) => bound.line = proof.add(Step::Discharge { supposition, absurd }),
        }
        bound.form.constant = &bound.form.constant - &Num::ONE;
        count = &count - &Num::ONE;
    }
    Ok(None)
}

fn rows_of(bounds: &[Vec<Bound<Row>>; 2]) -> Vec<Row> {
    bounds.iter().flatten().map(|(_, row)| row.clone()).collect()
}

/// The least value in magnitude between the bounds, for an unknown that the model lacks.
fn nearest_to_zero([lower, upper]: &[Vec<Bound<Row>>; 2], model: &Model) -> Num {
    let slack = |(c, row): &Bound<Row>| row.value(model).floor_div(c);
    let raised = lower.iter().map(|bound| -&slack(bound)).fold(Num::ZERO, Num::max);
    upper.iter().map(slack).fold(raised, Num::min)
}
