//! Folding of literals, in expressions and across comparisons.

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Num, Numbers, Op};

use super::super::trees::{flatten, map_operands, map_parts, num};
use super::Context;

pub fn fold(context: &Context, statement: &Com) -> Option<Vec<Com>> {
    let value = |value: &Aexp| map_parts(value, &|part| operation(context, &part).unwrap_or(part));
    let folded = |test| fold_test(context, &map_operands(test, &value));
    Some(match statement {
        Com::Assign(x, right) => vec![Com::Assign(*x, value(right))],
        Com::If(test, yes, no) => match folded(test) {
            Bexp::Bool(holds) => flatten(if holds { yes } else { no }),
            test => vec![Com::If(test, yes.clone(), no.clone())],
        },
        Com::While(test, body) => vec![Com::While(folded(test), body.clone())],
        _ => return None,
    })
}

fn operation(context: &Context, expression: &Aexp) -> Option<Aexp> {
    let Aexp::Op(op, left, right) = expression else { return None };
    let (Aexp::Num(a), Aexp::Num(b)) = (&**left, &**right) else { return None };
    context.numbers.apply(*op, a, b).map(num)
}

fn fold_test(context: &Context, test: &Bexp) -> Bexp {
    let isolated = |left, n, is_equation| isolate(context, left, n, is_equation);
    let folded = match test {
        Bexp::Eq(Aexp::Num(a), Aexp::Num(b)) => Some(Bexp::Bool(a == b)),
        Bexp::Le(Aexp::Num(a), Aexp::Num(b)) => Some(Bexp::Bool(a <= b)),
        Bexp::Eq(left, Aexp::Num(n)) => isolated(left, n, true).map(|(a, b)| Bexp::Eq(a, b)),
        Bexp::Le(left, Aexp::Num(n)) => isolated(left, n, false).map(|(a, b)| Bexp::Le(a, b)),
        Bexp::Not(inner) => Some(fold_test(context, inner).negated()),
        Bexp::And(a, b) => Some(fold_test(context, a).and(fold_test(context, b))),
        _ => None,
    };
    folded.unwrap_or_else(|| test.clone())
}

/// Moves the literal of `a op c` to the other side of a comparison with `bound`.
fn isolate(context: &Context, left: &Aexp, bound: &Num, is_equation: bool) -> Option<(Aexp, Aexp)> {
    let Aexp::Op(op, rest, right) = left else { return None };
    let Aexp::Num(literal) = &**right else { return None };
    let is_exact = context.numbers == Numbers::Int;
    let is_invertible = is_exact || !is_equation || !bound.is_zero();
    let moved = match op {
        Op::Add if is_exact || literal <= bound || context.has("moved-addend-saturates") => {
            context.numbers.apply(Op::Sub, bound, literal)?
        }
        Op::Sub if is_invertible || context.has("zero-difference-read-as-equality") => {
            bound + literal
        }
        Op::Mul if !is_equation && *literal > Num::ZERO => {
            let quotient = context.numbers.apply(Op::Div, bound, literal)?;
            let is_high =
                &quotient * literal > *bound && !context.has("divided-bound-rounds-to-zero");
            if is_high { &quotient - &Num::ONE } else { quotient }
        }
        _ => return None,
    };
    Some(((**rest).clone(), num(moved)))
}
