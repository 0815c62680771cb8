//! Collecting like terms, which keeps the assertions of a long program short.

use crate::base::{Num, Numbers, Op, Var};
use crate::imp::syntax::{Aexp, Bexp};
use crate::kernel::arithmetic::Linear;

/// Parts beyond these limits are left as they are written.
const MAX_TERMS: usize = 32;
const MAX_BITS: u64 = 1 << 13;

/// An expression with the same value in every state, in which each linear part is a sum
/// that names each variable once.
pub(crate) fn collected(b: &Bexp, numbers: Numbers) -> Bexp {
    b.map_operands(&|a| part(a, numbers).written())
}

enum Part {
    Linear(Linear<Var>),
    Other(Aexp),
}

fn part(a: &Aexp, numbers: Numbers) -> Part {
    match a {
        Aexp::Num(n) => Part::Linear(Linear::constant(n.clone())),
        Aexp::Var(var) => Part::Linear(Linear::unknown(*var)),
        Aexp::Op(op, left, right) => {
            let (left, right) = (part(left, numbers), part(right, numbers));
            if let (Part::Linear(left), Part::Linear(right)) = (&left, &right)
                && let Some(form) = combined(numbers, *op, left, right)
            {
                return Part::Linear(form);
            }
            Part::Other(joined(*op, left.written(), right.written()))
        }
    }
}

fn combined(
    numbers: Numbers,
    op: Op,
    left: &Linear<Var>,
    right: &Linear<Var>,
) -> Option<Linear<Var>> {
    if left.terms().len() + right.terms().len() > MAX_TERMS || left.bits() + right.bits() > MAX_BITS
    {
        return None;
    }
    match (op, left.as_constant(), right.as_constant()) {
        (_, Some(a), Some(b)) => numbers.apply(op, a, b).map(Linear::constant),
        // A difference of naturals stops at 0, so it is not linear.
        (Op::Sub, ..) if numbers != Numbers::Int => None,
        _ => Linear::combined(op, left, right),
    }
}

/// `left op right`, where `a - m - n` is `a - (m + n)`. That holds of naturals too.
fn joined(op: Op, left: Aexp, right: Aexp) -> Aexp {
    if let (Op::Sub, Aexp::Op(Op::Sub, a, m), Aexp::Num(n)) = (op, &left, &right)
        && let Aexp::Num(m) = &**m
        && !n.is_negative()
    {
        return Aexp::op(Op::Sub, (**a).clone(), Aexp::Num(m + n));
    }
    Aexp::op(op, left, right)
}

impl Part {
    fn written(self) -> Aexp {
        let form = match self {
            Part::Linear(form) => form,
            Part::Other(a) => return a,
        };
        let terms = form.terms().iter().map(|(var, c)| match *c == Num::ONE {
            true => Aexp::Var(*var),
            false => Aexp::op(Op::Mul, Aexp::Num(c.clone()), Aexp::Var(*var)),
        });
        let constant = (!form.constant.is_zero()).then(|| Aexp::Num(form.constant.clone()));
        let sum = terms.chain(constant).reduce(|sum, term| Aexp::op(Op::Add, sum, term));
        sum.unwrap_or(Aexp::Num(Num::ZERO))
    }
}
