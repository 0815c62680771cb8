//! Whether a case is inside the bounds.

use std::collections::BTreeSet;

use super::run::{Halt, Value, follow};
use crate::base::{Op, Outcome};
use crate::languages::interface::{Arithmetic, Bounds, Dimensions, SURVEY_BUDGET, Typing};
use crate::miniml::engines::types::{Binder, Type, infer};
use crate::miniml::{Case, Engine, Expr, Operator};

pub(crate) fn stays_within(case: &Case, bounds: &Bounds) -> Result<(), String> {
    let (program, arithmetic) = (&*case.program, Arithmetic::new(bounds, case.numbers));
    bounds.check_dimensions(&dimensions(program))?;
    for part in program.subexpressions() {
        if let Expr::Num(n) = part {
            arithmetic.check_literal(n)?;
        }
    }
    if bounds.typing != Typing::Untyped && infer(program, bounds.typing).is_none() {
        return Err("it has no type".to_owned());
    }
    if bounds.is_first_order && !is_first_order(program) {
        return Err("it may give a function to a function".to_owned());
    }
    match follow(program, &arithmetic) {
        Ok(Value::Closure(..)) => bounds.require("closure"),
        Ok(_) => Ok(()),
        Err(Halt::Stuck(_)) => bounds.require("stuck"),
        Err(Halt::Repeats) => bounds.require("diverges"),
        Err(Halt::OrderShows(_)) => {
            Err("its outcome depends on the order of evaluation".to_owned())
        }
        Err(Halt::Outside(_, offence)) => Err(offence.to_string()),
        Err(Halt::Unfinished)
            if may_grow(program, &arithmetic)
                && Engine::BigStep.run(case, SURVEY_BUDGET) == Outcome::Diverges =>
        {
            bounds.require("diverges")
        }
        Err(Halt::Unfinished) => Err("it recurses too deeply, or runs too long".to_owned()),
    }
}

/// Whether it has a simple type, and no type in it has an arrow on the left of an arrow.
fn is_first_order(program: &Expr) -> bool {
    fn takes_no_function(mut of: &Type) -> bool {
        while let Type::Arrow(parameter, result) = of {
            if matches!(**parameter, Type::Arrow(..)) {
                return false;
            }
            of = result;
        }
        true
    }
    infer(program, Typing::Simple).is_some_and(|types| {
        types.binders.iter().all(|binder| match binder {
            Binder::Let(of) => takes_no_function(of),
            Binder::Function { parameter, result } => {
                !matches!(parameter, Type::Arrow(..)) && takes_no_function(result)
            }
        })
    })
}

/// Whether a divergent run is inside the bounds whatever its numbers come to be. It must have no
/// way to get stuck, in any order, and no product that could double its width at every call.
fn may_grow(program: &Expr, arithmetic: &Arithmetic) -> bool {
    let is_harmless = |part: &Expr| {
        let Expr::Op(Operator::Arithmetic(op), left, right) = part else { return true };
        arithmetic.always_agrees_on(*op)
            && match (op, &**left, &**right) {
                (Op::Add | Op::Sub, ..)
                | (Op::Mul, Expr::Num(_), _)
                | (Op::Mul, _, Expr::Num(_)) => true,
                (_, _, Expr::Num(divisor)) => !divisor.is_zero(),
                _ => false,
            }
    };
    program.subexpressions().all(is_harmless) && infer(program, Typing::Ml).is_some()
}

/// Mini-ML has no commands, so what nests is `if`, `let` and functions.
pub(super) fn dimensions(program: &Expr) -> Dimensions {
    let mut found = Dimensions { size: 0, nesting: 0, depth: 0, names: BTreeSet::new() };
    let mut pending = vec![(program, 0, 0)];
    while let Some((part, nesting, depth)) = pending.pop() {
        found.size += 1;
        (found.nesting, found.depth) = (found.nesting.max(nesting), found.depth.max(depth));
        let nests = !matches!(part, Expr::Op(..) | Expr::App(..));
        for (child, names) in part.children() {
            found.names.extend(names);
            pending.push((child, nesting + usize::from(nests), depth + 1));
        }
    }
    found
}
