//! The generator of IMP programs.
//!
//! Each case first draws a *swarm*: how many variables it has, which constructs it uses,
//! and which power of two its numbers crowd around. Leaving features out lets the rest
//! appear densely, which finds faults that one fixed distribution would dilute.

mod builder;
mod expressions;
mod loops;
mod smallest;
mod statements;

use std::collections::BTreeSet;

pub(crate) use builder::VARIABLES;
use builder::{BOUNDS, COUNTERS, ProgramBuilder, STAGES, Swarm};
pub(crate) use smallest::enumerated;

use crate::base::{Numbers, State, Var};
use crate::imp::{Case, Com};
use crate::languages::interface::{Bounds, Dice, Generator};

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    draft(dice, generator, &Bounds::default())
}

/// Whether it is one of the variables that decide how long loops run.
pub(crate) fn is_loop_variable(var: Var) -> bool {
    COUNTERS.contains(&var) || BOUNDS.contains(&var)
}

/// A case whose swarm and loops suit the bounds. Its details may still be outside them.
pub(crate) fn draft(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    let swarm = Swarm::draw(dice, generator, bounds);
    let (reserved, loop_depth, last_expression, last_test) = Default::default();
    let mut builder =
        ProgramBuilder { dice, bounds, swarm, reserved, loop_depth, last_expression, last_test };
    let program = Com::sequence(builder.program());
    let variables = program.variables();
    let (state, live) = (builder.state(&variables), builder.live(&variables));
    Case { program, state, live, numbers: builder.swarm.numbers }
}

impl ProgramBuilder<'_, '_> {
    fn state(&mut self, variables: &BTreeSet<Var>) -> State {
        let lowest_bound = if self.swarm.numbers == Numbers::Int { -1 } else { 0 };
        let value = |var: &Var| match (COUNTERS.contains(var), BOUNDS.contains(var)) {
            (true, _) => (*var, self.dice.number(1..=5)),
            (_, true) if self.dice.percent(15) => (*var, self.dice.number(lowest_bound..=0)),
            (_, true) => (*var, self.dice.number(1..=6)),
            _ => (*var, self.value()),
        };
        variables.iter().map(value).collect()
    }

    fn live(&mut self, variables: &BTreeSet<Var>) -> BTreeSet<Var> {
        let ordinary = variables.iter().copied().filter(|var| !STAGES.contains(var));
        let chance = self.dice.pick(&[0, 0, 30, 50, 50, 80, 100, 100]);
        let mut live: BTreeSet<Var> = ordinary.filter(|_| self.dice.percent(chance)).collect();
        if self.dice.percent(90) {
            live.extend(variables.get(&self.dice.pick(self.swarm.variables)));
        }
        live
    }
}
