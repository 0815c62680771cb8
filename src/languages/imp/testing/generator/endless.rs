//! Generating loops that never end.

use super::builder::{ProgramBuilder, copy, literal, set, update};
use super::loops::Control;
use crate::base::{Num, Op};
use crate::imp::{Aexp, Bexp, Com};

impl ProgramBuilder<'_, '_> {
    /// An endless loop: by itself, in a branch, or in a late round of another loop.
    pub(super) fn divergence(&mut self) -> Vec<Com> {
        let guarded = |builder: &mut Self, test: Bexp| {
            let endless = Com::sequence(builder.endless_loop());
            let other = Com::sequence(builder.statements(0..=1, 0));
            match builder.dice.percent(50) {
                true => vec![Com::If(test, endless, other)],
                false => vec![Com::If(test.negated(), other, endless)],
            }
        };
        match self.dice.below(10) {
            0 | 1 => {
                let test = self.test();
                guarded(self, test)
            }
            2 => {
                let i = self.new_counter();
                let (test, step) = (Bexp::Le(Aexp::Var(i), literal(2)), update(i, Op::Add, 1));
                let control = Control::new(vec![set(i, 0)], test, vec![step], vec![i]);
                let last_round = Bexp::Eq(Aexp::Var(i), literal(2));
                self.assemble(control, &|builder| guarded(builder, last_round.clone()))
            }
            _ => self.endless_loop(),
        }
    }

    fn endless_loop(&mut self) -> Vec<Com> {
        let (i, x) = (self.new_counter(), self.target());
        let (counter, other) = (Aexp::Var(i), Aexp::Var(x));
        let is_positive = Bexp::Le(literal(1), counter.clone());
        // Within a width, only a loop that cycles can go on for ever.
        let greatest = self.bounds.greatest();
        let form = match greatest {
            Some(_) => self.dice.pick(&[0, 1, 2, 8, 8, 10, 10, 11]),
            None => self.dice.below(10),
        };
        let (before, test, each_round) = match form {
            0 => (vec![], Bexp::Bool(true), vec![]),
            1 => (vec![], Bexp::Le(other.clone(), other), vec![]),
            2 => (vec![], is_positive, vec![]),
            3 => (vec![], is_positive, vec![update(i, Op::Add, self.natural())]),
            4 => (vec![], is_positive, vec![update(i, Op::Mul, self.dice.number(2..=3))]),
            5 => {
                let square = Aexp::op(Op::Mul, counter.clone(), counter);
                (vec![], is_positive, vec![Com::Assign(i, square)])
            }
            // Two variables grow, and one stays ahead.
            6 => {
                let steps =
                    vec![update(i, Op::Add, 1), update(x, Op::Add, self.dice.number(1..=3))];
                (vec![copy(x, i)], Bexp::Le(counter, other), steps)
            }
            // It steps over its goal.
            7 => {
                let goal = literal(&(&self.natural() * &Num::from(2)) + &Num::ONE);
                (vec![set(i, 0)], Bexp::Eq(counter, goal).negated(), vec![update(i, Op::Add, 2)])
            }
            // It counts up to the greatest integer, and starts again just below.
            10 => {
                let greatest = greatest.unwrap_or_default();
                let restart = set(i, &greatest - &self.dice.number(1..=4));
                let has_room = Bexp::Le(counter, literal(&greatest - &Num::ONE));
                let step = Com::If(has_room, update(i, Op::Add, 1).into(), restart.clone().into());
                (vec![restart], is_positive, vec![step])
            }
            // It swings between two values.
            11 => {
                let swing = Aexp::op(Op::Sub, literal(self.dice.number(6..=9)), counter);
                (vec![], is_positive, vec![Com::Assign(i, swing)])
            }
            // It counts down for a while, and then sticks or starts again.
            _ => {
                let at_the_end = if self.dice.percent(50) { Com::Skip } else { set(i, 4) };
                let step = Com::If(
                    Bexp::Le(literal(2), counter),
                    update(i, Op::Sub, 1).into(),
                    at_the_end.into(),
                );
                (vec![], is_positive, vec![step])
            }
        };
        let test = if self.dice.percent(50) { self.disguised(test) } else { test };
        self.assemble(Control::new(before, test, each_round, vec![i, x]), &|builder| {
            builder.statements(0..=2, 1)
        })
    }
}
