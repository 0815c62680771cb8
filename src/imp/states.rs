//! Initial states that are likely to tell two programs apart.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::{Aexp, Com};
use crate::base::{Num, Numbers, State, Var};
use crate::language::Dice;

/// How many constants are combined with each other.
const MAX_COMBINED: usize = 12;

pub(crate) fn constants(program: &Com) -> Vec<Num> {
    let mut found = Vec::new();
    program.for_each_expression(|expression| {
        expression.walk(&mut |part| {
            found.extend(if let Aexp::Num(n) = part { Some(n.clone()) } else { None })
        });
    });
    found
}

/// Up to `count` distinct states: the plainest first, then each telling value in each variable, then mixtures.
pub(crate) fn telling_states(
    variables: &BTreeSet<Var>,
    constants: &[Num],
    numbers: Numbers,
    count: usize,
    dice: &mut Dice<'_>,
) -> Vec<State> {
    let constants: Vec<Num> =
        constants.iter().cloned().collect::<BTreeSet<_>>().into_iter().collect();
    let small = around((0..6).map(Num::from), numbers);
    let own = around(constants.iter().cloned(), numbers);
    // The solutions of `X + 3 = 1000`, `X * 7 = 91` and the like.
    let largest = || constants.iter().rev().take(MAX_COMBINED);
    let pairs = largest().flat_map(|a| {
        largest().filter(|b| !b.is_zero()).flat_map(move |b| [a + b, a - b, a * b, a.quotient(b)])
    });
    let combined = around(pairs, numbers);

    let state = |value: &mut dyn FnMut(usize) -> Num| {
        variables
            .iter()
            .enumerate()
            .map(|(position, var)| (*var, value(position)))
            .collect::<State>()
    };
    let mut states = vec![State::new(), state(&mut |position| Num::from(position as i64 + 1))];
    let alone = small.iter().chain(&own).chain(&combined).flat_map(|value| {
        variables
            .iter()
            .map(|var| State::new().with(*var, value.clone()))
            .chain([state(&mut |_| value.clone())])
    });
    states.extend(alone.take(count / 2));
    for _ in 0..4 * count {
        states.push(state(&mut |_| match dice.below(20) {
            0..7 if !own.is_empty() => dice.pick(&own),
            7..9 if !combined.is_empty() => dice.pick(&combined),
            9..12 => dice.number(if numbers == Numbers::Int { -200..=200 } else { 0..=200 }),
            _ => dice.pick(&small),
        }));
    }
    let mut seen = FxHashSet::default();
    states.into_iter().filter(|state| seen.insert(state.clone())).take(count).collect()
}

/// These numbers, their neighbours and the negations of all, as far as the domain has them.
fn around(centres: impl Iterator<Item = Num>, numbers: Numbers) -> Vec<Num> {
    let near = centres.flat_map(|n| [&n + &Num::ONE, &n - &Num::ONE, n]).flat_map(|n| [-&n, n]);
    let mut values: Vec<_> =
        near.filter(|n| numbers.contains(n)).collect::<BTreeSet<_>>().into_iter().collect();
    values.sort_by_key(|n| (n.abs(), n.is_negative()));
    values
}
