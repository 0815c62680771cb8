//! The abstract syntax of IMP.

use std::collections::BTreeSet;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use crate::base::{Num, Op, Var};

/// An arithmetic expression.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Aexp {
    /// A literal.
    Num(Num),
    /// A variable.
    Var(Var),
    /// `left op right`
    Op(Op, Arc<Aexp>, Arc<Aexp>),
}

/// A boolean expression. The parser expresses `<`, `||` and the like with these.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Bexp {
    /// `true` or `false`
    Bool(bool),
    /// `left = right`
    Eq(Aexp, Aexp),
    /// `left <= right`
    Le(Aexp, Aexp),
    /// `~b`
    Not(Arc<Bexp>),
    /// `left && right`, which evaluates `right` only if `left` is true.
    And(Arc<Bexp>, Arc<Bexp>),
}

/// A command. `{}` prints it on one line and `{:#}` lays it out; both read back the same.
///
/// A long program is a `Seq` nested to the right. Walk it with [`Com::statements`], not
/// by recursion.
#[derive(Clone)]
pub enum Com {
    /// `skip`
    Skip,
    /// `x := a`
    Assign(Var, Aexp),
    /// `first; second`
    Seq(Arc<Com>, Arc<Com>),
    /// `if b then c1 else c2 end`
    If(Bexp, Arc<Com>, Arc<Com>),
    /// `while b do body end`
    While(Bexp, Arc<Com>),
}

impl Aexp {
    /// `left op right`
    pub fn op(op: Op, left: Aexp, right: Aexp) -> Aexp {
        Aexp::Op(op, Arc::new(left), Arc::new(right))
    }

    /// Visits this expression and each one inside it, parents first.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Aexp)) {
        visit(self);
        if let Aexp::Op(_, left, right) = self {
            left.walk(visit);
            right.walk(visit);
        }
    }

    pub(crate) fn for_each_variable(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |part| part.as_variable().into_iter().for_each(&mut *visit));
    }

    /// Whether it has a `/` or a `%`, and so may be stuck.
    pub(crate) fn divides(&self) -> bool {
        matches!(self, Aexp::Op(op, left, right) if op.divides() || left.divides() || right.divides())
    }

    pub(crate) fn as_literal(&self) -> Option<&Num> {
        if let Aexp::Num(n) = self { Some(n) } else { None }
    }

    pub(crate) fn as_variable(&self) -> Option<Var> {
        if let Aexp::Var(var) = self { Some(*var) } else { None }
    }

    pub(crate) fn size(&self) -> usize {
        match self {
            Aexp::Op(_, left, right) => 1 + left.size() + right.size(),
            _ => 1,
        }
    }

    /// This expression with each literal and variable replaced.
    pub(crate) fn map_leaves(&self, replace: &impl Fn(&Aexp) -> Aexp) -> Aexp {
        match self {
            Aexp::Op(op, a, b) => Aexp::op(*op, a.map_leaves(replace), b.map_leaves(replace)),
            leaf => replace(leaf),
        }
    }
}

impl Bexp {
    /// `~self`
    pub fn negated(self) -> Bexp {
        Bexp::Not(Arc::new(self))
    }

    /// `self && right`
    pub fn and(self, right: Bexp) -> Bexp {
        Bexp::And(Arc::new(self), Arc::new(right))
    }

    /// Visits both sides of each comparison.
    pub(crate) fn for_each_operand<'a>(&'a self, visit: &mut impl FnMut(&'a Aexp)) {
        match self {
            Bexp::Bool(_) => {}
            Bexp::Eq(left, right) | Bexp::Le(left, right) => {
                [left, right].into_iter().for_each(visit)
            }
            Bexp::Not(inner) => inner.for_each_operand(visit),
            Bexp::And(left, right) => {
                left.for_each_operand(visit);
                right.for_each_operand(visit);
            }
        }
    }

    pub(crate) fn for_each_variable(&self, visit: &mut impl FnMut(Var)) {
        self.for_each_operand(&mut |operand| operand.for_each_variable(visit));
    }

    pub(crate) fn size(&self) -> usize {
        1 + match self {
            Bexp::Bool(_) => 0,
            Bexp::Eq(left, right) | Bexp::Le(left, right) => left.size() + right.size(),
            Bexp::Not(inner) => inner.size(),
            Bexp::And(left, right) => left.size() + right.size(),
        }
    }

    /// This test with each side of each comparison replaced.
    pub(crate) fn map_operands(&self, replace: &impl Fn(&Aexp) -> Aexp) -> Bexp {
        match self {
            Bexp::Bool(_) => self.clone(),
            Bexp::Eq(a, b) => Bexp::Eq(replace(a), replace(b)),
            Bexp::Le(a, b) => Bexp::Le(replace(a), replace(b)),
            Bexp::Not(inner) => inner.map_operands(replace).negated(),
            Bexp::And(a, b) => a.map_operands(replace).and(b.map_operands(replace)),
        }
    }

    pub(crate) fn map_leaves(&self, replace: &impl Fn(&Aexp) -> Aexp) -> Bexp {
        self.map_operands(&|operand| operand.map_leaves(replace))
    }
}

impl Com {
    /// The commands one after another, nested to the right; `skip` if there are none.
    pub fn sequence<C: Into<Arc<Com>>>(commands: impl IntoIterator<Item = C>) -> Arc<Com> {
        Com::nest(commands.into_iter().map(Into::into).collect())
    }

