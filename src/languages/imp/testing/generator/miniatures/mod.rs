//! Very small pieces, over two or three variables and the smallest constants.
//!
//! Nearly every fault shows on some program of under thirty nodes, and the strongest rewrites fit
//! nothing larger. With so few names and numbers, the coincidences that a fault needs are common.

mod loops;
mod terms;

use super::builder::{ProgramBuilder, branch, update};
use crate::base::Op;
use crate::imp::{Aexp, Bexp, Com};

impl ProgramBuilder<'_, '_> {
    /// Perhaps something for an analysis to know, then the core, and perhaps a use of its result.
    pub(super) fn miniature(&mut self) -> Vec<Com> {
        self.cast.truncate(self.dice.pick(&[2, 2, 3, 3, 3]));
        let mut piece = match self.dice.below(100) {
            0..10 => vec![self.small_assignment()],
            10..22 => {
                let (first, operations) = (Aexp::Var(self.source()), self.dice.pick(&[1, 1, 2]));
                let held = Com::Assign(self.target(), self.small_chain(first, operations));
                vec![self.noted(held)]
            }
            22..28 => self.known_values(),
            _ => Vec::new(),
        };
        piece.extend(match self.dice.below(100) {
            0..9 => (0..self.dice.within(1..=4)).map(|_| self.small_assignment()).collect(),
            9..21 => self.deduction(),
            21..35 => {
                let first = self.small_conditional();
                let between = self.dice.percent(25).then(|| self.small_assignment());
                [first].into_iter().chain(between).chain([self.small_conditional()]).collect()
            }
            35..37 => {
                let control = self.flag_set_late();
                self.assemble(control, &|builder| {
                    (0..builder.dice.below(2)).map(|_| builder.small_statement()).collect()
                })
            }
            37..71 => {
                let control = self.small_control();
                self.assemble(control, &Self::small_body)
            }
            71..88 => {
                let control = self.small_control();
                self.twins(control, &|builder| builder.small_block(1))
            }
            _ => self.free_loop(),
        });
        match self.dice.below(20) {
            0..4 => piece.extend(self.probes()),
            4..6 => piece.push(self.small_statement()),
            _ => {}
        }
        if self.dice.percent(18) {
            self.disturb(&mut piece);
        }
        piece
    }

    fn known_values(&mut self) -> Vec<Com> {
        self.cast.clone().into_iter().map(|var| Com::Assign(var, self.small_constant())).collect()
    }

    fn small_assignment(&mut self) -> Com {
        let target = self.free_target();
        let value = match self.dice.below(100) {
            0..20 => self.small_constant(),
            20..38 => {
                let operations = self.dice.pick(&[1, 1, 1, 2]);
                self.small_chain(Aexp::Var(target), operations)
            }
            38..58 if self.loop_depth > 0 => {
                let is_plain = self.dice.percent(55);
                let term =
                    if is_plain { Aexp::Var(self.source()) } else { self.small_expression() };
                Aexp::op(Op::Add, Aexp::Var(target), term)
            }
            _ => self.small_expression(),
        };
        let value = if value == Aexp::Var(target) { self.source_besides(&value) } else { value };
        self.noted(Com::Assign(target, value))
    }

    fn small_conditional(&mut self) -> Com {
        let test = self.small_test();
        let yes = match self.dice.below(20) {
            0 | 1 => Vec::new(),
            2..5 => Vec::from_iter(self.turning(&test)),
            5..16 => vec![self.small_assignment()],
            _ => self.small_block(2),
        };
        let no = if self.dice.percent(60) { Vec::new() } else { vec![self.small_assignment()] };
        let (yes, no) = self.maybe_swapped(25, yes, no);
        branch(test, yes, no)
    }

    pub(super) fn small_statement(&mut self) -> Com {
        match self.dice.below(100) {
            0..25 => self.small_conditional(),
            25..35 if self.loop_depth < 2 => {
                let test = self.small_test();
                let mut body =
                    Vec::from_iter(self.dice.percent(50).then(|| self.small_assignment()));
                body.extend(self.turning(&test).filter(|_| self.dice.percent(70)));
                Com::While(test, Com::sequence(body))
            }
            _ => self.small_assignment(),
        }
    }

    fn small_block(&mut self, most: usize) -> Vec<Com> {
        (0..self.dice.within(1..=most)).map(|_| self.small_statement()).collect()
    }

    /// Something that is known in a branch, a value computed from it, and tests of that value.
    fn deduction(&mut self) -> Vec<Com> {
        let known = self.small_test();
        known.for_each_variable(&mut |var| self.memory.unread.push(var));
        let mut inside = Vec::from_iter(self.dice.percent(70).then(|| self.small_assignment()));
        inside.extend(self.probes());
        let (yes, no) = self.maybe_swapped(30, inside, Vec::new());
        vec![branch(known, yes, no)]
    }

    /// Tests of the latest value against small constants. A wrong range for it folds one of them.
    fn probes(&mut self) -> Vec<Com> {
        let probed = Aexp::Var(self.memory.unread.last().copied().unwrap_or(self.cast[0]));
        let tally = self.new_result();
        let mut probe = |weight: i64| {
            let constant = self.small_constant();
            let (left, right) = self.maybe_swapped(50, probed.clone(), constant);
            let test =
                if self.dice.percent(25) { Bexp::Eq(left, right) } else { Bexp::Le(left, right) };
            branch(test, vec![update(tally, Op::Add, weight)], Vec::new())
        };
        vec![probe(1), probe(2)]
    }
}
