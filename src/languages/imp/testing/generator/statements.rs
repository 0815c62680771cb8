//! Generating statements.

use std::ops::RangeInclusive;

use super::builder::{ProgramBuilder, branch, copy, literal, set, unknown_divisors};
use crate::base::Op;
use crate::imp::{Aexp, Bexp, Com};

/// Loops nest no deeper than this by chance.
const MAX_LOOP_DEPTH: usize = 4;

impl ProgramBuilder<'_, '_> {
    /// At least one statement and about `most`, nested at most `depth` deep.
    pub(super) fn block(&mut self, depth: usize, most: usize) -> Vec<Com> {
        self.statements(1..=most, depth)
    }

    pub(super) fn statements(&mut self, count: RangeInclusive<usize>, depth: usize) -> Vec<Com> {
        let mut block = Vec::new();
        for _ in 0..self.dice.within(count) {
            let may_loop = depth > 0 && self.loop_depth < MAX_LOOP_DEPTH;
            if depth > 0 && self.dice.percent(self.swarm.branch) {
                block.push(self.conditional(depth - 1));
            } else if may_loop && self.dice.percent(if self.swarm.unconstrained { 30 } else { 2 }) {
                block.push(self.blind_loop(depth - 1));
            } else if may_loop && !self.swarm.unconstrained && self.dice.percent(8) {
                block.extend(self.ending_loop(&|builder| builder.block(depth - 1, 2)));
            } else if self.dice.percent(self.swarm.idiom) {
                block.extend(self.idiom());
            } else {
                block.push(self.echoed_statement().unwrap_or_else(|| self.simple()));
            }
        }
        block
    }

    /// Now and then an earlier assignment of the piece, as it was or nearly.
    fn echoed_statement(&mut self) -> Option<Com> {
        let earlier = self.dice.recent(&self.memory.statements)?;
        let is_allowed = matches!(&earlier, Com::Assign(var, _) if !self.reserved.contains(var));
        (is_allowed && self.dice.percent(self.swarm.echo / 4))
            .then(|| if self.dice.percent(50) { self.near_statement(&earlier) } else { earlier })
    }

    /// `skip` or an assignment, which may have a guard against dividing by 0.
    pub(super) fn simple(&mut self) -> Com {
        if self.dice.percent(2) {
            return Com::Skip;
        } else if self.dice.percent(if self.loop_depth > 0 { 35 } else { 12 }) {
            return self.accumulation();
        }
        let value = match self.dice.percent(self.swarm.copy) {
            true => Aexp::Var(self.source()),
            false if self.dice.percent(15) => self.constant(),
            false => self.expression(),
        };
        let target = self.free_target();
        let value = if value == Aexp::Var(target) { self.source_besides(&value) } else { value };
        let guard = unknown_divisors(&value).pop().filter(|_| self.dice.percent(50));
        let assignment = self.noted(Com::Assign(target, value));
        match guard {
            Some(divisor) => branch(self.is_not_zero(divisor), vec![assignment], Vec::new()),
            None => assignment,
        }
    }

    pub(super) fn noted(&mut self, statement: Com) -> Com {
        if let Com::Assign(var, _) = &statement {
            self.memory.unread.push(*var);
            self.memory.statements.push(statement.clone());
        }
        statement
    }

    /// `S := S + term` and the like, which shows how often it ran, and with which values.
    pub(super) fn accumulation(&mut self) -> Com {
        let sum = self.target();
        let counter = self.dice.recent(&self.counters).map(|(counter, _)| Aexp::Var(counter));
        let term = match (self.dice.below(20), counter) {
            (0..4, _) => self.constant(),
            (4..10, Some(counter)) => counter,
            (10..13, Some(counter)) => self.with_operand(counter, Self::leaf),
            (4..17, _) => self.source_besides(&Aexp::Var(sum)),
            _ => self.expression(),
        };
        self.remember(&term);
        let (own, may_multiply) =
            (Aexp::Var(sum), self.is_rehearsed || term.as_literal().is_some());
        let (op, own) = match self.dice.below(20) {
            0..3 => (Op::Sub, own),
            3..5 if may_multiply => (Op::Mul, own),
            // As in Horner's rule, the order of the terms matters too.
            5 => (Op::Add, Aexp::op(Op::Mul, own, literal(2))),
            _ => (Op::Add, own),
        };
        let (left, right) = self.maybe_swapped(15, own, term);
        self.noted(Com::Assign(sum, Aexp::op(op, left, right)))
    }

