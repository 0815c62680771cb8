//! The neighbours of a case: programs whose pieces are changed copies of one part of its program.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::{ProgramBuilder, Swarm};
use super::names::VARIABLES;
use crate::base::Var;
use crate::imp::{Case, Com};
use crate::languages::interface::{Bounds, Dice, Generator};

/// The part reaches no further than this many statements from the first that has the variable.
const MAX_STATEMENTS: usize = 7;

/// One that is about the part with the variable `near`.
pub(crate) fn neighbour(
    case: &Case,
    near: Var,
    dice: &mut Dice<'_>,
    generator: &Generator,
) -> Case {
    let bounds = &Bounds::default();
    let swarm = Swarm::draw(dice, &generator.numbers(case.numbers), bounds);
    let mut builder = ProgramBuilder::new(dice, bounds, swarm);
    let part = Com::sequence(part_with(&case.program, near));
    let variables = part.variables();
    let (program, _) = builder.rehearsed(builder.swarm.length, &|builder| {
        // Each copy has variables of its own, which start as those of the part did.
        let names = VARIABLES.iter().copied().cycle().skip(builder.taken.variables);
        let renaming: BTreeMap<Var, Var> = variables.iter().copied().zip(names).collect();
        builder.taken.variables += renaming.len();
        builder
            .wishes
            .extend(renaming.iter().map(|(old, new)| (*new, case.state.get(*old).clone())));
        let mut copy = Vec::from_iter(part.renamed(&|var| renaming[&var]).statements().cloned());
        for _ in 0..builder.dice.pick(&[1, 1, 2, 2, 3]) {
            builder.disturb(&mut copy);
        }
        copy
    });
    builder.case(Com::sequence(program))
}

/// The statements in a row that have the variable, and those beside them that share others.
fn part_with(program: &Com, var: Var) -> Vec<Com> {
    let statements = Vec::from_iter(program.statements());
    let variables = Vec::from_iter(statements.iter().map(|statement| statement.variables()));
    let first = variables.iter().position(|mentioned| mentioned.contains(&var)).unwrap_or(0);
    let mut span = first..first + 1;
    while span.len() < MAX_STATEMENTS {
        let inside = BTreeSet::from_iter(variables[span.clone()].iter().flatten().copied());
        let is_related = |at: usize| variables.get(at).is_some_and(|it| !it.is_disjoint(&inside));
        // The statement between may be the start of a counter that the next one uses.
        if is_related(span.end) || is_related(span.end + 1) {
            span.end += 1;
        } else if span.start.checked_sub(1).is_some_and(is_related) {
            span.start -= 1;
        } else {
            break;
        }
    }
    statements[span].iter().copied().cloned().collect()
}
