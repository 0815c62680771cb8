//! Generating statements, among them the patterns that optimisers get wrong.

use super::builder::{COUNTERS, ProgramBuilder, VARIABLES};
use super::expressions::literal;
use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp, Com};
use crate::languages::interface::Dice;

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
    Edges,
}

impl ProgramBuilder<'_, '_> {
    pub(super) fn program(&mut self) -> Vec<Com> {
        if self.swarm.unconstrained {
            return self.block(3, 4);
        }
        use Theme::*;
        let has_room = self.bounds.largest_size().is_none_or(|size| size >= 300);
        let themes = [
            (56, Loop),
            (8, NoLoop),
            (8, Edges),
            (7, Nest),
            (if self.bounds.lacks("diverges") { 0 } else { 11 }, Divergence),
            (if has_room { 5 } else { 0 }, FarJump),
            (2, LongRun),
            (5, Chain),
        ];
        let theme = self.dice.weighted(&themes);
        let mut program = self.statements(0..=2, 1);
        program.extend(match theme {
            Loop if self.dice.percent(10) => self.ending_loop(&|_| Vec::new()),
            Loop => self.ending_loop(&|builder| builder.block(2, 3)),
            NoLoop => vec![self.conditional(2)],
            Nest if self.dice.percent(20) => self.nest(4),
            Nest => self.nest(3),
            Divergence => self.divergence(),
            FarJump => self.far_jump(),
            LongRun => self.long_run(),
            Chain => self.chain(),
            Edges => self.edges(),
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
                block.extend(self.ending_loop(&|builder| builder.statements(0..=2, depth - 1)));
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
        match self.dice.below(18) {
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
            10 | 16 => vec![Com::Assign(a, self.deep_expression())],
            11 if self.swarm.extensions => {
                vec![Com::Seq(self.simple().into(), self.simple().into()), self.simple()]
            }
            // One test twice, where the first branch taken may change its result.
            12 | 13 => {
                let test = Bexp::Le(Aexp::Var(a), literal(self.natural()));
                let branch =
                    |yes: Vec<Com>| Com::If(test.clone(), Com::sequence(yes), Com::Skip.into());
                let (change, again) =
                    (Com::Assign(a, self.expression()), branch(vec![self.simple()]));
                if self.dice.percent(50) {
                    vec![branch(vec![change]), again]
                } else {
                    vec![branch(vec![change, again])]
                }
            }
            // Branches that start or end alike, with a statement that the test depends on.
            14 => {
                let test = Bexp::Le(Aexp::Var(a), self.tree(0));
                let (common, at) = (Com::Assign(a, self.expression()), self.dice.below(2));
                let mut branch = || {
                    let mut statements = vec![self.simple()];
                    statements.insert(at, common.clone());
                    Com::sequence(statements)
                };
                vec![Com::If(test, branch(), branch())]
            }
            15 if self.swarm.extensions => self.hidden_division(),
            // Every variable is live at once.
            _ => {
                let all = self.swarm.variables.iter().map(|var| Aexp::Var(*var));
                let sum = all.reduce(|sum, next| Aexp::op(Op::Add, sum, next));
                sum.map(|sum| Com::Assign(a, sum)).into_iter().collect()
            }
        }
    }

    /// Single operations at the edges of machine arithmetic, each kept in a variable of its own.
    fn edges(&mut self) -> Vec<Com> {
        let (is_signed, extensions) = (self.swarm.numbers == Numbers::Int, self.swarm.extensions);
        let written = |n: Num| match n.is_negative() && !extensions {
            true => Aexp::op(Op::Sub, literal(0), literal(n.abs())),
            false => literal(n),
        };
        let edge = |dice: &mut Dice<'_>| {
            let n = &self.bounds.boundary(dice) + &Num::from(dice.pick(&[-1, 0, 0, 0, 1]));
            if is_signed && dice.percent(55) { -&n } else { n }
        };
        let mut statements = Vec::new();
        for target in &VARIABLES[3..11] {
            let op = self.dice.pick(&Op::ALL[..if extensions { 5 } else { 3 }]);
            let unit = Num::from(match op {
                Op::Add | Op::Sub => self.dice.pick(&[0, 0, 1]),
                _ => self.dice.pick(if is_signed { &[-1, -1, 2] } else { &[1, 2, 3] }),
            });
            let mut operands =
                [edge(self.dice), if self.dice.percent(70) { unit } else { edge(self.dice) }];
            let is_swapped = self.dice.percent(if op == Op::Sub { 60 } else { 25 });
            operands.rotate_left(usize::from(is_swapped));
            let [left, right] = operands.map(written);
            statements.push(Com::Assign(*target, Aexp::op(op, left, right)));
        }
        statements
    }

    /// A division by a variable that is often 0, where its result seems not to matter.
    fn hidden_division(&mut self) -> Vec<Com> {
        let (divisor, op) = (self.target(), self.dice.pick(&[Op::Div, Op::Mod]));
        let quotient = Aexp::op(op, self.tree(0), Aexp::Var(divisor));
        let test = Bexp::Le(quotient.clone(), self.tree(0));
        let test = match self.dice.below(6) {
            0 => test.and(Bexp::Bool(false)),
            1 => Bexp::Eq(Aexp::op(Op::Mul, literal(0), quotient), literal(0)),
            2 => Bexp::Eq(literal(0), Aexp::op(Op::Mul, quotient, literal(0))),
            _ => Bexp::Eq(Aexp::Var(divisor), literal(0)).negated().and(test),
        };
        vec![
            Com::Assign(divisor, literal(self.dice.number(0..=1))),
            Com::If(test, self.simple().into(), Com::Skip.into()),
        ]
    }

    /// A sum that no compiler shortens: of variables, or of constants enough to fill a pool.
    fn plain_sum(&mut self, operators: usize, of_constants: bool) -> Aexp {
        (0..operators).fold(Aexp::Var(self.source()), |sum, _| {
            let term = if of_constants {
                literal(self.dice.number(2..=9999))
            } else {
                Aexp::Var(self.source())
            };
            Aexp::op(Op::Add, sum, term)
        })
    }

    /// A branch or a loop over more code than a one-byte offset reaches.
    fn far_jump(&mut self) -> Vec<Com> {
        // The jump also passes a few instructions of the statement itself, so lengths just under
        // a boundary give offsets on both sides of it, and exactly at it.
        let boundary = self.dice.weighted(&[(10, 128), (10, 256), (1, 512), (1, 1024)]);
        let instructions =
            boundary + self.dice.pick(&[2, 4, 6, 8, 10, 11, 11, 11, 12, 12, 12, 13, 20, 40]) - 12;
        let long_block = |builder: &mut Self| {
            let (mut block, mut left, is_plain) =
                (Vec::new(), instructions, builder.dice.percent(75));
            // As inside a loop, products must not feed on each other.
            builder.loop_depth += 1;
            while left > 6 {
                let operators = (2 + instructions / 100).min(left / 2 - 1);
                let value = if is_plain {
                    builder.plain_sum(operators, instructions > 500)
                } else {
                    builder.tree(operators)
                };
                left -= value.size() + 1;
                block.push(Com::Assign(builder.target(), value));
            }
            builder.loop_depth -= 1;
            // An assignment is an even number of instructions, and this conditional is one.
            let filler = || Com::If(Bexp::Bool(true), Com::Skip.into(), Com::Skip.into());
            block.extend((left % 2 == 1).then(filler));
            block.extend(
                (0..left / 2).map(|_| Com::Assign(builder.target(), literal(builder.natural()))),
            );
            block
        };
        if self.dice.percent(40) {
            return self.ending_loop(&long_block);
        }
        let mut branches = [Com::sequence(long_block(self)), Com::sequence(self.block(0, 1))];
        branches.rotate_left(self.dice.below(2));
        let [yes, no] = branches;
        vec![Com::If(self.test(), yes, no)]
    }
}
