//! Small changes to finished statements.
//!
//! A rewrite has side conditions, and a fault is most often one that was forgotten. So statements
//! that a rewrite may fit are changed just enough to break one: a bound is assigned in a branch, or
//! an increment moves.

use std::sync::Arc;

use super::builder::{Memory, ProgramBuilder, branch, update};
use crate::base::Op;
use crate::imp::Com;

impl ProgramBuilder<'_, '_> {
    /// Changes one statement, at any depth, with the variables and the tests that are near it.
    pub(super) fn disturb(&mut self, statements: &mut Vec<Com>) {
        let Some(at) = self.position_in(statements) else { return };
        let nearby = &statements[at.saturating_sub(1)..statements.len().min(at + 2)];
        let (mut mentions, mut memory) = (Vec::new(), Memory::default());
        for command in nearby.iter().flat_map(Com::commands) {
            if let Com::Assign(var, value) = command {
                mentions.push(*var);
                value.for_each_variable(&mut |var| mentions.push(var));
                memory.expressions.extend((value.size() > 1).then(|| value.clone()));
            } else if let Some(test) = command.test() {
                // What a test reads is the likeliest to have been taken for unchanging.
                test.for_each_variable(&mut |var| mentions.extend([var; 3]));
                memory.tests.push(test.clone());
            }
        }
        if mentions.is_empty() {
            return;
        }
        if self.dice.percent(22) {
            // One variable is made to play two parts, such as a bound and a sum.
            let (merged, kept) = (self.dice.pick(&mentions), self.dice.pick(&mentions));
            let span = at.saturating_sub(3)..statements.len().min(at + 3);
            for statement in &mut statements[span] {
                let rename = |var| if var == merged { kept } else { var };
                *statement = Arc::unwrap_or_clone(statement.renamed(&rename));
            }
        } else {
            let (cast, memory) = (
                std::mem::replace(&mut self.cast, mentions),
                std::mem::replace(&mut self.memory, memory),
            );
            self.disturb_at(statements, at);
            (self.cast, self.memory) = (cast, memory);
        }
    }

    /// A larger statement is the likelier.
    fn position_in(&mut self, statements: &[Com]) -> Option<usize> {
        let sizes = Vec::from_iter(statements.iter().map(Com::size).zip(0..));
        (!sizes.is_empty()).then(|| self.dice.weighted(&sizes))
    }

    fn disturb_inside(&mut self, block: &Com) -> Arc<Com> {
        let mut statements = Vec::from_iter(block.statements().cloned());
        if let Some(at) = self.position_in(&statements) {
            self.disturb_at(&mut statements, at);
        }
        Com::sequence(statements)
    }

    fn disturb_at(&mut self, statements: &mut Vec<Com>, at: usize) {
        let statement = statements[at].clone();
        statements[at] = match (&statement, self.dice.below(100)) {
            (Com::While(test, body), 0..70) => Com::While(test.clone(), self.disturb_inside(body)),
            (Com::If(test, yes, no), 0..25) => {
                Com::If(test.clone(), self.disturb_inside(yes), no.clone())
            }
            (Com::If(test, yes, no), 25..50) => {
                Com::If(test.clone(), yes.clone(), self.disturb_inside(no))
            }
            (Com::Skip, _) => self.intruder(),
            _ => return self.edit(statements, at),
        };
    }

    fn edit(&mut self, statements: &mut Vec<Com>, at: usize) {
        let (statement, beside) = (statements[at].clone(), at + self.dice.below(2));
        let before = at.checked_sub(1).unwrap_or(statements.len() - 1);
        match self.dice.below(100) {
            0..24 => statements.insert(beside, self.intruder()),
            24..37 => statements.insert(beside, self.small_statement()),
            37..45 => statements[at] = self.small_statement(),
            45..72 => statements[at] = self.near_statement(&statement),
            72..78 => statements.insert(beside, self.near_statement(&statement)),
            78..82 => statements.insert(beside, statement),
            82..90 => statements[at] = self.guarded(vec![statement]),
            90..97 => statements.swap(at, before),
            _ => drop(statements.remove(at)),
        }
    }

    /// With another test, value or target, or with its branches swapped or made the same.
    pub(super) fn near_statement(&mut self, statement: &Com) -> Com {
        match statement {
            Com::Assign(_, value) if self.dice.percent(35) => {
                Com::Assign(self.target(), value.clone())
            }
            Com::Assign(var, value) => Com::Assign(*var, self.near_expression(value)),
            Com::If(test, yes, no) if self.dice.percent(25) => {
                Com::If(test.clone(), no.clone(), yes.clone())
            }
            Com::If(test, yes, _) if self.dice.percent(12) => {
                Com::If(test.clone(), yes.clone(), yes.clone())
            }
            Com::If(test, yes, no) => Com::If(self.near_test(test), yes.clone(), no.clone()),
            Com::While(test, body) => Com::While(self.near_test(test), body.clone()),
            Com::Skip | Com::Seq(..) => statement.clone(),
        }
    }

    /// The statements as one branch of a conditional, whose other branch is empty.
    pub(super) fn guarded(&mut self, statements: Vec<Com>) -> Com {
        let (yes, no) = self.maybe_swapped(35, statements, Vec::new());
        branch(self.test(), yes, no)
    }

    /// An assignment to a variable of the statements around, which may hide in a branch or a loop.
    fn intruder(&mut self) -> Com {
        let assignment = match self.dice.below(10) {
            0..4 => update(self.target(), self.dice.pick(&[Op::Add, Op::Add, Op::Sub]), 1),
            _ => self.simple(),
        };
        match self.dice.below(100) {
            0..50 => assignment,
            50..80 => self.guarded(vec![assignment]),
            80..84 => {
                let inner = self.guarded(vec![assignment]);
                self.guarded(vec![inner])
            }
            84..87 => Com::While(self.test(), Com::Skip.into()),
            _ => {
                let test = self.test();
                let body = Com::sequence([assignment].into_iter().chain(self.turning(&test)));
                Com::While(test, body)
            }
        }
    }
}
