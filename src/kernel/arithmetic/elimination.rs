//! Fourier–Motzkin elimination, with each inequality tightened to the integers.
//!
//! An unknown is eliminated by requiring each of its lower bounds to be at most each of its upper
//! bounds. Tightening divides an inequality by the common factor of its coefficients, and rounds. So
//! `2x - 1 >= 0` becomes `x - 1 >= 0`, and `1 - 2x >= 0` becomes `-x >= 0`. Their sum is `-1 >= 0`,
//! which refutes the two, although `x = 1/2` satisfies both.

use super::linear::{MAX_BITS, Symbol};
use super::{Linear, LinearForm};
use crate::base::Num;

/// Dropping inequalities beyond this many loses proofs but makes no wrong ones.
const MAX_INEQUALITIES: usize = 160;

/// Whether it can be shown that no integers make every form `>= 0`. Adds its work to `spent`.
pub(super) fn unsatisfiable(forms: &[LinearForm], spent: &mut u64) -> bool {
    let mut system = Vec::new();
    if forms.iter().any(|form| add(&mut system, form.clone()).is_err()) {
        return true;
    }
    while let Some(symbol) = easiest_symbol(&system) {
        *spent += (system.len() * (system.len() / 8 + 2)) as u64;
        if eliminate(&mut system, symbol, spent).is_err() {
            return true;
        }
    }
    false
}

struct Contradiction;

fn add(system: &mut Vec<LinearForm>, form: LinearForm) -> Result<(), Contradiction> {
    if let Some(constant) = form.as_constant() {
        return if constant.is_negative() { Err(Contradiction) } else { Ok(()) };
    }
    let form = form.tightened();
    let has_room = system.len() < MAX_INEQUALITIES && form.bits() <= 4 * MAX_BITS;
    match system.iter_mut().find(|known| known.terms() == form.terms()) {
        Some(known) if form.constant < known.constant => *known = form,
        None if has_room => system.push(form),
        _ => {}
    }
    Ok(())
}

/// Replaces the bounds on `symbol` by "each lower bound is at most each upper bound".
fn eliminate(
    system: &mut Vec<LinearForm>,
    symbol: Symbol,
    spent: &mut u64,
) -> Result<(), Contradiction> {
    let [lower, upper] = take_bounds(system, symbol);
    *spent += (lower.len() * upper.len() * (system.len() / 8 + 6)) as u64;
    for (a, lower) in &lower {
        for (b, upper) in &upper {
            add(system, lower.times(b).plus_multiple(a, upper))?;
        }
    }
    Ok(())
}

/// An inequality that bounds a symbol, after the magnitude of the symbol's coefficient.
pub(super) type Bound<K> = (Num, Linear<K>);

/// Takes the lower and the upper bounds on `symbol` out of the system.
pub(super) fn take_bounds<K: Copy + Ord>(
    system: &mut Vec<Linear<K>>,
    symbol: K,
) -> [Vec<Bound<K>>; 2] {
    let (mut lower, mut upper) = (Vec::new(), Vec::new());
    for form in std::mem::take(system) {
        match form.coefficient(symbol) {
            None => system.push(form),
            Some(c) if c.is_negative() => upper.push((-c, form)),
            Some(c) => lower.push((c.clone(), form)),
        }
    }
    [lower, upper]
}

/// Eliminating a symbol loses no integer reasoning when all its lower bounds, or all its
/// upper bounds, have coefficient 1. Among those, prefer the one that makes fewest pairs.
pub(super) fn easiest_symbol<K: Copy + Ord>(system: &[Linear<K>]) -> Option<K> {
    #[derive(Clone, Copy, Default)]
    struct Side {
        bounds: usize,
        scaled: bool,
    }
    let mut uses: Vec<(K, [Side; 2])> = Vec::new();
    for (symbol, coefficient) in system.iter().flat_map(Linear::terms) {
        let at = uses.binary_search_by_key(symbol, |(known, _)| *known).unwrap_or_else(|at| {
            uses.insert(at, (*symbol, Default::default()));
            at
        });
        let side = &mut uses[at].1[usize::from(coefficient.is_negative())];
        side.bounds += 1;
        side.scaled |= coefficient.abs() != Num::ONE;
    }
    let cost =
        |[lower, upper]: [Side; 2]| (lower.scaled && upper.scaled, lower.bounds * upper.bounds);
    uses.into_iter().min_by_key(|(_, sides)| cost(*sides)).map(|(symbol, _)| symbol)
}
