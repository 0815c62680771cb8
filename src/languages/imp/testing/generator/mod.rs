//! The generator of IMP programs.
//!
//! Each case first draws a *swarm*: how many variables it has, which constructs it uses,
//! and which power of two its numbers crowd around. Leaving features out lets the rest
//! appear densely, which finds faults that one fixed distribution would dilute.
//!
//! An optimiser fires where the parts of a program are related, and errs where they are nearly so.
//! So a program is a few *pieces*, each over a few variables. A piece *echoes* its own expressions,
//! tests and loops, and may then be *disturbed* by a small change. It is made to keep the values
//! that it would overwrite unread, and is *rehearsed* to choose its inputs.

mod builder;
mod conditions;
mod disturbance;
mod endless;
mod expressions;
mod loops;
mod miniatures;
mod names;
mod neighbours;
mod observation;
mod pieces;
mod rehearsal;
mod smallest;
mod statements;
mod sweeps;
mod themes;
mod variation;

use builder::{ProgramBuilder, Swarm};
pub(crate) use names::{VARIABLES, is_loop_variable};
pub(crate) use neighbours::neighbour;

use crate::imp::{Case, Com};
use crate::languages::interface::{Bounds, Dice, Generator};

/// After the smallest programs, one case in this many is a sweep, for as long as they last.
const SWEEP_PERIOD: u64 = 6;

/// The cases that are the same for every seed.
pub(crate) fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
    match index.checked_sub(smallest::count().next_multiple_of(SWEEP_PERIOD)) {
        None => smallest::case(index, generator),
        Some(later) if later.is_multiple_of(SWEEP_PERIOD) && !generator.unconstrained => {
            sweeps::case(later / SWEEP_PERIOD, generator)
        }
        Some(_) => None,
    }
}

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator) -> Case {
    draft(dice, generator, &Bounds::default())
}

/// A case whose swarm and loops suit the bounds. Its details may still be outside them.
pub(crate) fn draft(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    let swarm = Swarm::draw(dice, generator, bounds);
    let mut builder = ProgramBuilder::new(dice, bounds, swarm);
    let program = if generator.unconstrained { builder.block(3, 4) } else { builder.program() };
    builder.case(Com::sequence(program))
}
