//! Laws of the readers and printers, of free variables, and of substitution.

use std::collections::BTreeSet;

use crate::base::{Num, State, Var};
use crate::imp::{Aexp, Bexp, Com};
use crate::languages::interface::{
    Finding, Miss, Trial, listing_reads_back, program_reads_back, same, sample,
};
use crate::while_lang::{Case, Stm, am, parse};

/// Some of the program's expressions, and some of its tests.
pub(super) fn some_expressions(program: &Stm) -> (Vec<Aexp>, Vec<Bexp>) {
    let (flat, mut arithmetic) = (program.flattened(), Vec::new());
    flat.for_each_expression(|expression| arithmetic.push(expression));
    let tests: Vec<&Bexp> = flat.commands().filter_map(Com::test).collect();
    let arithmetic = sample(arithmetic.iter().copied(), arithmetic.len()).cloned().collect();
    (arithmetic, sample(tests.iter().copied(), tests.len()).cloned().collect())
}

pub(super) fn round_trip(trial: &Trial<Case>) -> Finding {
    program_reads_back(&trial.case.program, trial.case.numbers, parse)?;
    let code = am::compile(&trial.case.program);
    code.iter().try_for_each(|code| listing_reads_back(code, &code.to_string()))
}

pub(super) fn free_variables(trial: &Trial<Case>) -> Finding {
    const KIND: &str = "a variable that is not free changes the value";
    let (Case { state, numbers, .. }, variables) = (&trial.case, trial.case.variables());
    let differing_outside = |free: BTreeSet<Var>| -> State {
        let value = |var: &Var| state.get(*var) + &Num::from(i64::from(!free.contains(var)));
        variables.iter().map(|var| (*var, value(var))).collect()
    };
    let (arithmetic, tests) = some_expressions(&trial.case.program);
    for a in arithmetic {
        let other = differing_outside(a.free_variables());
        same(KIND, &a.eval(state, *numbers), &a.eval(&other, *numbers))?;
    }
    for b in tests {
        let other = differing_outside(b.free_variables());
        same(KIND, &b.eval(state, *numbers), &b.eval(&other, *numbers))?;
    }
    Ok(())
}

pub(super) fn substitution(trial: &Trial<Case>) -> Finding {
    const KIND: &str = "substitution and update differ";
    let (Case { state, numbers, .. }, mut dice) = (&trial.case, trial.dice());
    let (arithmetic, tests) = some_expressions(&trial.case.program);
    let replacements: Vec<_> =
        arithmetic.iter().filter_map(|a| Some((a, a.eval(state, *numbers).ok()?))).collect();
    if replacements.is_empty() {
        return Err(Miss::Inapplicable);
    }
    for (a, y) in
        arithmetic.iter().flat_map(|a| a.free_variables().into_iter().map(move |y| (a, y)))
    {
        let (a0, value) = dice.pick(&replacements);
        let updated = a.eval(&state.with(y, value), *numbers);
        same(KIND, &updated, &a.substitute(y, a0).eval(state, *numbers))?;
    }
    for (b, y) in tests.iter().flat_map(|b| b.free_variables().into_iter().map(move |y| (b, y))) {
        let (a0, value) = dice.pick(&replacements);
        let updated = b.eval(&state.with(y, value), *numbers);
        same(KIND, &updated, &b.substitute(y, a0).eval(state, *numbers))?;
    }
    Ok(())
}
