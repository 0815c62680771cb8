//! Whole programs, and the themes that some are built round: things that pieces would seldom have.

use super::builder::{ProgramBuilder, branch, copy, literal, set, update};
use super::names::STAGES;
use crate::base::{Num, Numbers, Op, Var};
use crate::imp::{Aexp, Bexp, Com};
use crate::languages::interface::Dice;

#[derive(Clone, Copy)]
enum Theme {
    Nest,
    Divergence,
    FarJump,
    LongRun,
    Chain,
    Edges,
}

impl ProgramBuilder<'_, '_> {
    /// Pieces, or a theme, or in a long program perhaps both.
    pub(super) fn program(&mut self) -> Vec<Com> {
        use Theme::*;
        let has_room = self.bounds.largest_size().is_none_or(|size| size >= 300);
        let theme = self.dice.weighted(&[
            (75, None),
            (6, Some(Edges)),
            (2, Some(Nest)),
            (if self.bounds.lacks("diverges") { 0 } else { 7 }, Some(Divergence)),
            (if has_room { 5 } else { 0 }, Some(FarJump)),
            (2, Some(LongRun)),
            (3, Some(Chain)),
        ]);
        let length = match theme {
            None => self.swarm.length,
            Some(Divergence | LongRun) => 0,
            Some(_) => self.swarm.length / 2,
        };
        let (mut program, ends) = self.rehearsed(length, &Self::piece);
        program.extend(theme.filter(|_| ends).map(|theme| self.themed(theme)).unwrap_or_default());
        program
    }

    fn themed(&mut self, theme: Theme) -> Vec<Com> {
        use Theme::*;
        let mut program = self.statements(0..=2, 1);
        program.extend(match theme {
            Nest if self.dice.percent(20) => self.nest(4),
            Nest => self.nest(3),
            Divergence => self.divergence(),
            FarJump => self.far_jump(),
            LongRun => self.long_run(),
            Chain => self.chain(),
            Edges => self.edges(),
        });
        program.extend(self.statements(0..=2, 1));
        // The length of a far jump is exact.
        if matches!(theme, FarJump) { program } else { self.keeping_values(program) }
    }

    /// Loops this deep, one directly inside another.
    fn nest(&mut self, depth: usize) -> Vec<Com> {
        if depth == 0 {
            return self.block(0, 2);
        }
        let rounds = self.dice.pick(&[2, 2, 3]);
        let control = self.counted(rounds);
        self.assemble(control, &|builder| {
            let mut body = builder.statements(0..=1, 0);
            let at = builder.dice.within(0..=body.len());
            body.splice(at..at, builder.nest(depth - 1));
            body
        })
    }

    /// Hundreds or thousands of rounds, which an impatient implementation takes for divergence.
    fn long_run(&mut self) -> Vec<Com> {
        let rounds = self.dice.weighted(&[(10, 130), (10, 260), (6, 1030), (1, 4100), (1, 10_100)]);
        let rounds = self.at_most(rounds.into(), |it| it - &Num::ONE).to_i64().unwrap_or(rounds);
        let control = self.counted(rounds);
        self.assemble(control, &|builder| {
            let sum = builder.target();
            let adds = builder.dice.percent(70).then(|| update(sum, Op::Add, builder.natural()));
            adds.into_iter().collect()
        })
    }

    /// A value that moves along a chain of copies, one stage a round.
    fn chain(&mut self) -> Vec<Com> {
        let stages = &STAGES[..self.dice.pick(&[2, 2, 3, 3, 4, 5, 6, 8, 12])];
        let control = self.counted(stages.len() as i64 + 1);
        let counter = control.reserved[0];
        let mut statements = self.assemble(control, &|builder| {
            let mut body: Vec<Com> = stages.windows(2).map(|pair| copy(pair[0], pair[1])).collect();
            let fed = if builder.dice.percent(50) { Aexp::Var(counter) } else { builder.tree(1) };
            body.push(Com::Assign(stages[stages.len() - 1], fed));
            body
        });
        // From known values, an analysis needs a round for each stage to see them all change.
        if self.dice.percent(50) {
            statements.splice(..0, stages.iter().map(|stage| set(*stage, 0)));
        }
        statements.push(copy(self.target(), stages[0]));
        statements
    }

    /// Single operations at the edges of machine arithmetic, each kept in a variable of its own.
    fn edges(&mut self) -> Vec<Com> {
        let (is_signed, extensions) = (self.swarm.numbers == Numbers::Int, self.swarm.extensions);
        let edge = |dice: &mut Dice<'_>| {
            let n = &self.bounds.boundary(dice) + &Num::from(dice.pick(&[-1, 0, 0, 0, 1]));
            if is_signed && dice.percent(55) { -&n } else { n }
        };
        let mut statements = Vec::new();
        for _ in 0..8 {
            let target = self.new_result();
            let op = self.dice.pick(&Op::ALL[..if extensions { 5 } else { 3 }]);
            let unit = Num::from(match op {
                Op::Add | Op::Sub => self.dice.pick(&[0, 0, 1]),
                _ => self.dice.pick(if is_signed { &[-1, -1, 2] } else { &[1, 2, 3] }),
            });
            let mut operands =
                [edge(self.dice), if self.dice.percent(60) { unit } else { edge(self.dice) }];
            let is_swapped = self.dice.percent(if op == Op::Sub { 60 } else { 25 });
            operands.rotate_left(usize::from(is_swapped));
            let [left, right] = operands.map(|n| self.written(n));
            if self.dice.percent(25) {
                let test = match self.dice.below(3) {
                    0 => Bexp::Le(Aexp::op(op, left, right), self.leaf()),
                    1 => Bexp::Le(self.near_expression(&left), left),
                    _ => Bexp::Eq(self.near_expression(&left), left),
                };
                statements.push(branch(test, vec![update(target, Op::Add, 1)], Vec::new()));
                continue;
            }
            // An optimiser that gathers the constants of `X * 65536 * 65536` does the same sum.
            let left = match self.dice.percent(35) {
                true => Aexp::op(self.dice.pick(&[op, op, Op::Add]), Aexp::Var(self.cast[0]), left),
                false => left,
            };
            statements.push(Com::Assign(target, Aexp::op(op, left, right)));
        }
        statements
    }

    /// A sum that no compiler shortens: of variables, or of constants enough to fill a pool.
    fn plain_sum(&mut self, first: Var, operators: usize, of_constants: bool) -> Aexp {
        (0..operators).fold(Aexp::Var(first), |sum, _| {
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
                let sum = builder.target();
                let value = if is_plain {
                    builder.plain_sum(sum, operators, instructions > 500)
                } else {
                    Aexp::op(Op::Add, Aexp::Var(sum), builder.tree(operators - 1))
                };
                left = left.saturating_sub(value.size() + 1);
                block.push(Com::Assign(sum, value));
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
