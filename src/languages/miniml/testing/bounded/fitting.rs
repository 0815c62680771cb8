//! Generating a case inside the bounds.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::admission::dimensions;
use super::run::{Halt, follow};
use crate::base::{Num, Op, Var};
use crate::languages::interface::{
    Bounds, Dice, Generator, MAX_REPAIRS, Materials, Offence, Repair,
};
use crate::miniml::testing::generator::{comparisons, draft};
use crate::miniml::{Case, Expr, Operator};

type Tree = Arc<Expr>;

pub(crate) fn generate(dice: &mut Dice<'_>, generator: &Generator, bounds: &Bounds) -> Case {
    // Cutting a program would have to mind its types, so one that is too big is built with less room.
    let mut room = bounds.largest_size().unwrap_or(usize::MAX);
    let (mut case, materials) = loop {
        let Case { program, numbers } = draft(dice, generator, bounds, room);
        let materials = Materials::new(bounds, generator, numbers);
        let comparisons = &comparisons(generator, bounds);
        let program = Speller { bounds, materials: &materials, comparisons }.respell(&program);
        let program = renamed(&program, &bounds.renaming(&dimensions(&program).names, dice));
        if room == 0 || bounds.check_dimensions(&dimensions(&program)).is_ok() {
            break (Case { program, numbers }, materials);
        }
        room = room.min(program.size().max(room.min(40))) * 7 / 8;
    };
    for _ in 0..MAX_REPAIRS {
        let (at, offence) = match follow(&case.program, &materials.arithmetic) {
            Err(Halt::Outside(at, offence) | Halt::OrderShows(Some((at, offence)))) => {
                (at, offence)
            }
            Err(Halt::Stuck(Some(division))) if bounds.lacks("stuck") => division,
            _ => break,
        };
        case.program = replace(&case.program, at, &repaired(at, &offence, &materials, dice));
    }
    case
}

/// Puts what an implementation has in place of what it lacks, with the same type.
struct Speller<'a> {
    bounds: &'a Bounds,
    materials: &'a Materials,
    comparisons: &'a [Operator],
}

impl Speller<'_> {
    fn respell(&self, expression: &Expr) -> Tree {
        let lacks = |tag| self.bounds.lacks(tag);
        Arc::new(match expression.map_children(|_, child| self.respell(child)) {
            Expr::Num(n) => Expr::Num(self.materials.literal(&n)),
            Expr::Bool(truth) => self.truth(truth),
            Expr::Op(Operator::Arithmetic(op), left, right) if lacks(op.name()) => {
                return self.arithmetic_without(op, left, right);
            }
            Expr::Op(operator, left, right) if lacks(operator.name()) => {
                match self.comparisons.first() {
                    Some(other) => Expr::Op(*other, left, right),
                    None => self.truth(left == right),
                }
            }
            Expr::If(_, yes, _) if lacks("if") => return yes,
            Expr::Let(x, value, body) if lacks("let") => {
                Expr::App(self.function(x, body).into(), value)
            }
            Expr::Fun(x, body) => self.function(x, body),
            other => other,
        })
    }

    fn arithmetic_without(&self, op: Op, left: Tree, right: Tree) -> Tree {
        let (spare, may_negate) =
            (self.materials.spare_operator(), self.materials.has_negative_literals);
        let right = match &*right {
            Expr::Num(n) if (op, spare) == (Op::Sub, Some(Op::Add)) && may_negate => {
                Expr::Num(-n).into()
            }
            _ => right,
        };
        spare.map_or(left.clone(), |op| Expr::Op(Operator::Arithmetic(op), left, right).into())
    }

    fn truth(&self, truth: bool) -> Expr {
        match self.comparisons.first() {
            Some(operator) if self.bounds.lacks(if truth { "true" } else { "false" }) => {
                let right = i64::from(*operator == Operator::Lt);
                let [left, right] =
                    [i64::from(!truth), right].map(|n| Expr::Num(Num::from(n)).into());
                Expr::Op(*operator, left, right)
            }
            _ => Expr::Bool(truth),
        }
    }

    fn function(&self, x: Var, body: Tree) -> Expr {
        // The parameter hides the function's own name, so that captures nothing.
        if self.bounds.lacks("fun") { Expr::Mu(x, x, body) } else { Expr::Fun(x, body) }
    }
}

fn renamed(expression: &Expr, renaming: &BTreeMap<Var, Var>) -> Tree {
    let rename = |var| renaming.get(&var).copied().unwrap_or(var);
    Arc::new(match expression.map_children(|_, child| renamed(child, renaming)) {
        Expr::Var(x) => Expr::Var(rename(x)),
        Expr::Let(x, value, body) => Expr::Let(rename(x), value, body),
        Expr::Fun(x, body) => Expr::Fun(rename(x), body),
        Expr::Mu(f, x, body) => Expr::Mu(rename(f), rename(x), body),
        other => other,
    })
}

fn repaired(at: &Expr, offence: &Offence, materials: &Materials, dice: &mut Dice<'_>) -> Tree {
    let Expr::Op(operator, left, right) = at else { return at.clone().into() };
    let (mut operator, mut operands) = (*operator, [left.clone(), right.clone()]);
    // Of two leaves, a variable is worth more than a literal.
    let worth = |operand: &Expr| operand.size() - usize::from(matches!(operand, Expr::Num(_)));
    match materials.repair(offence, [worth(left), worth(right)], dice) {
        Repair::Operator(other) => operator = Operator::Arithmetic(other),
        Repair::Swap => operands.reverse(),
        Repair::Literal(side, n) => operands[side] = Expr::Num(n).into(),
        Repair::Keep(side) => return operands[side].clone(),
    }
    let [left, right] = operands;
    Expr::Op(operator, left, right).into()
}

/// The expression with `new` in place of this very node.
fn replace(expression: &Expr, old: &Expr, new: &Tree) -> Tree {
    if std::ptr::eq(expression, old) {
        return new.clone();
    }
    expression.map_children(|_, child| replace(child, old, new)).into()
}
