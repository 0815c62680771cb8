//! Generating a case inside the bounds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::admission::{Departure, departure};
use super::trimming::Trimmer;
use crate::base::{Budget, State, Var};
use crate::imp::testing::generator::{VARIABLES, draft, is_loop_variable};
use crate::imp::{Aexp, Case, Com};
use crate::languages::interface::{
    Bounds, Dice, Generator, MAX_REPAIRS, Materials, Offence, Repair,
};

/// Enough for the longest loop that is generated on purpose.
const BUDGET: Budget = Budget::fuel(100_000).max_bits(4096);

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    let mut case = draft(dice, generator, bounds);
    let materials = &Materials::new(bounds, generator, case.numbers);
    case = renamed(&case, &merging(&case, bounds.max_variables.unwrap_or(usize::MAX)));
    let idle = case.program.variables().pop_last().unwrap_or(VARIABLES[0]);
    let trimmer = Trimmer { bounds, materials, idle };
    case.program = trimmer.prune(trimmer.trim(&case.program), dice);
    let input = |(var, n)| (var, materials.arithmetic.nearest_literal(n));
    case.state = case.state.iter().map(input).collect();

    for _ in 0..MAX_REPAIRS {
        case.program = match departure(&case, bounds, &materials.arithmetic, BUDGET) {
            Some(Departure::Operation(at, offence)) => {
                replace_operation(&case.program, at, &repaired(at, &offence, materials, dice))
            }
            Some(Departure::EndlessLoop(endless @ Com::While(_, body))) => {
                trimmer.replace(&case.program, endless, Some(body))
            }
            _ => break,
        };
    }

    let variables = case.program.variables();
    case.live.retain(|var| variables.contains(var));
    case.state = case.state.restricted(variables.iter().copied());
    renamed(&case, &bounds.renaming(&variables, dice))
}

/// Makes the variables beyond the limit share others, and those of loops only as a last resort.
fn merging(case: &Case, limit: usize) -> BTreeMap<Var, Var> {
    let (mut of_loops, mut ordinary): (Vec<Var>, Vec<Var>) =
        case.variables().into_iter().partition(|var| is_loop_variable(*var));
    let for_loops = of_loops.len().min(limit.saturating_sub(ordinary.len().min(1)));
    let mut surplus = of_loops.split_off(for_loops);
    surplus.extend(ordinary.split_off(ordinary.len().min(limit - for_loops)));
    let hosts = if ordinary.is_empty() { of_loops } else { ordinary };
    surplus.into_iter().zip(hosts.into_iter().cycle()).collect()
}

fn renamed(case: &Case, renaming: &BTreeMap<Var, Var>) -> Case {
    let rename = |var| renaming.get(&var).copied().unwrap_or(var);
    let mut state = State::new();
    case.state.iter().for_each(|(var, n)| state.set(rename(var), n.clone()));
    Case {
        program: case.program.renamed(&rename),
        state,
        live: case.live.iter().copied().map(rename).collect(),
        numbers: case.numbers,
    }
}

fn repaired(at: &Aexp, offence: &Offence, materials: &Materials, dice: &mut Dice<'_>) -> Aexp {
    let Aexp::Op(op, left, right) = at else { return at.clone() };
    let (mut op, mut operands) = (*op, [left.clone(), right.clone()]);
    // Of two leaves, a variable is worth more than a literal.
    let worth = |operand: &Aexp| operand.size() - usize::from(operand.as_literal().is_some());
    match materials.repair(offence, [worth(left), worth(right)], dice) {
        Repair::Operator(other) => op = other,
        Repair::Swap => operands.reverse(),
        Repair::Literal(side, n) => operands[side] = Aexp::Num(n).into(),
        Repair::Keep(side) => return (*operands[side]).clone(),
    }
    let [left, right] = operands;
    Aexp::Op(op, left, right)
}

/// The program with `new` in place of this very node.
fn replace_operation(program: &Com, old: &Aexp, new: &Aexp) -> Arc<Com> {
    fn within(expression: &Aexp, old: &Aexp, new: &Aexp) -> Aexp {
        match expression {
            _ if std::ptr::eq(expression, old) => new.clone(),
            Aexp::Op(op, a, b) => Aexp::op(*op, within(a, old, new), within(b, old, new)),
            leaf => leaf.clone(),
        }
    }
    program.rewrite(&mut |var, value| Com::Assign(var, within(value, old, new)), &|test| {
        test.map_operands(&|operand| within(operand, old, new))
    })
}
