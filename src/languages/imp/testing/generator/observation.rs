//! Making what a program computes show in its outcome.

use std::collections::BTreeSet;

use super::builder::{ProgramBuilder, copy};
use super::names::{RESULTS, STAGES, is_loop_variable};
use crate::base::{Op, Var};
use crate::imp::{Aexp, Com};
use crate::languages::interface::Dice;

/// The other pieces keep their dead assignments, for passes that remove those.
const SHARE_THAT_KEEP_VALUES: usize = 92;

impl ProgramBuilder<'_, '_> {
    /// The statements, with each value that would be overwritten unread first put in a variable of
    /// its own: `X := A + B; X := 0` becomes `X := A + B; R1 := X; X := 0`.
    pub(super) fn keeping_values(&mut self, statements: Vec<Com>) -> Vec<Com> {
        if self.swarm.newcomer == 0 || !self.dice.percent(SHARE_THAT_KEEP_VALUES) {
            return statements;
        }
        let mut keeper = Keeper {
            names: RESULTS[self.taken.results.min(RESULTS.len())..].iter(),
            dice: self.dice,
        };
        let kept = keeper.block(statements, Place::Once);
        self.taken.results = RESULTS.len() - keeper.names.len();
        kept
    }

    /// Everything, or only the results, so that the other values die; or some at random.
    pub(super) fn live(&mut self, program: &Com) -> BTreeSet<Var> {
        let mut live = program.variables();
        match self.dice.below(20) {
            0..9 => {}
            9..18 => {
                let results = results(program);
                live.retain(|var| results.contains(var) || self.dice.percent(15));
            }
            roll => live.retain(|var| !STAGES.contains(var) && roll > 18 && self.dice.percent(40)),
        }
        live
    }
}

/// How often a block may run.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Once,
    InLoop,
    /// It is a loop's body, and what one round leaves unread is to be kept from the next.
    Round,
}

struct Keeper<'a, 'd> {
    names: std::slice::Iter<'static, Var>,
    dice: &'a mut Dice<'d>,
}

impl Keeper<'_, '_> {
    fn block(&mut self, statements: Vec<Com>, place: Place) -> Vec<Com> {
        let (lost, mut kept) = (lost_values(&statements, place), Vec::new());
        let in_branch = if place == Place::Once { place } else { Place::InLoop };
        for (position, statement) in statements.into_iter().enumerate() {
            // Some rewrites need a body with nothing else in it.
            let in_body = if self.dice.percent(60) { Place::Round } else { Place::InLoop };
            let mut inside = |block: &Com, place| {
                Com::sequence(self.block(block.statements().cloned().collect(), place))
            };
            kept.push(match &statement {
                Com::If(test, yes, no) => {
                    Com::If(test.clone(), inside(yes, in_branch), inside(no, in_branch))
                }
                Com::While(test, body) => Com::While(test.clone(), inside(body, in_body)),
                _ => statement,
            });
            for ((var, _), &result) in
                lost.iter().filter(|(_, at)| *at == position).zip(&mut self.names)
            {
                let sum = Aexp::op(Op::Add, Aexp::Var(result), Aexp::Var(*var));
                kept.push(if place == Place::Once {
                    copy(result, *var)
                } else {
                    Com::Assign(result, sum)
                });
            }
        }
        kept
    }
}

/// Each variable that a statement overwrites unread, with the position of the statement that set it.
fn lost_values(statements: &[Com], place: Place) -> Vec<(Var, usize)> {
    let (mut unread, mut lost) = (Vec::<(Var, usize)>::new(), Vec::new());
    let rounds = if place == Place::Round { 2 } else { 1 };
    for (position, statement) in (0..rounds).flat_map(|_| statements.iter().enumerate()) {
        for command in statement.commands() {
            for_each_read(command, &mut |read| unread.retain(|(var, _)| *var != read));
            if let Com::Assign(assigned, _) = command {
                let earlier = unread.iter().position(|(var, _)| var == assigned);
                let earlier = earlier.map(|at| unread.swap_remove(at));
                let is_sure =
                    std::ptr::eq(command, statement) || matches!(statement, Com::While(..));
                lost.extend(earlier.filter(|(_, at)| is_sure && *at != position || rounds > 1));
                unread.extend((!is_loop_variable(*assigned)).then_some((*assigned, position)));
            }
        }
    }
    lost.sort_unstable();
    lost.dedup();
    lost
}

/// Visits what a command reads itself, apart from the commands in it.
fn for_each_read(command: &Com, visit: &mut impl FnMut(Var)) {
    match (command, command.test()) {
        (Com::Assign(_, value), _) => value.for_each_variable(visit),
        (_, Some(test)) => test.for_each_variable(visit),
        _ => {}
    }
}

/// The variables that nothing later in the text reads once they are last assigned.
fn results(program: &Com) -> Vec<Var> {
    let mut unread = Vec::new();
    for command in program.commands() {
        for_each_read(command, &mut |read| unread.retain(|var| *var != read));
        if let Com::Assign(var, _) = command {
            unread.extend((!is_loop_variable(*var)).then_some(*var));
        }
    }
    unread
}