    pub(super) fn conditional(&mut self, depth: usize) -> Com {
        let (test, unread) = (self.test(), self.memory.unread.clone());
        let mut yes = match self.dice.below(100) {
            0..3 => Vec::new(),
            3..26 => Vec::from_iter(self.turning(&test)),
            _ => self.branch_body(depth),
        };
        let unread_if_true = std::mem::replace(&mut self.memory.unread, unread);
        let mut no = match self.dice.below(20) {
            0..7 => Vec::new(),
            // Branches that are alike invite an optimiser to merge them.
            7..10 if self.is_rehearsed => yes.iter().map(|it| self.near_statement(it)).collect(),
            _ => self.branch_body(depth),
        };
        self.memory.unread.extend(unread_if_true);
        if self.dice.percent(self.swarm.echo / 5) {
            let common = self.turning(&test).filter(|_| self.dice.percent(50));
            let (common, is_first) =
                (common.unwrap_or_else(|| self.simple()), self.dice.percent(50));
            for block in [&mut yes, &mut no] {
                block.insert(if is_first { 0 } else { block.len() }, common.clone());
            }
        }
        let (yes, no) = self.maybe_swapped(30, yes, no);
        branch(test, yes, no)
    }

    fn branch_body(&mut self, depth: usize) -> Vec<Com> {
        let most = self.dice.pick(&[1, 2]);
        self.block(depth, most)
    }

    /// An assignment to a variable of the test: a maximum, a clamp, a flag that flips.
    pub(super) fn turning(&mut self, test: &Bexp) -> Option<Com> {
        let (mut variables, mut sides) = (Vec::new(), Vec::new());
        test.for_each_variable(&mut |var| {
            variables.extend((!self.reserved.contains(&var)).then_some(var))
        });
        test.for_each_operand(&mut |side| sides.push(side.clone()));
        let var = self.dice.recent(&variables)?;
        sides.retain(|side| *side != Aexp::Var(var));
        let value = match (self.dice.below(10), self.dice.recent(&sides)) {
            (0..3, Some(other)) => other,
            (3..5, Some(other)) => self.near_expression(&other),
            (0..8, _) => self.with_operand(Aexp::Var(var), Self::constant),
            _ => self.constant(),
        };
        Some(self.noted(Com::Assign(var, value)))
    }

    /// Patterns of several statements that echoes alone would seldom make.
    fn idiom(&mut self) -> Vec<Com> {
        let mut variables = self.cast.clone();
        variables.retain(|var| !self.reserved.contains(var));
        self.dice.shuffle(&mut variables);
        let [a, b, c] =
            [0, 1, 2].map(|at| variables.get(at).copied().unwrap_or_else(|| self.target()));
        match self.dice.below(14) {
            0..=2 => vec![copy(c, a), copy(a, b), copy(b, c)],
            // A copy whose source changes before the copy is used.
            3..=5 => {
                let change = Aexp::op(Op::Add, Aexp::Var(b), self.leaf());
                vec![copy(a, b), Com::Assign(b, change), copy(c, a)]
            }
            // A value that a branch may replace.
            6..=8 => {
                let (first, second) = (self.leaf(), self.leaf());
                vec![Com::Assign(a, first), self.guarded(vec![Com::Assign(a, second)]), copy(b, a)]
            }
            9 if self.swarm.extensions => {
                vec![Com::Seq(self.simple().into(), self.simple().into()), self.simple()]
            }
            10 | 11 if self.swarm.extensions => self.hidden_division(),
            _ => vec![Com::Assign(a, self.deep_expression())],
        }
    }

    /// A division by a variable that is often 0, where its result seems not to matter.
    fn hidden_division(&mut self) -> Vec<Com> {
        let (divisor, op) = (self.target(), self.dice.pick(&[Op::Div, Op::Mod]));
        let quotient = Aexp::op(op, self.leaf(), Aexp::Var(divisor));
        let test = Bexp::Le(quotient.clone(), self.leaf());
        let (left, right) = self.maybe_swapped(50, literal(0), quotient);
        let test = match self.dice.below(6) {
            0 => test.and(Bexp::Bool(false)),
            1 | 2 => Bexp::Eq(Aexp::op(Op::Mul, left, right), literal(0)),
            _ => self.is_not_zero(Aexp::Var(divisor)).and(test),
        };
        let start = self.dice.percent(50).then(|| set(divisor, self.dice.number(0..=1)));
        start.into_iter().chain([branch(test, vec![self.simple()], Vec::new())]).collect()
    }
}
