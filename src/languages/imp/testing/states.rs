//! Initial states that are likely to tell two programs apart.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::base::{Num, Numbers, State, Var};
use crate::imp::Com;
use crate::languages::interface::Dice;

/// How many constants are combined with each other.
const MAX_COMBINED: usize = 12;

pub(crate) fn constants(program: &Com) -> Vec<Num> {
    let mut found = Vec::new();
    program.for_each_expression(|expression| {
        expression.walk(&mut |part| found.extend(part.as_literal().cloned()));
    });
    found
}

/// Each variable with each constant that a comparison has beside it.
fn comparisons(program: &Com) -> Vec<(Var, Num)> {
    let mut found = Vec::new();
    for test in program.commands().filter_map(Com::test) {
        let mut operands = Vec::new();
        test.for_each_operand(&mut |operand| operands.push(operand));
        for sides in operands.chunks(2) {
            let mut parts = Vec::new();
            sides.iter().for_each(|side| side.walk(&mut |part| parts.push(part)));
            for var in parts.iter().filter_map(|part| part.as_variable()).take(MAX_COMBINED) {
                let literals = parts.iter().filter_map(|part| part.as_literal());
                found.extend(literals.take(MAX_COMBINED).map(|n| (var, n.clone())));
            }
        }
    }
    found
}

/// What the text of programs says about the inputs that matter to them.
#[derive(Default)]
pub(crate) struct Clues {
    pub(crate) constants: Vec<Num>,
    pub(crate) comparisons: Vec<(Var, Num)>,
}

impl Clues {
    pub(crate) fn and(mut self, program: &Com) -> Clues {
        self.constants.extend(constants(program));
        self.comparisons.extend(comparisons(program));
        self
    }
}

/// Up to `count` distinct states: the plainest first, then each telling value in each variable, then mixtures.
pub(crate) fn telling_states(
    variables: &BTreeSet<Var>,
    Clues { constants, comparisons }: &Clues,
    numbers: Numbers,
    count: usize,
    dice: &mut Dice<'_>,
) -> Vec<State> {
    let constants: BTreeSet<Num> = constants.iter().cloned().collect();
    let constants: Vec<Num> = constants.into_iter().filter(|n| numbers.contains(n)).collect();
    let small = around((0..6).map(Num::from).collect(), numbers);
    let own = around(constants.clone(), numbers);
    // The solutions of `X + 3 = 1000`, `X * 7 = 91` and the like.
    let largest = || constants.iter().rev().take(MAX_COMBINED);
    let pairs = largest().flat_map(|a| {
        largest().filter(|b| !b.is_zero()).flat_map(move |b| [a + b, a - b, a * b, a.quotient(b)])
    });
    let combined = around(pairs.collect(), numbers);

    let state = |value: &mut dyn FnMut(usize) -> Num| {
        variables.iter().enumerate().map(|(at, var)| (*var, value(at))).collect::<State>()
    };
    let mut states = vec![State::new(), state(&mut |position| Num::from(position as i64 + 1))];
    let alone = small.iter().chain(&own).chain(&combined).flat_map(|value| {
        let in_one = variables.iter().map(|var| State::new().with(*var, value.clone()));
        in_one.chain([state(&mut |_| value.clone())])
    });
    states.extend(alone.take(count / 2));
    // A conjunction needs all of its variables right at once, which chance alone seldom gives.
    let mut aims = Vec::new();
    for var in variables {
        let beside = comparisons.iter().filter(|(other, _)| other == var);
        let beside: Vec<_> = beside.map(|(_, n)| n.clone()).collect();
        aims.push(if beside.is_empty() { constants.clone() } else { beside });
    }
    for round in 0..4 * count {
        let aim = [0, 100, 0, 70][round % 4];
        states.push(state(&mut |position| match dice.below(20) {
            _ if !constants.is_empty() && dice.percent(aim) => dice.pick(&aims[position]),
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
fn around(centres: Vec<Num>, numbers: Numbers) -> Vec<Num> {
    let near = centres.into_iter().flat_map(|n| [&n + &Num::ONE, &n - &Num::ONE, n]);
    let mut values: Vec<_> = near.flat_map(|n| [-&n, n]).filter(|n| numbers.contains(n)).collect();
    values.sort_by_key(|n| (n.abs(), n.is_negative()));
    values.dedup();
    values
}
