//! Every program of up to four nodes over `X`, `Y` and `1`, smallest first.

use std::sync::{Arc, LazyLock};

use super::names::VARIABLES;
use crate::base::{Num, Op, State};
use crate::imp::{Aexp, Bexp, Case, Com};
use crate::languages::interface::Generator;

const MAX_SIZE: usize = 4;

static PROGRAMS: LazyLock<Vec<Arc<Com>>> =
    LazyLock::new(|| (1..=MAX_SIZE).flat_map(commands).collect());

pub(super) fn count() -> u64 {
    PROGRAMS.len() as u64
}

pub(super) fn case(index: u64, generator: &Generator) -> Option<Case> {
    let program = PROGRAMS.get(usize::try_from(index).ok()?)?.clone();
    let state =
        State::new().with(VARIABLES[0], 2).with(VARIABLES[1], 5).restricted(program.variables());
    let domains = generator.domains(Case::NUMBERS);
    Some(Case::new(program, state, domains[index as usize % domains.len()]))
}

/// Every pair whose sizes add up to `size`.
fn pairs<A: Clone, B: Clone>(
    size: usize,
    left: fn(usize) -> Vec<A>,
    right: fn(usize) -> Vec<B>,
) -> Vec<(A, B)> {
    let mut all = Vec::new();
    for first in 1..size {
        for a in left(first) {
            all.extend(right(size - first).into_iter().map(|b| (a.clone(), b)));
        }
    }
    all
}

fn expressions(size: usize) -> Vec<Aexp> {
    match size {
        0 => Vec::new(),
        1 => vec![Aexp::Num(Num::ONE), Aexp::Var(VARIABLES[0]), Aexp::Var(VARIABLES[1])],
        _ => pairs(size - 1, expressions, expressions)
            .into_iter()
            .flat_map(|(a, b)| {
                [Op::Add, Op::Sub, Op::Mul].map(|op| Aexp::op(op, a.clone(), b.clone()))
            })
            .collect(),
    }
}

/// A comparison has three nodes, so none fits a program this small.
fn tests(size: usize) -> Vec<Bexp> {
    match size {
        1 => vec![Bexp::Bool(false), Bexp::Bool(true)],
        _ => tests(size - 1).into_iter().map(Bexp::negated).collect(),
    }
}

fn commands(size: usize) -> Vec<Arc<Com>> {
    let inner = size - 1;
    let mut all = Vec::from_iter((size == 1).then_some(Com::Skip));
    for var in &VARIABLES[..2] {
        all.extend(expressions(inner).into_iter().map(|value| Com::Assign(*var, value)));
    }
    all.extend(pairs(inner, commands, commands).into_iter().map(|(a, b)| Com::Seq(a, b)));
    all.extend(
        pairs(inner, tests, commands).into_iter().map(|(test, body)| Com::While(test, body)),
    );
    let branches = |size| pairs(size, commands, commands);
    all.extend(pairs(inner, tests, branches).into_iter().map(|(test, (a, b))| Com::If(test, a, b)));
    all.into_iter().map(Arc::new).collect()
}