    fn nest(commands: Vec<Arc<Com>>) -> Arc<Com> {
        let nested = commands.into_iter().rev().reduce(|rest, first| Com::Seq(first, rest).into());
        nested.unwrap_or_else(|| Com::Skip.into())
    }

    /// The inverse of [`Com::sequence`]: `a; b; c` gives `a`, `b` and `c`.
    /// A statement is itself a `Seq` only where the program has `(a; b); c`.
    pub fn statements(&self) -> impl Iterator<Item = &Com> {
        let suffixes = std::iter::successors(Some(self), |suffix| match suffix {
            Com::Seq(_, rest) => Some(rest),
            _ => None,
        });
        suffixes.map(|suffix| if let Com::Seq(first, _) = suffix { first } else { suffix })
    }

    /// This command and every one inside it, in the order of the text.
    pub(crate) fn commands(&self) -> impl Iterator<Item = &Com> {
        let mut pending: SmallVec<[&Com; 16]> = smallvec![self];
        std::iter::from_fn(move || {
            let command = pending.pop()?;
            match command {
                Com::Seq(first, second) | Com::If(_, first, second) => {
                    pending.push(second);
                    pending.push(first);
                }
                Com::While(_, body) => pending.push(body),
                Com::Skip | Com::Assign(..) => {}
            }
            Some(command)
        })
    }

    /// The test of an `if` or a `while`.
    pub(crate) fn test(&self) -> Option<&Bexp> {
        if let Com::If(test, ..) | Com::While(test, _) = self { Some(test) } else { None }
    }

    /// Visits each right-hand side, and each side of a comparison.
    pub(crate) fn for_each_expression<'a>(&'a self, mut visit: impl FnMut(&'a Aexp)) {
        for command in self.commands() {
            match (command, command.test()) {
                (Com::Assign(_, value), _) => visit(value),
                (_, Some(test)) => test.for_each_operand(&mut visit),
                _ => {}
            }
        }
    }

    /// Visits each mention of a variable, in the order of the text.
    pub(crate) fn for_each_variable(&self, mut visit: impl FnMut(Var)) {
        for command in self.commands() {
            if let Com::Assign(var, value) = command {
                visit(*var);
                value.for_each_variable(&mut visit);
            } else if let Some(test) = command.test() {
                test.for_each_variable(&mut visit);
            }
        }
    }

    /// Every variable that is read or assigned.
    pub fn variables(&self) -> BTreeSet<Var> {
        let mut variables = BTreeSet::new();
        // Most mentions are of a variable that was met just before, which is quicker to see.
        let mut recent = [None; 16];
        self.for_each_variable(|var| {
            if recent[var.bucket(16)].replace(var) != Some(var) {
                variables.insert(var);
            }
        });
        variables
    }

    /// The number of nodes of the syntax tree, expressions included.
    pub fn size(&self) -> usize {
        let own = |command: &Com| match command {
            Com::Assign(_, value) => 1 + value.size(),
            _ => 1 + command.test().map_or(0, Bexp::size),
        };
        self.commands().map(own).sum()
    }

    /// This command with each assignment and each test replaced, in the order of the text.
    pub(crate) fn rewrite(
        &self,
        assignment: &mut impl FnMut(Var, &Aexp) -> Com,
        test: &impl Fn(&Bexp) -> Bexp,
    ) -> Arc<Com> {
        Com::sequence(self.statements().map(|statement| match statement {
            Com::Skip => Arc::new(Com::Skip),
            Com::Assign(var, value) => Arc::new(assignment(*var, value)),
            Com::Seq(..) => statement.rewrite(assignment, test),
            Com::If(b, yes, no) => Arc::new(Com::If(
                test(b),
                yes.rewrite(assignment, test),
                no.rewrite(assignment, test),
            )),
            Com::While(b, body) => Arc::new(Com::While(test(b), body.rewrite(assignment, test))),
        }))
    }

    /// Detaches the rest of a sequence, if nothing else shares it.
    fn take_rest(&mut self) -> Option<Com> {
        let Com::Seq(_, rest) = self else { return None };
        let rest = Arc::get_mut(rest).filter(|rest| matches!(rest, Com::Seq(..)))?;
        Some(std::mem::replace(rest, Com::Skip))
    }
}

/// Walks along sequences, so that a long program does not overflow the stack.
impl PartialEq for Com {
    fn eq(&self, other: &Com) -> bool {
        let (mut left, mut right) = (self, other);
        while !std::ptr::eq(left, right) {
            (left, right) = match (left, right) {
                (Com::Seq(a, a_rest), Com::Seq(b, b_rest)) if a == b => (a_rest, b_rest),
                (Com::If(a, a1, a2), Com::If(b, b1, b2)) if a == b && a1 == b1 => (a2, b2),
                (Com::While(a, a_body), Com::While(b, b_body)) if a == b => (a_body, b_body),
                (Com::Assign(x, a), Com::Assign(y, b)) => return x == y && a == b,
                (Com::Skip, Com::Skip) => return true,
                _ => return false,
            };
        }
        true
    }
}

impl Eq for Com {}

/// Walks along sequences, so that a long program does not overflow the stack.
impl Drop for Com {
    fn drop(&mut self) {
        let mut rest = self.take_rest();
        while let Some(mut command) = rest {
            rest = command.take_rest();
        }
    }
}
