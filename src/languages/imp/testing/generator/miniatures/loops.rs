//! The loops of miniatures.

use super::super::builder::{ProgramBuilder, literal, update};
use super::super::loops::Control;
use crate::base::Op;
use crate::imp::{Aexp, Bexp, Com};

impl ProgramBuilder<'_, '_> {
    pub(super) fn small_body(&mut self) -> Vec<Com> {
        match self.dice.below(100) {
            0..3 => Vec::new(),
            3..14 if self.loop_depth < 2 => {
                let control = self.small_control();
                let inner = self.assemble(control, &|builder| builder.small_block(1));
                let other = self.small_block(1);
                let (first, second) = self.maybe_swapped(30, inner, other);
                [first, second].concat()
            }
            3..28 => self.small_block(3),
            _ => self.small_block(2),
        }
    }

    /// A loop that counts a few rounds. Its start and its bound may be variables that the body has too.
    pub(super) fn small_control(&mut self) -> Control {
        let (i, goes_up) = (self.new_counter(), self.dice.percent(78));
        let (stride, rounds) =
            (self.dice.pick(&[1, 1, 1, 1, 1, 2, 2, 3, 4]), self.dice.pick(&[1, 2, 2, 3, 3, 4]));
        let low = self.dice.pick(&[0, 0, 0, 1, 1, 2]) + i64::from(!goes_up);
        let high = low + stride * (rounds - 1) + self.dice.below(stride as usize) as i64;
        let (first, last) = if goes_up { (low, high) } else { (high, low) };
        let mut bound = self.small_quantity(last, 50);
        if self.dice.percent(10) {
            let other =
                if self.dice.percent(35) { Aexp::Var(i) } else { self.small_operand(&bound) };
            bound = Aexp::op(self.dice.pick(&[Op::Add, Op::Sub, Op::Sub]), bound, other);
        }
        let (lesser, greater) =
            if goes_up { (Aexp::Var(i), bound.clone()) } else { (bound.clone(), Aexp::Var(i)) };
        let test = match self.dice.below(20) {
            0..3 => Bexp::Le(greater, lesser).negated(),
            3 | 4 => Bexp::Eq(Aexp::Var(i), bound).negated(),
            _ => Bexp::Le(lesser, greater),
        };
        let before = if self.loop_depth == 0 && self.dice.percent(40) {
            self.wishes.push((i, first.into()));
            Vec::new()
        } else {
            vec![Com::Assign(i, self.small_quantity(first, 25))]
        };
        let step = update(i, if goes_up { Op::Add } else { Op::Sub }, stride);
        Control { before, test, each_round: vec![step], reserved: vec![i], values: low..=high }
    }

    /// The number, or with this chance an input that is meant to hold it.
    fn small_quantity(&mut self, n: i64, chance: usize) -> Aexp {
        if !self.dice.percent(chance) {
            return literal(n);
        }
        let var = if self.dice.percent(45) { self.dice.pick(&self.cast) } else { self.new_bound() };
        self.wishes.push((var, n.into()));
        Aexp::Var(var)
    }

    /// A loop in which any variable may play any part. It ends or not by chance.
    pub(super) fn free_loop(&mut self) -> Vec<Com> {
        let mut piece = if self.dice.percent(40) { self.known_values() } else { Vec::new() };
        let (tested, mut body) = (Aexp::Var(self.cast[0]), Vec::new());
        let limit = self.small_operand(&tested);
        let (left, right) = self.maybe_swapped(50, tested, limit);
        let test = Bexp::Le(left, right);
        let test = if self.dice.percent(35) { self.near_test(&test) } else { test };
        for var in self.cast.clone().into_iter().take(self.dice.pick(&[1, 2, 2, 3])) {
            let (own, op) =
                (Aexp::Var(var), self.dice.pick(&[Op::Add, Op::Add, Op::Sub, Op::Sub, Op::Mul]));
            let operand = self.small_operand(&own);
            body.push(Com::Assign(
                var,
                if self.dice.percent(80) { Aexp::op(op, own, operand) } else { operand },
            ));
        }
        self.dice.shuffle(&mut body);
        piece.push(Com::While(test, Com::sequence(body)));
        piece
    }
}
