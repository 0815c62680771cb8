//! Building and inspecting IMP's syntax trees: what every optimiser here needs.

use std::collections::BTreeSet;
use std::sync::Arc;

use juicio::imp::{Aexp, Bexp, Com};
use juicio::{Num, Op, Var};

pub type Set = BTreeSet<Var>;

pub fn num(n: impl Into<Num>) -> Aexp {
    Aexp::Num(n.into())
}

/// The value of a literal that fits in 64 bits.
pub fn small(expression: &Aexp) -> Option<i64> {
    if let Aexp::Num(n) = expression { n.to_i64() } else { None }
}

pub fn reads(expression: &Aexp) -> Set {
    match expression {
        Aexp::Num(_) => Set::new(),
        Aexp::Var(x) => Set::from([*x]),
        Aexp::Op(_, left, right) => &reads(left) | &reads(right),
    }
}

pub fn test_reads(test: &Bexp) -> Set {
    Com::While(test.clone(), Com::Skip.into()).variables()
}

/// The variables that a command reads anywhere.
pub fn command_reads(command: &Com) -> Set {
    let own = |statement: &Com| match statement {
        Com::Skip => Set::new(),
        Com::Assign(_, value) => reads(value),
        Com::Seq(a, b) => &command_reads(a) | &command_reads(b),
        Com::If(test, a, b) => &test_reads(test) | &(&command_reads(a) | &command_reads(b)),
        Com::While(test, body) => &test_reads(test) | &command_reads(body),
    };
    command.statements().flat_map(own).collect()
}

/// The variables that a command assigns anywhere.
pub fn writes(command: &Com) -> Set {
    let own = |statement: &Com| match statement {
        Com::Skip => Set::new(),
        Com::Assign(x, _) => Set::from([*x]),
        Com::Seq(a, b) | Com::If(_, a, b) => &writes(a) | &writes(b),
        Com::While(_, body) => writes(body),
    };
    command.statements().flat_map(own).collect()
}

/// Whether it divides by anything but a literal other than 0.
pub fn may_stick(expression: &Aexp) -> bool {
    let Aexp::Op(op, left, right) = expression else { return false };
    let is_safe = matches!(&**right, Aexp::Num(n) if !n.is_zero());
    matches!(op, Op::Div | Op::Mod) && !is_safe || may_stick(left) || may_stick(right)
}

pub fn test_may_stick(test: &Bexp) -> bool {
    match test {
        Bexp::Bool(_) => false,
        Bexp::Eq(a, b) | Bexp::Le(a, b) => may_stick(a) || may_stick(b),
        Bexp::Not(inner) => test_may_stick(inner),
        Bexp::And(a, b) => test_may_stick(a) || test_may_stick(b),
    }
}

/// Whether it has no loop and no division that may stick, so that every run of it ends.
pub fn always_ends(command: &Com) -> bool {
    command.statements().all(|statement| match statement {
        Com::Skip => true,
        Com::Assign(_, value) => !may_stick(value),
        Com::Seq(a, b) => always_ends(a) && always_ends(b),
        Com::If(test, a, b) => !test_may_stick(test) && always_ends(a) && always_ends(b),
        Com::While(..) => false,
    })
}

/// Rewrites each part of an expression, from the leaves up.
pub fn map_parts(expression: &Aexp, rewrite: &impl Fn(Aexp) -> Aexp) -> Aexp {
    rewrite(match expression {
        Aexp::Op(op, a, b) => Aexp::op(*op, map_parts(a, rewrite), map_parts(b, rewrite)),
        leaf => leaf.clone(),
    })
}

/// Rewrites each side of each comparison.
pub fn map_operands(test: &Bexp, rewrite: &impl Fn(&Aexp) -> Aexp) -> Bexp {
    match test {
        Bexp::Bool(_) => test.clone(),
        Bexp::Eq(a, b) => Bexp::Eq(rewrite(a), rewrite(b)),
        Bexp::Le(a, b) => Bexp::Le(rewrite(a), rewrite(b)),
        Bexp::Not(inner) => map_operands(inner, rewrite).negated(),
        Bexp::And(a, b) => map_operands(a, rewrite).and(map_operands(b, rewrite)),
    }
}

/// The statements of a command, with sequences flattened and `skip` left out.
pub fn flatten(command: &Com) -> Vec<Com> {
    let own = |statement: &Com| match statement {
        Com::Skip => Vec::new(),
        Com::Seq(..) => flatten(statement),
        _ => vec![statement.clone()],
    };
    command.statements().flat_map(own).collect()
}

/// Rewrites each list of statements, the innermost first.
pub fn map_blocks(command: &Com, rewrite: &impl Fn(Vec<Com>) -> Vec<Com>) -> Arc<Com> {
    let inner = |statement: Com| match &statement {
        Com::If(test, a, b) => {
            Com::If(test.clone(), map_blocks(a, rewrite), map_blocks(b, rewrite))
        }
        Com::While(test, body) => Com::While(test.clone(), map_blocks(body, rewrite)),
        _ => statement,
    };
    Com::sequence(rewrite(flatten(command).into_iter().map(inner).collect()))
}

/// Rewrites each right-hand side and each side of a comparison.
pub fn map_expressions(command: &Com, rewrite: &impl Fn(&Aexp) -> Aexp) -> Arc<Com> {
    let own = |statement: Com| match &statement {
        Com::Assign(x, value) => Com::Assign(*x, rewrite(value)),
        Com::If(test, a, b) => Com::If(map_operands(test, rewrite), a.clone(), b.clone()),
        Com::While(test, body) => Com::While(map_operands(test, rewrite), body.clone()),
        _ => statement,
    };
    map_blocks(command, &|block| block.into_iter().map(own).collect())
}

/// A variable that is not among `taken`, and is added to them.
pub fn fresh(taken: &mut Set) -> Var {
    (0..).map(|n| Var::new(&format!("t{n}"))).find(|var| taken.insert(*var)).unwrap()
}
