//! Cutting a draft down to the constructs and the dimensions that an implementation has.

use std::sync::Arc;

use crate::base::{Num, Var};
use crate::imp::testing::generator::is_loop_variable;
use crate::imp::{Aexp, Bexp, Com};
use crate::languages::interface::{Bounds, Dice, Materials};

pub(super) struct Trimmer<'a> {
    pub(super) bounds: &'a Bounds,
    pub(super) materials: &'a Materials,
    /// What is assigned to itself where there is no `skip`.
    pub(super) idle: Var,
}

impl Trimmer<'_> {
    /// The program with what the implementation lacks replaced, and nested no deeper than it allows.
    pub(super) fn trim(&self, program: &Com) -> Arc<Com> {
        self.block(program, self.bounds.max_nesting.unwrap_or(usize::MAX))
    }

    fn block(&self, command: &Com, nesting: usize) -> Arc<Com> {
        self.sequence(self.statements(command, nesting))
    }

    fn sequence(&self, mut statements: Vec<Com>) -> Arc<Com> {
        if statements.is_empty() && self.bounds.lacks("skip") {
            statements.push(Com::Assign(self.idle, Aexp::Var(self.idle)));
        }
        Com::sequence(statements)
    }

    fn statements(&self, command: &Com, nesting: usize) -> Vec<Com> {
        let depth = self.bounds.max_depth.unwrap_or(usize::MAX);
        let mut kept = Vec::new();
        for statement in command.statements() {
            let tag = if matches!(statement, Com::If(..)) { "if" } else { "while" };
            let test = statement.test().filter(|_| nesting > 0 && !self.bounds.lacks(tag));
            let inner = |part| self.block(part, nesting - 1);
            match (statement, test.and_then(|test| self.test(test, depth))) {
                (Com::Skip, _) => kept.extend((!self.bounds.lacks("skip")).then_some(Com::Skip)),
                (Com::Assign(var, a), _) => kept.push(Com::Assign(*var, self.value(a, depth))),
                (Com::Seq(..), _) => {
                    kept.push(Arc::unwrap_or_clone(self.block(statement, nesting)))
                }
                (Com::If(_, yes, no), Some(test)) => {
                    kept.push(Com::If(test, inner(yes), inner(no)))
                }
                (Com::While(_, body), Some(test)) => kept.push(Com::While(test, inner(body))),
                (Com::If(_, part, _) | Com::While(_, part), None) => {
                    kept.extend(self.statements(part, nesting));
                }
            }
        }
        kept
    }

    fn value(&self, expression: &Aexp, depth: usize) -> Aexp {
        match expression {
            Aexp::Num(n) => Aexp::Num(self.materials.literal(n)),
            Aexp::Var(_) => expression.clone(),
            Aexp::Op(op, left, right) => {
                let lacks_it = self.bounds.lacks(op.name());
                match if lacks_it { self.materials.spare_operator() } else { Some(*op) } {
                    Some(op) if depth > 0 => {
                        Aexp::op(op, self.value(left, depth - 1), self.value(right, depth - 1))
                    }
                    _ => self.value(left, depth),
                }
            }
        }
    }

    /// `None` if the implementation has no test at all.
    fn test(&self, test: &Bexp, depth: usize) -> Option<Bexp> {
        let has = |tag| !self.bounds.lacks(tag);
        let literal =
            |truth: bool| has(if truth { "true" } else { "false" }).then_some(Bexp::Bool(truth));
        let number = |n: bool| Aexp::Num(Num::from(i64::from(n)));
        match test {
            Bexp::Bool(truth) => literal(*truth)
                .or_else(|| self.comparison(true, &number(true), &number(*truth), depth)),
            Bexp::Eq(left, right) | Bexp::Le(left, right) => self
                .comparison(matches!(test, Bexp::Eq(..)), left, right, depth)
                .or_else(|| literal(false)),
            Bexp::Not(inner) if has("not") && depth > 1 => {
                Some(self.test(inner, depth - 1)?.negated())
            }
            Bexp::Not(inner) => self.test(&roughly_negated(inner), depth),
            Bexp::And(left, right) if has("and") && depth > 1 => {
                Some(self.test(left, depth - 1)?.and(self.test(right, depth - 1)?))
            }
            Bexp::And(left, _) => self.test(left, depth),
        }
    }

    /// The comparison that is wanted, or else the other one.
    fn comparison(&self, wants_eq: bool, left: &Aexp, right: &Aexp, depth: usize) -> Option<Bexp> {
        let [left, right] = [left, right].map(|side| self.value(side, depth.saturating_sub(1)));
        match (self.bounds.lacks("eq"), self.bounds.lacks("le")) {
            _ if depth == 0 => None,
            (false, lacks_le) if wants_eq || lacks_le => Some(Bexp::Eq(left, right)),
            (_, false) => Some(Bexp::Le(left, right)),
            _ => None,
        }
    }

    /// Drops statements until the program is small enough, and last those that make loops end.
    pub(super) fn prune(&self, mut program: Arc<Com>, dice: &mut Dice<'_>) -> Arc<Com> {
        let max_size = self.bounds.largest_size().unwrap_or(usize::MAX);
        // Each round drops a statement, unless it is the stand-in for an empty block.
        for _ in 0..program.size() {
            if program.size() <= max_size {
                break;
            }
            let weight = |command: &Com| match command {
                Com::Seq(..) => 0,
                Com::Assign(var, _) if is_loop_variable(*var) => 1,
                Com::Skip | Com::While(..) => 2,
                _ => 10 * command.size(),
            };
            let options = Vec::from_iter(program.commands().map(|it| (weight(it), it)));
            program = self.replace(&program, dice.weighted(&options), None);
        }
        program
    }

    /// The program with another command, or none, in place of this very one.
    pub(super) fn replace(&self, program: &Com, old: &Com, new: Option<&Com>) -> Arc<Com> {
        let inside = |part: &Com| self.replace(part, old, new);
        let mut kept = Vec::new();
        for statement in program.statements() {
            match statement {
                _ if std::ptr::eq(statement, old) => {
                    kept.extend(new.into_iter().flat_map(Com::statements).cloned());
                }
                Com::Skip | Com::Assign(..) => kept.push(statement.clone()),
                Com::Seq(..) => kept.push(Arc::unwrap_or_clone(inside(statement))),
                Com::If(test, yes, no) => kept.push(Com::If(test.clone(), inside(yes), inside(no))),
                Com::While(test, body) => kept.push(Com::While(test.clone(), inside(body))),
            }
        }
        self.sequence(kept)
    }
}

/// A test with no `~` in front that lets a counting loop run about as long as `~test` would.
fn roughly_negated(test: &Bexp) -> Bexp {
    match test {
        Bexp::Bool(truth) => Bexp::Bool(!truth),
        Bexp::Eq(counter, Aexp::Num(end)) | Bexp::Le(counter, Aexp::Num(end)) if end.is_zero() => {
            Bexp::Le(Aexp::Num(Num::ONE), counter.clone())
        }
        Bexp::Eq(counter, end) | Bexp::Le(end, counter) => Bexp::Le(counter.clone(), end.clone()),
        Bexp::Not(inner) => (**inner).clone(),
        Bexp::And(left, _) => roughly_negated(left),
    }
}
