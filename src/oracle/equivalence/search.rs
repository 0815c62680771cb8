//! Looking for an input on which two programs differ. Finding none proves nothing.

use std::collections::BTreeSet;

use super::allowance::{Allowance, Outcomes};
use crate::base::{Budget, Num, Numbers, Outcome, State, Var};
use crate::imp::testing::{Clues, telling_states};
use crate::languages::interface::{Dice, Observation, Observe, smaller_numbers};

/// Two programs that take the same inputs.
pub(crate) trait Pair {
    type Result: Observe + PartialEq;

    fn numbers(&self) -> Numbers;
    fn inputs(&self) -> BTreeSet<Var>;
    fn clues(&self) -> Clues;
    fn outcomes(&self, input: &State, budget: Budget) -> Outcomes<Self::Result>;

    /// The inputs whose values can change an outcome. The others stay at 0.
    fn inputs_that_matter(&self) -> BTreeSet<Var> {
        self.inputs()
    }
}

pub(crate) struct Options<'a> {
    /// The inputs that always have these values.
    pub(crate) fixed: &'a [(Var, Num)],
    pub(crate) count: usize,
    pub(crate) seed: u64,
    /// Of one run.
    pub(crate) budget: Budget,
    /// The steps of all the runs together.
    pub(crate) work: u64,
}

impl Options<'_> {
    /// The inputs to vary.
    fn free(&self, pair: &impl Pair) -> BTreeSet<Var> {
        let mut free = pair.inputs_that_matter();
        free.retain(|var| self.fixed.iter().all(|(name, _)| name != var));
        free
    }

    fn allowance(&self) -> Allowance {
        Allowance::new(self.work, self.budget)
    }

    fn with_fixed(&self, input: &State) -> State {
        input.with_all(self.fixed.iter().cloned())
    }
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
    /// Whether the limit on work left inputs untried, undecided or unshrunk.
    pub(crate) was_cut_short: bool,
}

/// Whether the two differ, if that is known.
fn differ<T: PartialEq>([ours, theirs]: &Outcomes<T>) -> Option<bool> {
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

pub(crate) fn search(pair: &impl Pair, options: &Options<'_>) -> Search {
    let (free, dice) = (options.free(pair), &mut Dice::new(options.seed, 0));
    let (mut search, mut allowance) = (Search::default(), options.allowance());
    for input in telling_states(&free, &pair.clues(), pair.numbers(), options.count, dice) {
        let input = options.with_fixed(&input);
        let runs = |budget| pair.outcomes(&input, budget);
        let Some(outcomes) = allowance.explore(search.undecided, runs) else { break };
        match differ(&outcomes) {
            Some(false) => search.agreed += 1,
            None => search.undecided += 1,
            Some(true) => {
                // What came before has not kept a difference from being found.
                allowance.fell_short = false;
                search.difference = Some(shrunk(pair, (input, outcomes), &free, &mut allowance));
                break;
            }
        }
    }
    Search { was_cut_short: allowance.fell_short, ..search }
}

/// The result of a search that is handed a difference, and has only to shrink it.
pub(super) fn starting_from<P: Pair>(
    pair: &P,
    (input, outcomes): (State, Outcomes<P::Result>),
    options: &Options<'_>,
) -> Search {
    let (free, mut allowance) = (options.free(pair), options.allowance());
    let input = options.with_fixed(&input.restricted(free.iter().copied()));
    let difference = Some(shrunk(pair, (input, outcomes), &free, &mut allowance));
    Search { difference, was_cut_short: allowance.fell_short, ..Search::default() }
}

/// Brings values nearer to 0 for as long as the programs still differ.
fn shrunk<P: Pair>(
    pair: &P,
    (mut input, mut outcomes): (State, Outcomes<P::Result>),
    free: &BTreeSet<Var>,
    allowance: &mut Allowance,
) -> Difference {
    const MAX_ROUNDS: usize = 300;
    for _ in 0..MAX_ROUNDS {
        let run = |candidate: State| {
            let outcomes = allowance.shrink(|budget| pair.outcomes(&candidate, budget))?;
            Some((candidate, outcomes))
        };
        let found = simpler(&input, free).map_while(run).find(|(_, it)| differ(it) == Some(true));
        let Some(found) = found else { break };
        (input, outcomes) = found;
    }
    let observed = |outcomes: Vec<_>| match &outcomes[..] {
        [only] => Observation::from(only),
        several => Observation::many(several),
    };
    let input = pair.inputs().into_iter().map(|var| (var, input.get(var).clone())).collect();
    Difference { input, outcomes: outcomes.map(observed) }
}

/// The input with smaller values: each alone, and equal ones together.
fn simpler(input: &State, free: &BTreeSet<Var>) -> impl Iterator<Item = State> {
    free.iter().flat_map(move |var| {
        let value = input.get(*var);
        smaller_numbers(value).into_iter().flat_map(move |smaller| {
            let equals = free.iter().filter(|other| input.get(**other) == value);
            let together = input.with_all(equals.map(|other| (*other, smaller.clone())));
            let alone = input.with(*var, smaller);
            let together = (together != alone).then_some(together);
            [alone].into_iter().chain(together)
        })
    })
}
