//! Laws of liveness analysis.

use std::collections::BTreeSet;

use super::samples::{some_commands, some_expressions};
use crate::base::{Meter, State, Stop, Var};
use crate::imp::{Case, Com, Mapping, live_in};
use crate::languages::interface::{Finding, Trial, require, same};

/// The variables that a command reads.
fn free_variables(command: &Com) -> BTreeSet<Var> {
    let mut read = BTreeSet::new();
    command.for_each_expression(|a| a.for_each_variable(&mut |var| _ = read.insert(var)));
    read
}

/// The definition of liveness, as the textbooks give it. It can take time exponential in
/// the nesting of loops, so it pays for each step.
fn by_definition(
    command: &Com,
    mut live: BTreeSet<Var>,
    meter: &mut Meter,
) -> Result<BTreeSet<Var>, Stop> {
    for statement in command.statements().collect::<Vec<_>>().into_iter().rev() {
        meter.tick()?;
        match statement {
            Com::Assign(x, a) if live.remove(x) => a.for_each_variable(&mut |y| _ = live.insert(y)),
            Com::Skip | Com::Assign(..) => {}
            Com::Seq(..) => live = by_definition(statement, live, meter)?,
            Com::If(b, c1, c2) => {
                let before_else = by_definition(c2, live.clone(), meter)?;
                live = &by_definition(c1, live, meter)? | &before_else;
                b.for_each_variable(&mut |y| _ = live.insert(y));
            }
            Com::While(b, body) => {
                b.for_each_variable(&mut |y| _ = live.insert(y));
                let mut before_body = by_definition(body, live.clone(), meter)?;
                while !before_body.is_subset(&live) {
                    live.extend(before_body);
                    before_body = by_definition(body, live.clone(), meter)?;
                }
            }
        }
    }
    Ok(live)
}

pub(super) fn liveness(trial: &Trial<Case>) -> Finding {
    let Case { program, live: after, .. } = &trial.case;
    let subset = |kind, small: &BTreeSet<Var>, large: &BTreeSet<Var>| {
        let expected = format_args!("a superset of {small:?}");
        require(small.is_subset(large), kind, expected, format_args!("{large:?}"))
    };
    let (before, bound) = (live_in(program, after), &free_variables(program) | after);
    subset("a live variable is neither read nor live after", &before, &bound)?;
    for command in some_commands(program) {
        if let Com::While(test, body) = command {
            let (head, mut needed) = (live_in(command, after), after.clone());
            test.for_each_variable(&mut |var| _ = needed.insert(var));
            needed.extend(live_in(body, &head));
            subset("the set at a loop's head is not closed", &needed, &head)?;
        }
    }
    let least = by_definition(program, after.clone(), &mut trial.meter())?;
    same("the live set is not the least solution", &least, &before)
}

pub(super) fn agreement(trial: &Trial<Case>) -> Finding {
    let Case { program, state, .. } = &trial.case;
    let variables = program.variables();
    // A permutation, so that no two variables share a register.
    let mapping: Mapping =
        variables.iter().copied().zip(variables.iter().copied().cycle().skip(1)).collect();
    let rename = |var| mapping.register(var);
    let noise = trial.scrambled(variables.iter().copied());
    let agreeing = |read: &BTreeSet<Var>| -> [State; 2] {
        [&Mapping::default(), &mapping].map(|mapping| mapping.load(read, state, noise.clone()))
    };
    const DEPENDS: &str = "a value depends on a variable that is not read";
    for a in some_expressions(program) {
        let read = a.free_variables();
        let (value, [other, registers]) = (a.metered(state, &mut trial.meter()), agreeing(&read));
        same(DEPENDS, &value, &a.metered(&other, &mut trial.meter()))?;
        same(DEPENDS, &value, &a.renamed(&rename).metered(&registers, &mut trial.meter()))?;
    }
    for b in some_commands(program).filter_map(Com::test) {
        let read = b.free_variables();
        let (value, [other, registers]) = (b.metered(state, &mut trial.meter()), agreeing(&read));
        same(DEPENDS, &value, &b.metered(&other, &mut trial.meter()))?;
        same(DEPENDS, &value, &b.renamed(&rename).metered(&registers, &mut trial.meter()))?;
    }
    Ok(())
}
