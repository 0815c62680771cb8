//! Whether the detours that a text takes make no difference to its run.

use std::sync::Arc;

use super::phrases::{Detours, Writer, Written};
use crate::base::{Numbers, Op, Var, with_room};
use crate::imp::{self, Aexp, Bexp, Com};
use crate::languages::interface::{AnyCase, Bounds};
use crate::miniml::{self, Expr, Operator};

pub(super) fn check_imp(writer: &Writer<'_>, case: &imp::Case) -> Written<()> {
    check(writer, case, &|detours| {
        let assignment = &mut |var, value: &Aexp| Com::Assign(var, computed(value, detours));
        let program = case.program.rewrite(assignment, &|test| tested(test, detours));
        Box::new(imp::Case::new(program, case.state.clone(), writer.profile.numbers))
    })
}

pub(super) fn check_miniml(writer: &Writer<'_>, case: &miniml::Case) -> Written<()> {
    check(writer, case, &|detours| {
        Box::new(miniml::Case::new(evaluated(&case.program, detours), writer.profile.numbers))
    })
}

/// `with` gives a case that computes every number that the text does.
fn check(
    writer: &Writer<'_>,
    case: &dyn AnyCase,
    with: &dyn Fn(Detours) -> Box<dyn AnyCase>,
) -> Written<()> {
    let (detours, profile) = (writer.detours.get(), writer.profile);
    let Bounds { bits, is_strict, .. } = profile.bounds;
    let difference = match (writer.numbers, profile.numbers) {
        (Numbers::Nat, Numbers::Int) if detours.goes_below_zero => Some("truncation"),
        (Numbers::Int, Numbers::Nat) => Some("negative"),
        _ => None,
    };
    if let Some(feature) = difference {
        let bounds = Bounds { without: [feature.to_owned()].into(), ..Bounds::default() };
        let (ours, theirs) = (writer.numbers, profile.numbers);
        let why = |why| format!("its numbers are `{ours}` and the profile's `{theirs}`: {why}");
        bounds.admits(case).map_err(why)?;
    }
    // Where two naturals fit, so do their opposites and their difference.
    let is_signed = (writer.numbers, profile.numbers) == (Numbers::Int, Numbers::Int);
    if (detours.negates || detours.takes_differences) && bits.is_some() && is_signed {
        let admitted = Bounds { bits, is_strict, ..Bounds::default() }.admits(&*with(detours));
        admitted.map_err(|why| format!("with what stands for the missing templates, {why}"))?;
    }
    Ok(())
}

fn computed(expression: &Aexp, detours: Detours) -> Aexp {
    let Aexp::Op(op, a, b) = expression else { return expression.clone() };
    let (a, b) = with_room(|| (computed(a, detours), computed(b, detours)));
    match op {
        Op::Sub if detours.negates => {
            Aexp::op(Op::Add, a, Aexp::op(Op::Mul, Aexp::Num((-1).into()), b))
        }
        _ => Aexp::op(*op, a, b),
    }
}

/// `a - b` compares with `b - a` as `a` does with `b`.
fn tested(test: &Bexp, detours: Detours) -> Bexp {
    let side = |a: &Aexp, b: &Aexp| match detours.takes_differences {
        true => computed(&Aexp::op(Op::Sub, a.clone(), b.clone()), detours),
        false => computed(a, detours),
    };
    with_room(|| match test {
        Bexp::Bool(_) => test.clone(),
        Bexp::Eq(a, b) => Bexp::Eq(side(a, b), side(b, a)),
        Bexp::Le(a, b) => Bexp::Le(side(a, b), side(b, a)),
        Bexp::Not(inner) => tested(inner, detours).negated(),
        Bexp::And(a, b) => tested(a, detours).and(tested(b, detours)),
    })
}

fn evaluated(expression: &Arc<Expr>, detours: Detours) -> Arc<Expr> {
    let arithmetic = |op, a, b| Arc::new(Expr::Op(Operator::Arithmetic(op), a, b));
    let minus = |a, b| match detours.negates {
        true => arithmetic(Op::Add, a, arithmetic(Op::Mul, Expr::Num((-1).into()).into(), b)),
        false => arithmetic(Op::Sub, a, b),
    };
    match with_room(|| expression.map_children(|_, part| evaluated(part, detours))) {
        Expr::Op(Operator::Arithmetic(Op::Sub), a, b) => minus(a, b),
        Expr::Op(order @ (Operator::Eq | Operator::Le | Operator::Lt), a, b)
            if detours.takes_differences =>
        {
            // No program has these names, so they hide nothing.
            let [x, y] = ["left side", "right side"].map(Var::new);
            let side = |x, y| minus(Expr::Var(x).into(), Expr::Var(y).into());
            let comparison = Expr::Op(order, side(x, y), side(y, x));
            Expr::Let(x, a, Expr::Let(y, b, comparison.into()).into()).into()
        }
        other => other.into(),
    }
}
