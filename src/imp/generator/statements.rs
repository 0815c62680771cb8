//! Generating statements, among them the patterns that optimisers get wrong.

use super::{Author, COUNTERS, VARIABLES};
use crate::base::{Op, Var};
use crate::imp::{Aexp, Com};

pub(super) fn copy(target: Var, source: Var) -> Com {
    Com::Assign(target, Aexp::Var(source))
}

/// What a program is built around.
#[derive(Clone, Copy)]
enum Theme {
    Loop,
    NoLoop,
    Nest,
    Divergence,
    FarJump,
    LongRun,
    Chain,
}

impl Author<'_, '_> {
    pub(super) fn program(&mut self) -> Vec<Com> {
        if self.swarm.unconstrained {
            return self.block(3, 4);
        }
        use Theme::*;
        let themes = [
            (58, Loop),
            (14, NoLoop),
            (7, Nest),
            (11, Divergence),
            (3, FarJump),
            (2, LongRun),
            (5, Chain),
        ];
        let theme = self.dice.weighted(&themes);
        let mut program = self.statements(0..=2, 1);
        program.extend(match theme {
            Loop => self.ending_loop(|author| author.block(2, 3)),
            NoLoop => vec![self.conditional(2)],
            Nest => self.nest(3),
            Divergence => self.divergence(),
            FarJump => self.far_jump(),
            LongRun => self.long_run(),
            Chain => self.chain(),
        });
        program.extend(self.statements(0..=2, 1));
        program
    }

    /// At least one statement and about `most`, nested at most `depth` deep.
    pub(super) fn block(&mut self, depth: usize, most: usize) -> Vec<Com> {
        self.statements(1..=most, depth)
    }

    pub(super) fn statements(
        &mut self,
        count: std::ops::RangeInclusive<usize>,
        depth: usize,
    ) -> Vec<Com> {
        let mut block = Vec::new();
        for _ in 0..self.dice.within(count) {
            let may_loop = depth > 0 && self.loop_depth + 1 < COUNTERS.len();
            if depth > 0 && self.dice.percent(self.swarm.branch) {
                block.push(self.conditional(depth - 1));
            } else if may_loop && self.dice.percent(if self.swarm.unconstrained { 30 } else { 3 }) {
                block.push(self.blind_loop(depth - 1));
            } else if may_loop && !self.swarm.unconstrained && self.dice.percent(8) {
                block.extend(self.ending_loop(|author| author.statements(0..=2, depth - 1)));
            } else if self.dice.percent(self.swarm.idiom) {
                block.extend(self.idiom());
            } else {
                block.push(self.simple());
            }
        }
        block
    }

    /// A variable that may be assigned here.
    pub(super) fn target(&mut self) -> Var {
        let first = self.dice.below(self.swarm.variables.len());
        let candidates = self.swarm.variables[first..].iter().chain(VARIABLES.iter());
        candidates.copied().find(|var| !self.reserved.contains(var)).unwrap_or(VARIABLES[0])
    }

    pub(super) fn simple(&mut self) -> Com {
        let target = self.target();
        if self.dice.percent(4) {
            Com::Skip
        } else if self.dice.percent(self.swarm.copy) {
            copy(target, self.source())
        } else if self.dice.percent(20) {
            // An accumulator shows how often it ran.
            Com::Assign(target, Aexp::op(Op::Add, Aexp::Var(target), self.tree(0)))
        } else {
            Com::Assign(target, self.expression())
        }
    }

    fn conditional(&mut self, depth: usize) -> Com {
        let test = self.test();
        let mut branch = |empty| {
            let is_empty = self.dice.percent(empty);
            Com::sequence(if is_empty { Vec::new() } else { self.block(depth, 2) })
        };
        Com::If(test, branch(10), branch(30))
    }

    fn idiom(&mut self) -> Vec<Com> {
        let (a, b, c) = (self.target(), self.target(), self.target());
        match self.dice.below(14) {
            0..=2 => vec![copy(c, a), copy(a, b), copy(b, c)],
            // A copy whose source changes before the copy is used.
            3..=5 => {
                let change = Aexp::op(Op::Add, Aexp::Var(b), self.tree(0));
                vec![copy(a, b), Com::Assign(b, change), copy(c, a)]
            }
            // One expression twice, with an assignment between.
            6 | 7 => {
                let repeated = self.tree(1);
                vec![Com::Assign(a, repeated.clone()), self.simple(), Com::Assign(b, repeated)]
            }
            // A value that a branch may replace.
            8 | 9 => {
                let (first, second) = (self.tree(0), self.tree(0));
                let mut branches = [Com::Assign(a, second).into(), Com::Skip.into()];
                branches.rotate_left(self.dice.below(2));
                let [yes, no] = branches;
                vec![Com::Assign(a, first), Com::If(self.test(), yes, no), copy(b, a)]
            }
            10 => vec![Com::Assign(a, self.deep_expression())],
            11 if self.swarm.extensions => {
                vec![Com::Seq(self.simple().into(), self.simple().into()), self.simple()]
            }
            // Every variable is live at once.
            _ => {
                let all = self.swarm.variables.iter().map(|var| Aexp::Var(*var));
                let sum = all.reduce(|sum, next| Aexp::op(Op::Add, sum, next));
                sum.map(|sum| Com::Assign(a, sum)).into_iter().collect()
            }
        }
    }

    /// A branch or a loop over more code than a one-byte offset reaches.
    fn far_jump(&mut self) -> Vec<Com> {
        let instructions = self.dice.pick(&[135, 135, 140, 265, 265, 280, 530, 1050]);
        let long_block = |author: &mut Self| {
            let (mut block, mut length) = (Vec::new(), 0);
            // As inside a loop, products must not feed on each other.
            author.loop_depth += 1;
            while length < instructions {
                let value = author.tree(2 + instructions / 100);
                length += value.size() + 1;
                block.push(Com::Assign(author.target(), value));
            }
            author.loop_depth -= 1;
            block
        };
        if self.dice.percent(40) {
            return self.ending_loop(long_block);
        }
        let mut branches = [Com::sequence(long_block(self)), Com::sequence(self.block(0, 1))];
        branches.rotate_left(self.dice.below(2));
        let [yes, no] = branches;
        vec![Com::If(self.test(), yes, no)]
    }
}
