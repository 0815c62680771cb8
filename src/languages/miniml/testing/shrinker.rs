//! The shrinker. Every case that it gives is closed.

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
    let simplest = |part: &Tree, bound: &[Var], pick: &mut Pick| leaves(part, bound, case, pick);
    let program = (pick.each(case.program.subexpressions().skip(1).take(200), closed_part))
        .or_else(|| anywhere(&case.program, &[], pick, &|part, _, pick| cuts(part, pick)))
        .or_else(|| anywhere(&case.program, &[], pick, &simplest))?;
    Some(if to_indices(&program).is_some() {
        Case { program, numbers: case.numbers }
    } else {
        case.clone()
    })
}

/// A subexpression by itself, with 1 for its free variables.
fn closed_part(part: &Expr) -> Tree {
    let one = Expr::Num(Num::ONE).into();
    part.free_variables()
        .into_iter()
        .fold(part.clone().into(), |part: Tree, x| part.substituted(x, &one))
}

/// A change to an expression, given the variables that are bound around it.
type Edit<'a> = &'a dyn Fn(&Tree, &[Var], &mut Pick) -> Option<Tree>;

/// Applies `edit` to this expression, or else to one inside it.
fn anywhere(expression: &Tree, bound: &[Var], pick: &mut Pick, edit: Edit<'_>) -> Option<Tree> {
    edit(expression, bound, pick).or_else(|| {
        expression.children().into_iter().enumerate().find_map(|(position, (child, names))| {
            let new = anywhere(child, &[bound, &names].concat(), pick, edit)?;
            let replace = |at, old: &Tree| if at == position { &new } else { old }.clone();
            Some(Arc::new(expression.map_children(replace)))
        })
    })
}

/// A part in place of the whole, or a step of evaluation.
fn cuts(expression: &Tree, pick: &mut Pick) -> Option<Tree> {
    let mut parts = Vec::new();
    for (child, _) in expression.children() {
        parts.push(child);
        parts.extend(child.children().into_iter().map(|(part, _)| part));
    }
    pick.each(parts, Arc::clone).or_else(|| match (**expression).clone() {
        Expr::Let(x, value, body) => pick.offer(|| body.substituted(x, &value)),
        Expr::Mu(_, x, body) => pick.offer(|| Expr::Fun(x, body).into()),
        Expr::App(function, argument) => match (*function).clone() {
            Expr::Fun(x, body) | Expr::Mu(_, x, body) => {
                pick.offer(|| Expr::Let(x, argument, body).into())
            }
            // Floating the `let` out brings the function and its argument together.
            Expr::Let(x, value, body) => {
                pick.offer(|| Expr::Let(x, value, Expr::App(body, argument).into()).into())
            }
            _ => None,
        },
        _ => None,
    })
}

/// The simplest things that may stand in place of an expression, its own value among them.
fn leaves(expression: &Tree, bound: &[Var], case: &Case, pick: &mut Pick) -> Option<Tree> {
    let simplest = match &**expression {
        Expr::Num(n) => smaller_numbers(n).into_iter().map(Expr::Num).collect(),
        Expr::Bool(_) => Vec::new(),
        _ => {
            let x = bound.first().copied().unwrap_or_else(|| Var::new("x"));
            let mut simplest = vec![Expr::Num(Num::ZERO), Expr::Num(Num::ONE)];
            simplest.extend([
                Expr::Bool(true),
                Expr::Bool(false),
                Expr::Fun(x, Expr::Var(x).into()),
            ]);
            simplest.extend(bound.iter().rev().take(3).copied().map(Expr::Var));
            simplest
        }
    };
    let value = || match evaluate(expression, case.numbers, Budget::fuel(500).max_bits(256)) {
        Outcome::Terminates(Value::Num(n)) if !n.is_negative() => Expr::Num(n).into(),
        _ => expression.clone(),
    };
    pick.each(simplest, Arc::new).or_else(|| pick.offer(value))
}
