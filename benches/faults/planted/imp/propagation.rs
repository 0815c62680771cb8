//! Propagation of copies, constants and common subexpressions.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Bexp, Com};

use super::super::trees::{reads, writes};

pub fn optimise(program: &Com, fault: &'static str) -> Arc<Com> {
    Known { equal: BTreeMap::new(), fault }.command(program)
}

/// Variables, each with an expression that it is known to equal.
#[derive(Clone)]
struct Known {
    equal: BTreeMap<Var, Aexp>,
    fault: &'static str,
}

impl Known {
    fn expression(&self, expression: &Aexp) -> Aexp {
        match expression {
            Aexp::Num(_) => expression.clone(),
            Aexp::Var(x) => self
                .equal
                .get(x)
                .filter(|a| !matches!(a, Aexp::Op(..)))
                .unwrap_or(expression)
                .clone(),
            Aexp::Op(op, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                let (rebuilt, mirrored) =
                    (Aexp::op(*op, left.clone(), right.clone()), Aexp::op(*op, right, left));
                let commutes = self.fault == "difference-taken-to-commute";
                let holder =
                    self.equal.iter().find(|(_, a)| **a == rebuilt || commutes && **a == mirrored);
                holder.map_or(rebuilt, |(x, _)| Aexp::Var(*x))
            }
        }
    }

    fn test(&self, test: &Bexp) -> Bexp {
        match test {
            Bexp::Bool(_) => test.clone(),
            Bexp::Eq(a, b) => Bexp::Eq(self.expression(a), self.expression(b)),
            Bexp::Le(a, b) => Bexp::Le(self.expression(a), self.expression(b)),
            Bexp::Not(b) => self.test(b).negated(),
            Bexp::And(a, b) => self.test(a).and(self.test(b)),
        }
    }

    /// Forgets all that depends on `x`.
    fn overwrite(&mut self, x: Var) {
        self.equal.remove(&x);
        self.equal.retain(|_, a| match (self.fault, &*a) {
            ("copy-propagated-past-a-write", Aexp::Var(_))
            | ("stale-common-subexpression", Aexp::Op(..)) => true,
            _ => !reads(a).contains(&x),
        });
    }

    fn command(&mut self, command: &Com) -> Arc<Com> {
        let mut statements: Vec<Com> = command.statements().cloned().collect();
        if self.fault == "swap-done-in-sequence" {
            sequence_swaps(&mut statements);
        } else if self.fault == "repeated-test-merged" {
            merge_conditionals(&mut statements);
        }
        Com::sequence(statements.iter().flat_map(|statement| self.statement(statement)))
    }

    fn statement(&mut self, statement: &Com) -> Vec<Com> {
        vec![match statement {
            Com::Skip => Com::Skip,
            Com::Seq(..) => Arc::unwrap_or_clone(self.command(statement)),
            Com::Assign(x, a) => {
                let a = self.expression(a);
                self.overwrite(*x);
                if !reads(&a).contains(x) || self.fault == "stale-common-subexpression" {
                    self.equal.insert(*x, a.clone());
                }
                Com::Assign(*x, a)
            }
            Com::If(b, yes, no) => {
                let mut otherwise = self.clone();
                let rewritten = Com::If(self.test(b), self.command(yes), otherwise.command(no));
                self.equal.retain(|x, a| {
                    otherwise.equal.get(x) == Some(a)
                        || self.fault == "join-trusts-the-first-branch"
                });
                rewritten
            }
            Com::While(b, body) => return self.repetition(b, body),
        }]
    }

    fn repetition(&mut self, test: &Bexp, body: &Com) -> Vec<Com> {
        let before = self.equal.clone();
        writes(body).into_iter().for_each(|x| self.overwrite(x));
        let mut inside = self.clone();
        if self.fault == "constant-propagated-into-a-loop" {
            inside.equal.extend(before.into_iter().filter(|(_, a)| matches!(a, Aexp::Num(_))));
        }
        let rewritten = Com::While(inside.test(test), inside.command(body));
        let mut hoisted = Vec::new();
        for statement in body.statements() {
            match (self.fault, statement) {
                // The copy is taken to hold after the loop, though its source has moved on.
                ("lost-copy", Com::Assign(x, y @ Aexp::Var(source)))
                    if x != source && writes(body).contains(source) =>
                {
                    self.equal.insert(*x, y.clone());
                }
                ("invariant-hoisted-from-an-idle-loop", Com::Assign(_, a))
                    if reads(a).is_disjoint(&writes(body)) =>
                {
                    hoisted.push(statement.clone());
                }
                _ => {}
            }
        }
        hoisted.push(rewritten);
        hoisted
    }
}

/// Reads `t := a; a := b; b := t` as a parallel copy, and then does it one copy after another.
fn sequence_swaps(statements: &mut [Com]) {
    for last in 2..statements.len() {
        if let [
            Com::Assign(t, Aexp::Var(a)),
            Com::Assign(a2, Aexp::Var(b)),
            Com::Assign(b2, Aexp::Var(t2)),
        ] = &statements[last - 2..=last]
            && (t, a, b) == (t2, a2, b2)
        {
            statements[last] = Com::Assign(*b, Aexp::Var(*a));
        }
    }
}

/// Joins two conditionals with one test, though the first may change its result.
fn merge_conditionals(statements: &mut [Com]) {
    for second in 1..statements.len() {
        if let [Com::If(b, yes, no), Com::If(again, then, otherwise)] =
            &statements[second - 1..=second]
            && b == again
        {
            let both =
                |first: &Arc<Com>, next: &Arc<Com>| Com::sequence([first.clone(), next.clone()]);
            statements[second] = Com::If(b.clone(), both(yes, then), both(no, otherwise));
            statements[second - 1] = Com::Skip;
        }
    }
}
