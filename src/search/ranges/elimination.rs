//! Fourier–Motzkin elimination, with each inequality tightened to the integers.
//!
//! An unknown is eliminated by requiring each of its lower bounds to be at most each of its upper
//! bounds. Tightening divides an inequality by the common factor of its coefficients, and rounds. So
//! `2x - 1 >= 0` becomes `x - 1 >= 0`, and `1 - 2x >= 0` becomes `-x >= 0`. Their sum is `-1 >= 0`,
//! which refutes the two, although `x = 1/2` satisfies both.

use super::linear_form::{LinearForm, Symbol};
use crate::kernel::arithmetic::MAX_BITS;
use crate::search::arithmetic::{easiest_unknown, take_bounds};

/// Dropping inequalities beyond this many loses proofs but makes no wrong ones.
const MAX_INEQUALITIES: usize = 160;

/// Whether it can be shown that no integers make every form `>= 0`. Adds its work to `spent`.
pub(super) fn unsatisfiable(forms: &[LinearForm], spent: &mut u64) -> bool {
    let mut system = Vec::new();
    if forms.iter().any(|form| add(&mut system, form.clone()).is_err()) {
        return true;
    }
    while let Some(symbol) = easiest_unknown(&system) {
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
