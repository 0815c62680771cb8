//! The shrinker. Every case that it gives is closed.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::base::{Budget, Num, Outcome, Var};
use crate::languages::interface::{Pick, Weight, smaller_numbers};
use crate::miniml::{Case, Expr, Value, evaluate, to_indices};

type Tree = Arc<Expr>;

pub(crate) fn weight(case: &Case) -> Weight {
    let mut weight = Weight { size: 0, variables: 0, magnitude: Num::ZERO, clutter: 0 };
    for part in case.program.subexpressions() {
        weight.size += 1;
        match part {
            Expr::Num(n) => {
                weight.magnitude = &weight.magnitude + &n.abs();
                weight.clutter += usize::from(n.is_negative());
            }
            Expr::Var(_) | Expr::Mu(..) => weight.variables += 1,
            Expr::App(..) => weight.clutter += 1,
            _ => {}
        }
    }
    weight
}

/// A candidate that is not closed becomes the case itself, which is no lighter and so is skipped.
pub(crate) fn variant(case: &Case, pick: &mut Pick) -> Option<Case> {
    let program = (pick.each(case.program.subexpressions().skip(1).take(200), closed_part))
        .or_else(|| anywhere(&case.program, &mut Vec::new(), pick, &|part, _| cuts(part)))
        .or_else(|| {
            anywhere(&case.program, &mut Vec::new(), pick, &|part, bound| leaves(part, bound, case))
        })?;
    Some(if to_indices(&program).is_some() {
        Case { program, numbers: case.numbers }
    } else {
        case.clone()
    })
}

/// A subexpression by itself, with 1 for its free variables.
fn closed_part(part: &Expr) -> Tree {
    let mut free = BTreeSet::new();
    part.for_each_reference(&mut Vec::new(), &mut |x, bound| {
        free.extend((!bound.contains(&x)).then_some(x))
    });
    free.into_iter()
        .fold(Arc::new(part.clone()), |part, x| substituted(&part, x, &Expr::Num(Num::ONE).into()))
}

type Options<'a> = &'a dyn Fn(&Tree, &[Var]) -> Vec<Box<dyn FnOnce() -> Tree>>;

/// Replaces this expression, or else one inside it, by one of its `options`.
fn anywhere(
    expression: &Tree,
    bound: &mut Vec<Var>,
    pick: &mut Pick,
    options: Options<'_>,
) -> Option<Tree> {
    pick.each(options(expression, bound), |build| build()).or_else(|| {
        expression.children().into_iter().enumerate().find_map(|(position, (child, names))| {
            let outside = bound.len();
            bound.extend(names);
            let new = anywhere(child, bound, pick, options);
            bound.truncate(outside);
            let new = new?;
            Some(Arc::new(
                expression
                    .map_children(|at, old| if at == position { new.clone() } else { old.clone() }),
            ))
        })
    })
}

fn later(build: impl FnOnce() -> Tree + 'static) -> Box<dyn FnOnce() -> Tree> {
    Box::new(build)
}

/// A part in place of the whole, or a step of evaluation.
fn cuts(expression: &Tree) -> Vec<Box<dyn FnOnce() -> Tree>> {
    let children = expression.children().into_iter().map(|(child, _)| child);
    let parts = children.flat_map(|child| {
        std::iter::once(child).chain(child.children().into_iter().map(|(part, _)| part))
    });
    let mut options: Vec<_> = parts.cloned().map(|part| later(move || part)).collect();
    match (**expression).clone() {
        Expr::Let(x, value, body) => options.push(later(move || substituted(&body, x, &value))),
        Expr::Mu(_, x, body) => options.push(later(move || Expr::Fun(x, body).into())),
        Expr::App(function, argument) => match (*function).clone() {
            Expr::Fun(x, body) | Expr::Mu(_, x, body) => {
                options.push(later(move || Expr::Let(x, argument, body).into()))
            }
            // Floating the `let` out brings the function and its argument together.
            Expr::Let(x, value, body) => options
                .push(later(move || Expr::Let(x, value, Expr::App(body, argument).into()).into())),
            _ => {}
        },
        _ => {}
    }
    options
}

/// The simplest things that may stand in place of an expression, its own value among them.
fn leaves(expression: &Tree, bound: &[Var], case: &Case) -> Vec<Box<dyn FnOnce() -> Tree>> {
    let simplest = match &**expression {
        Expr::Num(n) => smaller_numbers(n).into_iter().map(Expr::Num).collect(),
        Expr::Bool(_) => Vec::new(),
        _ => {
            let x = bound.first().copied().unwrap_or_else(|| Var::new("x"));
            let literals = [
                Expr::Num(Num::ZERO),
                Expr::Num(Num::ONE),
                Expr::Bool(true),
                Expr::Bool(false),
                Expr::Fun(x, Expr::Var(x).into()),
            ];
            literals
                .into_iter()
                .chain(bound.iter().rev().take(3).copied().map(Expr::Var))
                .collect::<Vec<_>>()
        }
    };
    let (whole, numbers) = (expression.clone(), case.numbers);
    let value = move || match evaluate(&whole, numbers, Budget::fuel(500).max_bits(256)) {
        Outcome::Terminates(Value::Num(n)) if !n.is_negative() => Expr::Num(n).into(),
        _ => whole,
    };
    simplest.into_iter().map(|leaf| later(move || leaf.into())).chain([later(value)]).collect()
}

/// Substitution that may capture: a candidate need only be closed, not mean the same.
fn substituted(expression: &Tree, x: Var, value: &Tree) -> Tree {
    if **expression == Expr::Var(x) {
        return value.clone();
    }
    let children = expression.children();
    Arc::new(expression.map_children(|at, child| {
        if children[at].1.contains(&x) { child.clone() } else { substituted(child, x, value) }
    }))
}
