//! Looking for an input on which two programs differ. Finding none proves nothing.

mod pairs;

use std::collections::BTreeSet;

pub(crate) use pairs::{Closed, Functions, Statements};

use crate::base::{Budget, Num, Numbers, Outcome, State, Var};
use crate::imp::testing::{Clues, telling_states};
use crate::languages::interface::{Dice, Observation, Observe, smaller_numbers};

/// After this many inputs are undecided, the others get little fuel, since a run that uses it all is slow.
const MAX_PATIENT: usize = 10;
const LITTLE_FUEL: u64 = 5_000;

/// Two programs that take the same inputs.
pub(crate) trait Pair {
    type Result: Observe + PartialEq;

    fn numbers(&self) -> Numbers;
    fn inputs(&self) -> BTreeSet<Var>;
    fn clues(&self) -> Clues;

    /// Each distinct outcome of each program. An unknown one says that there may be others.
    fn outcomes(&self, input: &State, budget: Budget) -> [Vec<Outcome<Self::Result>>; 2];
}

pub(crate) struct Options<'a> {
    /// The inputs that always have these values.
    pub(crate) fixed: &'a [(Var, Num)],
    pub(crate) count: usize,
    pub(crate) seed: u64,
    pub(crate) budget: Budget,
}

pub(crate) struct Difference {
    /// Every input, with its value.
    pub(crate) input: Vec<(Var, Num)>,
    pub(crate) outcomes: [Observation; 2],
}

#[derive(Default)]
pub(crate) struct Search {
    pub(crate) agreed: usize,
    pub(crate) undecided: usize,
    pub(crate) difference: Option<Difference>,
}

/// Whether the two differ, if that is known.
fn differ<T: PartialEq>([ours, theirs]: &[Vec<Outcome<T>>; 2]) -> Option<bool> {
    let is_unknown = |outcome: &Outcome<T>| matches!(outcome, Outcome::Unknown(_));
    let alike = |a: &Outcome<T>, b: &Outcome<T>| {
        a == b || matches!((a, b), (Outcome::Stuck(_), Outcome::Stuck(_)))
    };
    let lacks_one = |whole: &[Outcome<T>], part: &[Outcome<T>]| {
        let is_missing = |one| !is_unknown(one) && !whole.iter().any(|other| alike(one, other));
        !whole.iter().any(is_unknown) && part.iter().any(is_missing)
    };
    match lacks_one(ours, theirs) || lacks_one(theirs, ours) {
        true => Some(true),
        false => (!ours.iter().chain(theirs).any(is_unknown)).then_some(false),
    }
}

pub(crate) fn search(
    pair: &impl Pair,
    &Options { fixed, count, seed, budget }: &Options<'_>,
) -> Search {
    let mut free = pair.inputs();
    free.retain(|var| fixed.iter().all(|(name, _)| name != var));
    let mut search = Search::default();
    let dice = &mut Dice::new(seed, 0);
    for mut input in telling_states(&free, &pair.clues(), pair.numbers(), count, dice) {
        fixed.iter().for_each(|(var, value)| input.set(*var, value.clone()));
        let little = budget.refuelled(budget.fuel.min(LITTLE_FUEL));
        let budget = if search.undecided < MAX_PATIENT { budget } else { little };
        match differ(&pair.outcomes(&input, budget)) {
            Some(false) => search.agreed += 1,
            None => search.undecided += 1,
            Some(true) => {
                let input = shrunk(pair, input, &free, budget);
                let observed = |outcomes: Vec<_>| match &outcomes[..] {
                    [only] => Observation::from(only),
                    several => Observation::many(several),
                };
                let outcomes = pair.outcomes(&input, budget).map(observed);
                let input =
                    pair.inputs().into_iter().map(|var| (var, input.get(var).clone())).collect();
                return Search { difference: Some(Difference { input, outcomes }), ..search };
            }
        }
    }
    search
}

/// Brings values nearer to 0 for as long as the programs still differ: each alone, and equal ones together.
fn shrunk(pair: &impl Pair, input: State, free: &BTreeSet<Var>, budget: Budget) -> State {
    const MAX_ROUNDS: usize = 300;
    let simpler = |input: &State| {
        let mut candidates = free.iter().flat_map(|var| {
            let value = input.get(*var);
            smaller_numbers(value).into_iter().flat_map(move |smaller| {
                let equals = free.iter().filter(|other| input.get(**other) == value);
                let together =
                    equals.fold(input.clone(), |state, other| state.with(*other, smaller.clone()));
                [input.with(*var, smaller), together]
            })
        });
        candidates.find(|candidate| differ(&pair.outcomes(candidate, budget)) == Some(true))
    };
    std::iter::successors(Some(input), simpler).take(MAX_ROUNDS).last().unwrap_or_default()
}
