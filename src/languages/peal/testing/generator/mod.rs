//! The generator of Peal programs, which is directed by types.
//!
//! A phrase of a type is made by that type's own constructs, by using something in scope, or by
//! wrapping another in a definition, a redex or a projection. Nearly all loops and recursions count
//! down, so nearly all runs end.

mod builder;
mod commands;
mod expressions;
mod miniatures;
mod variation;

use builder::{Bound, CALLS_LEFT, ProgramBuilder, SPINE, integer, name};
pub(crate) use variation::neighbour;

use crate::languages::interface::{Bounds, Dice, Generator};
use crate::peal::{Case, DataType, Form, Phrase, Program, Type};

/// About how many nodes come of each phrase that is not the smallest of its type.
const NODES_FOR_EACH_ROOM: usize = 12;

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    let is_of_miniatures =
        generator.is_for_translator && !generator.unconstrained && dice.percent(60);
    if let Some(case) = is_of_miniatures.then(|| miniatures::generate(dice)).flatten() {
        return case;
    }
    let recklessness = if generator.unconstrained { 60 } else { dice.pick(&[0, 0, 0, 0, 5, 40]) };
    let (room, is_extreme) = (dice.pick(&[3, 6, 10, 15, 25, 40]), dice.percent(20));
    let room = bounds.largest_size().map_or(room, |size| room.min(size / NODES_FOR_EACH_ROOM));
    let scope = SPINE.into_iter().zip(DataType::ALL).map(|(name, data)| Bound {
        name,
        of: Type::Var(data),
        is_risky: false,
    });
    let mut builder = ProgramBuilder {
        dice,
        scope: scope.collect(),
        room,
        recklessness,
        is_extreme,
        counts_calls: false,
    };
    let mut commands = Vec::new();
    while commands.is_empty() || builder.room > 0 && commands.len() < 4 {
        commands.push(builder.phrase(&Type::Comm, 0));
    }
    let counter = builder.counts_calls.then_some((*CALLS_LEFT, DataType::Int));
    let mut start = |var| Form::Assign.of([name(var), integer(builder.dice.number(1..=4))]);
    let mut starts = vec![start(SPINE[0])];
    starts.extend(counter.map(|(var, _)| start(var)));
    let body = Phrase::sequence([starts, commands].concat());
    let spine = SPINE.into_iter().zip(DataType::ALL).chain(counter);
    let phrase = spine.rev().fold(body, |body, (var, data)| Form::Newvar(var, data).of([body]));
    Case::new(Program::new(&phrase).expect("each phrase is made to have its type"))
}
