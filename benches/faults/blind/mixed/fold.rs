//! Constant folding and algebraic identities.

use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Num, Numbers, Op};

use super::super::trees::{flatten, map_blocks, map_expressions, map_parts, may_stick, num, small};
use super::Context;

pub fn fold(program: &Com, cx: &Context) -> Arc<Com> {
    let folded = map_expressions(program, &|value| fold_expression(value, cx));
    map_blocks(&folded, &|block| block.into_iter().flat_map(prune).collect())
}

pub fn fold_expression(value: &Aexp, cx: &Context) -> Aexp {
    map_parts(value, &|part| simplify(&part, cx).unwrap_or(part))
}

fn simplify(part: &Aexp, cx: &Context) -> Option<Aexp> {
    let Aexp::Op(op, left, right) = part else { return None };
    let may_drop =
        |factor| !cx.keeps_stuck || !may_stick(factor) || cx.has("times-zero-drops-a-division");
    match (op, &**left, &**right) {
        (Op::Mul, Aexp::Num(a), Aexp::Num(b)) if cx.has("literal-product-wraps") => {
            Some(num(a.to_i64()?.wrapping_mul(b.to_i64()?)))
        }
        (_, Aexp::Num(a), Aexp::Num(b)) => cx.numbers.apply(*op, a, b).map(Aexp::Num),
        // With literals on the right, each rule is needed only once.
        (Op::Add | Op::Mul, Aexp::Num(_), other) => {
            let swapped = Aexp::op(*op, other.clone(), (**left).clone());
            Some(simplify(&swapped, cx).unwrap_or(swapped))
        }
        (Op::Add | Op::Sub, kept, zero) if small(zero) == Some(0) => Some(kept.clone()),
        (Op::Mul | Op::Div, kept, one) if small(one) == Some(1) => Some(kept.clone()),
        (Op::Mul, factor, zero) if small(zero) == Some(0) && may_drop(factor) => Some(num(0)),
        (_, Aexp::Op(inner, base, first), Aexp::Num(second)) => {
            let Aexp::Num(first) = &**first else { return None };
            let (op, merged) = merge((*inner, first), (*op, second), cx)?;
            Some(Aexp::op(op, (**base).clone(), num(merged)))
        }
        _ => None,
    }
}

/// One operation with a literal that does the work of two.
fn merge((inner, a): (Op, &Num), (outer, b): (Op, &Num), cx: &Context) -> Option<(Op, Num)> {
    let is_exact = cx.numbers == Numbers::Int || cx.has("offsets-merge-across-truncation");
    match (inner, outer) {
        (Op::Add, Op::Add) | (Op::Sub, Op::Sub) => Some((inner, a + b)),
        (Op::Mul, Op::Mul) => Some((Op::Mul, a * b)),
        (Op::Sub, Op::Add) if is_exact && a <= b => Some((Op::Add, b - a)),
        (Op::Sub, Op::Add) if is_exact => Some((Op::Sub, a - b)),
        (Op::Mod, Op::Mod) if !a.is_zero() => {
            let is_absorbed = cx.numbers.apply(Op::Mod, a, b)?.is_zero()
                || cx.has("nested-remainder-needs-only-be-smaller") && b < a;
            is_absorbed.then(|| (Op::Mod, b.clone()))
        }
        _ => None,
    }
}

/// The outcome of a test, if its literals settle it before anything else is evaluated.
pub fn truth(test: &Bexp) -> Option<bool> {
    match test {
        Bexp::Bool(value) => Some(*value),
        Bexp::Eq(Aexp::Num(a), Aexp::Num(b)) => Some(a == b),
        Bexp::Le(Aexp::Num(a), Aexp::Num(b)) => Some(a <= b),
        Bexp::Not(inner) => truth(inner).map(|value| !value),
        Bexp::And(a, b) => Some(truth(a)? && truth(b)?),
        _ => None,
    }
}

fn prune(statement: Com) -> Vec<Com> {
    match &statement {
        Com::If(test, taken, _) if truth(test) == Some(true) => flatten(taken),
        Com::If(test, _, taken) if truth(test) == Some(false) => flatten(taken),
        Com::While(test, _) if truth(test) == Some(false) => Vec::new(),
        _ => vec![statement],
    }
}
