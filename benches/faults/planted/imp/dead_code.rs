//! Liveness by iteration, and dead-code elimination.

use std::sync::Arc;

use juicio::Var;
use juicio::imp::{Aexp, Bexp, Com};

use super::super::trees::{Set, reads, test_reads, writes};

/// What is to stand in place of an assignment, given the set that is live after it.
pub type Rewrite<'a> = &'a mut dyn FnMut(Var, &Aexp, &Set) -> Com;

/// Walks a command backwards, turning the set after it into the set before it.
pub fn backwards(command: &Com, live: &mut Set, fault: &str, rewrite: Rewrite<'_>) -> Arc<Com> {
    let mut statements: Vec<Com> = command.statements().cloned().collect();
    for statement in statements.iter_mut().rev() {
        *statement = match &*statement {
            Com::Skip => Com::Skip,
            Com::Seq(..) => Arc::unwrap_or_clone(backwards(statement, live, fault, rewrite)),
            Com::Assign(x, a) => {
                let rewritten = rewrite(*x, a, live);
                if live.remove(x) {
                    live.extend(
                        reads(a).into_iter().filter(|y| y != x || fault != "kill-comes-after-use"),
                    );
                }
                rewritten
            }
            Com::If(b, yes, no) => {
                let (after, mut before_else) = (live.clone(), live.clone());
                let no = backwards(no, &mut before_else, fault, rewrite);
                let yes = backwards(yes, live, fault, rewrite);
                let killed = |x: &Var| {
                    fault == "conditional-assignment-kills"
                        && after.contains(x)
                        && !live.contains(x)
                };
                before_else.retain(|x| !killed(x));
                live.extend(before_else);
                if fault != "test-of-an-if-is-not-read" {
                    live.extend(test_reads(b));
                }
                Com::If(b.clone(), yes, no)
            }
            Com::While(b, body) => repetition(b, body, live, fault, rewrite),
        };
    }
    Com::sequence(statements)
}

fn repetition(test: &Bexp, body: &Com, live: &mut Set, fault: &str, rewrite: Rewrite<'_>) -> Com {
    if fault == "effect-free-loop-deleted" && writes(body).is_disjoint(live) {
        return Com::Skip;
    } else if fault != "test-of-a-loop-is-not-read" {
        live.extend(test_reads(test));
    }
    let rounds = match fault {
        "liveness-ignores-the-back-edge" | "interference-ignores-the-back-edge" => 0,
        "fixpoint-stops-after-three-rounds" => 3,
        _ => usize::MAX,
    };
    for _ in 0..rounds {
        let mut before_body = live.clone();
        backwards(body, &mut before_body, fault, &mut |_, _, _| Com::Skip);
        if before_body.is_subset(live) {
            break;
        }
        live.extend(before_body);
    }
    let mut before_body = live.clone();
    let body = backwards(body, &mut before_body, fault, rewrite);
    if fault == "assignment-in-a-loop-kills" {
        *live = test_reads(test);
    }
    live.extend(before_body);
    Com::While(test.clone(), body)
}

pub fn optimise(program: &Com, live: &Set, fault: &str) -> Arc<Com> {
    backwards(program, &mut live.clone(), fault, &mut |x, a, live| match live.first() {
        _ if live.contains(&x) => Com::Assign(x, a.clone()),
        // A dead variable interferes with nothing, so it is given the first register.
        Some(first) if fault == "dead-write-clobbers-a-live-register" => {
            Com::Assign(*first, a.clone())
        }
        _ => Com::Skip,
    })
}
