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
use crate::base::Num;
use crate::kernel::arithmetic::{Line, Linear, Model, Step, Undecided};

/// Elimination is slow on many inequalities, so beyond this many they are taken on as needed.
const MAX_AT_ONCE: usize = 16;

/// A linear form that is `= 0` or `>= 0`, with the line that says so.
#[derive(Clone)]
pub(super) struct Row {
    pub(super) form: Linear<usize>,
    pub(super) line: Line,
}

impl AsRef<Linear<usize>> for Row {
    fn as_ref(&self) -> &Linear<usize> {
        &self.form
    }
}

impl Row {
    pub(super) fn tightened(self, proof: &mut Proof<'_>) -> Row {
        match self.form.stride() > Num::ONE {
            true => Row { form: self.form.tightened(), line: proof.add(Step::Cut(self.line)) },
            false => self,
        }
    }

    fn value(&self, model: &Model) -> Num {
        value(&self.form, model)
    }

    fn pay(&self, proof: &mut Proof<'_>) -> Result<(), Undecided> {
        proof.effort.spend_on(1 + self.form.terms().len(), self.form.bits())
    }
}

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
        match proof.tentatively(|proof| solve_inequalities(taken.clone(), proof))? {
            Solved(better) => model = better,
            refuted => return Ok(refuted),
        }
    }
}

fn solve_inequalities(rows: Vec<Row>, proof: &mut Proof<'_>) -> Attempt {
    let mut system = Vec::with_capacity(rows.len());
    for row in rows {
        row.pay(proof)?;
        match row.form.as_constant() {
            Some(constant) if constant.is_negative() => return Ok(Refuted(row.line)),
            Some(_) => {}
            None => system.push(row.tightened(proof)),
        }
    }
    keep_strongest(&mut system);
    if let Some([row, opposite]) = pinched(&system) {
        let sum = |proof: &mut Proof<'_>, line| {
            Ok(Refuted(proof.combine(&Num::ONE, line, &Num::ONE, opposite.line)))
        };
        if (&row.form.constant + &opposite.form.constant).is_negative() {
            return sum(proof, row.line);
        }
        let line = proof.pinch(row.line, sum)?.ok_or(Undecided::TooLarge)?;
        let equation = Row { form: row.form.clone(), line };
        return solve_equations(vec![equation], system, proof, solve_inequalities);
    }
    let Some(x) = easiest_unknown(&system) else { return Ok(Solved(Model::new())) };
    let mut bounds = take_bounds(&mut system, x);

    // `a·x >= l` and `b·x <= u` leave room for a rational where `a·u − b·l >= 0`, which is the
    // real shadow, and for an integer at least where it is `>= (a − 1)·(b − 1)`, the dark one.
    let is_exact = bounds.iter().any(|side| side.iter().all(|(c, _)| *c == Num::ONE));
    let others = if is_exact { std::mem::take(&mut system) } else { system.clone() };
    match solve_inequalities(shadow(others, &bounds, Shade::Dark, proof)?, proof)? {
        Solved(mut model) => {
            model.insert(x, nearest_to_zero(&bounds, &model));
            return Ok(Solved(model));
        }
        refuted if is_exact => return Ok(refuted),
        // The dark shadow does not follow from the system, so this refutation is no proof.
        Refuted(_) => {}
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

/// A solution outside the dark shadow lies close to a lower bound, and likewise close to an upper
/// one. Tries each such distance, on the side that has fewer, and moves the bounds past those refuted.
fn solve_splinters(
    others: &[Row],
    bounds: &mut [Vec<Bound<Row>>; 2],
    proof: &mut Proof<'_>,
) -> Result<Option<Model>, Undecided> {
    let mut system = others.to_vec();
    system.extend(bounds.iter().flatten().map(|(_, row)| row.clone()));
    let distances = |side: usize| -> Vec<Num> {
        let b = bounds[1 - side].iter().map(|(b, _)| b).max().unwrap_or(&Num::ONE);
        bounds[side].iter().map(|(a, _)| (&(a * b) - a).floor_div(b)).collect()
    };
    let count = |side: usize| distances(side).iter().fold(Num::ZERO, |sum, n| &sum + n);
    let side = usize::from(count(1) < count(0));
    for (mut left, (_, bound)) in distances(side).into_iter().zip(&mut bounds[side]) {
        while left > Num::ZERO {
            proof.effort.spend(system.len())?;
            let cases = proof.add(Step::ZeroOrMore(bound.line));
            let supposition = proof.add(Step::Suppose(cases, 0));
            let touching = Row { form: bound.form.clone(), line: supposition };
            match solve_equations(vec![touching], system.clone(), proof, solve_inequalities)? {
                Solved(model) => return Ok(Some(model)),
                Refuted(absurd) => bound.line = proof.add(Step::Discharge { supposition, absurd }),
            }
            bound.form.constant = &bound.form.constant - &Num::ONE;
            left = &left - &Num::ONE;
        }
    }
    Ok(None)
}

/// Keeps the strongest inequality in each direction, and sorts them.
pub(super) fn keep_strongest<R: AsRef<Linear<usize>>>(system: &mut Vec<R>) {
    system.sort_by(|a, b| {
        let (a, b) = (a.as_ref(), b.as_ref());
        (a.terms(), &a.constant).cmp(&(b.terms(), &b.constant))
    });
    system.dedup_by(|weaker, stronger| weaker.as_ref().terms() == stronger.as_ref().terms());
}

/// An inequality of a sorted system, and another one that keeps it from being `> 0`.
fn pinched(system: &[Row]) -> Option<[&Row; 2]> {
    system.iter().filter(|row| row.form.terms()[0].1.is_negative()).find_map(|row| {
        let negated = -&row.form;
        let at = system.binary_search_by(|other| other.form.terms().cmp(negated.terms())).ok()?;
        (system[at].form.constant <= negated.constant).then_some([row, &system[at]])
    })
}

/// The least value in magnitude between the bounds, for an unknown that the model lacks.
fn nearest_to_zero([lower, upper]: &[Vec<Bound<Row>>; 2], model: &Model) -> Num {
    let slack = |(c, row): &Bound<Row>| row.value(model).floor_div(c);
    let raised = lower.iter().map(|bound| -&slack(bound)).fold(Num::ZERO, Num::max);
    upper.iter().map(slack).fold(raised, Num::min)
}

fn value(form: &Linear<usize>, model: &Model) -> Num {
    let terms = form.terms().iter().filter_map(|(x, c)| Some(c * model.get(x)?));
    terms.fold(form.constant.clone(), |sum, term| &sum + &term)
}
