//! Many cases as one, which comes out right only if each of them does.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::description::Description;
use super::form::Form;
use super::names::Supply;
use super::observing::{discarded, value_of};
use super::writer::variables;
use crate::base::{Num, Numbers, Op, State, Var};
use crate::imp::{self, Com};
use crate::miniml::{self, Expr, Observed, Operator};

/// The domain of a pack. A case is written only if it runs alike in its own and in the profile's,
/// unless there is a template for the subtraction of the naturals.
fn domain(profile: &Description, domains: &[Numbers]) -> Option<Numbers> {
    let first = *domains.first()?;
    match domains.iter().all(|numbers| *numbers == first) {
        true => Some(first),
        false => (!profile.syntax.has(Form::Monus)).then_some(profile.numbers),
    }
}

/// The programs in sequence, each on variables of its own. A name may be what shows a fault, so
/// the first case that has one keeps it.
pub(super) fn of_imp(profile: &Description, cases: &[&imp::Case]) -> Option<imp::Case> {
    let numbers = domain(profile, &Vec::from_iter(cases.iter().map(|case| case.numbers)))?;
    let own = Vec::from_iter(cases.iter().map(|case| variables(case)));
    let (mut supply, mut used) = (Supply::new(&profile.naming), BTreeSet::new());
    let all = BTreeSet::from_iter(own.iter().flatten().copied());
    for var in &all {
        supply.claim(var.name());
    }
    let (mut statements, mut state) = (Vec::new(), State::new());
    for (case, own) in cases.iter().zip(own) {
        let mut renaming = BTreeMap::new();
        for var in own {
            let mut name = var;
            while used.contains(&name) || (name != var && all.contains(&name)) {
                name = Var::new(&supply.fresh().ok()?);
            }
            used.insert(name);
            state.set(name, case.state.get(var).clone());
            renaming.insert(var, name);
        }
        let program = case.program.renamed(&|var| renaming[&var]);
        statements.extend(program.statements().cloned());
    }
    Some(imp::Case::new(Com::sequence(statements), state, numbers))
}

/// The program that counts how many of these have the value that they should.
pub(super) fn of_miniml(profile: &Description, cases: &[&miniml::Case]) -> Option<miniml::Case> {
    let numbers = domain(profile, &Vec::from_iter(cases.iter().map(|case| case.numbers)))?;
    let number = |n: Num| Arc::new(Expr::Num(n));
    let sum = |a, b| Arc::new(Expr::Op(Operator::Arithmetic(Op::Add), a, b));
    let equal = |a, b| Arc::new(Expr::Op(Operator::Eq, a, b));
    let point = |test, truth: bool| {
        Arc::new(Expr::If(test, number(i64::from(truth).into()), number(i64::from(!truth).into())))
    };
    // An `=` or an `if` that always said yes would let every other part pass.
    let mut points = vec![point(equal(number(0.into()), number(1.into())), false)];
    for case in cases {
        let program = case.program.clone();
        points.push(match value_of(case)? {
            Observed::Closure if profile.output.shows_closures() => return None,
            // Alone too, it would be asked only to run to its end.
            Observed::Closure => discarded(case).program,
            Observed::Bool(truth) => point(program, truth),
            Observed::Num(n) => {
                // As a literal, the value could be misread just as the program's own is.
                let half = n.quotient(&2.into());
                point(equal(program, sum(number(&n - &half), number(half))), true)
            }
        });
    }
    // Adding in pairs keeps the program shallow.
    while points.len() > 1 {
        points = points.chunks(2).filter_map(|pair| pair.iter().cloned().reduce(sum)).collect();
    }
    Some(miniml::Case::new(points.pop()?, numbers))
}
