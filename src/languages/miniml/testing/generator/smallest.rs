//! Every closed program of up to three nodes over `x`, `f`, `1` and `true`, smallest first.

use std::sync::{Arc, LazyLock};

use super::builder::{NAMES, Tree};
use crate::base::{Num, Op, Var};
use crate::languages::interface::Generator;
use crate::miniml::{Case, Expr, Operator};

pub(crate) fn enumerated(index: u64, generator: &Generator) -> Option<Case> {
    static PROGRAMS: LazyLock<Vec<Tree>> =
        LazyLock::new(|| (1..=3).flat_map(|size| programs(size, &[])).collect());
    let domains = generator.domains(Case::NUMBERS);
    let program = PROGRAMS.get(usize::try_from(index).ok()?)?.clone();
    Some(Case { program, numbers: domains[index as usize % domains.len()] })
}

fn programs(size: usize, bound: &[Var]) -> Vec<Tree> {
    let [x, f, ..] = *NAMES;
    let under = |size, names: &[Var]| programs(size, &[bound, names].concat());
    let mut all = Vec::new();
    if size == 1 {
        all.extend([Expr::Num(Num::ONE), Expr::Bool(true)]);
        all.extend([x, f].into_iter().filter(|var| bound.contains(var)).map(Expr::Var));
    } else {
        all.extend(under(size - 1, &[x]).into_iter().map(|body| Expr::Fun(x, body)));
        all.extend(under(size - 1, &[f, x]).into_iter().map(|body| Expr::Mu(f, x, body)));
    }
    for (left, right) in (1..size - 1).map(|left| (left, size - 1 - left)) {
        for first in under(left, &[]) {
            all.extend(
                under(right, &[x]).into_iter().map(|body| Expr::Let(x, first.clone(), body)),
            );
            for second in under(right, &[]) {
                let of_both = |operator| Expr::Op(operator, first.clone(), second.clone());
                all.extend([Op::Add, Op::Sub, Op::Mul].map(Operator::Arithmetic).map(of_both));
                all.extend([of_both(Operator::Eq), Expr::App(first.clone(), second)]);
            }
        }
    }
    all.into_iter().map(Arc::new).collect()
}
