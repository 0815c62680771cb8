//! Work that was done before: jump threading and common subexpressions.

use std::collections::BTreeMap;
use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Bexp, Com};

use super::super::trees::{
    Set, flatten, map_blocks, map_operands, map_parts, reads, test_reads, writes,
};
use super::Context;
use super::fold::{fold_expression, truth};

const MAX_THREADED_SIZE: usize = 60;

pub fn thread_jumps(program: &Com, cx: &Context) -> Arc<Com> {
    map_blocks(program, &|block| {
        let mut done: Vec<Com> = Vec::new();
        for statement in block {
            match done.last().and_then(|previous| thread(previous, &statement, cx)) {
                Some(threaded) => {
                    done.pop();
                    done.push(threaded);
                }
                None => done.push(statement),
            }
        }
        done
    })
}

/// Joins two conditionals, if each branch of the first settles the test of the second.
fn thread(first: &Com, second: &Com, cx: &Context) -> Option<Com> {
    let (Com::If(test, a, b), Com::If(next, yes, no)) = (first, second) else { return None };
    if second.size() > MAX_THREADED_SIZE {
        return None;
    }
    let extended = |branch: &Arc<Com>, outcome: bool| {
        let is_unchanged = writes(branch).is_disjoint(&test_reads(test))
            || !outcome && cx.has("threading-ignores-writes-of-else");
        let holds = if test == next && is_unchanged { outcome } else { settle(branch, next, cx)? };
        Some(Com::sequence([branch.clone(), if holds { yes } else { no }.clone()]))
    };
    Some(Com::If(test.clone(), extended(a, true)?, extended(b, false)?))
}

/// The outcome of a test, given the literals that a branch leaves in variables.
fn settle(branch: &Com, test: &Bexp, cx: &Context) -> Option<bool> {
    let mut flags = BTreeMap::new();
    for statement in flatten(branch) {
        match &statement {
            Com::Assign(x, literal @ Aexp::Num(_)) => drop(flags.insert(*x, literal.clone())),
            Com::While(..) if cx.has("threading-trusts-an-overwritten-flag") => {}
            _ => {
                let written = writes(&statement);
                flags.retain(|x, _| !written.contains(x));
            }
        }
    }
    let known = |part: Aexp| match &part {
        Aexp::Var(x) => flags.get(x).cloned().unwrap_or(part),
        _ => part,
    };
    truth(&map_operands(test, &|side| fold_expression(&map_parts(side, &known), cx)))
}

/// Expressions, each with a variable that holds its value.
type Available = Vec<(Aexp, Var)>;

pub fn reuse_values(program: &Com, cx: &Context) -> Arc<Com> {
    reuse_in(program, Available::new(), cx)
}

fn reuse(value: &Aexp, available: &Available) -> Aexp {
    map_parts(value, &|part| {
        available.iter().find(|(held, _)| *held == part).map_or(part, |(_, x)| Aexp::Var(*x))
    })
}

fn reuse_in(command: &Com, mut available: Available, cx: &Context) -> Arc<Com> {
    Com::sequence(flatten(command).into_iter().map(|statement| {
        let (before, written): (_, Set) = (available.clone(), writes(&statement));
        let spares_holders = matches!(statement, Com::If(..))
            && cx.has("value-survives-a-branch-writing-its-holder");
        available.retain(|(value, holder)| {
            reads(value).is_disjoint(&written) && (spares_holders || !written.contains(holder))
        });
        match &statement {
            Com::Assign(x, value) => {
                let value = reuse(value, &before);
                let lasts = !reads(&value).contains(x)
                    || cx.has("value-available-after-changing-its-operand");
                if lasts && matches!(value, Aexp::Op(..)) {
                    available.push((value.clone(), *x));
                }
                Com::Assign(*x, value)
            }
            Com::If(test, a, b) => Com::If(
                map_operands(test, &|side| reuse(side, &before)),
                reuse_in(a, before.clone(), cx),
                reuse_in(b, before, cx),
            ),
            Com::While(test, body) => {
                let is_stale = cx.has("loop-test-reuses-values-from-before");
                let at_test = if is_stale { &before } else { &available };
                let test = map_operands(test, &|side| reuse(side, at_test));
                Com::While(test, reuse_in(body, available.clone(), cx))
            }
            _ => statement,
        }
    }))
}
