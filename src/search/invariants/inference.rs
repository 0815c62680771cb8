//! An inference under way: its stations, and the paths between them.

use std::collections::BTreeSet;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::alignment::Alignment;
use super::conjecture::{Conjecture, Level};
use super::property::Property;
use super::task::{Task, is_running};
use super::witness::{Witness, witness};
use crate::base::{Num, State};
use crate::kernel::arithmetic::{Formula, Polynomial};
use crate::kernel::simulation::{Arrival, Plan, Position};
use crate::kernel::symbolic::{
    Atom, Cell, Comparison, EFFORTS, Expression, Knowledge, Location, Path, PathCondition, Side,
    Trace, Value,
};
use crate::search::Dice;

const MAX_STATIONS: usize = 400;

/// How many stations one pair of positions may have, before the other arrivals there share one.
const MAX_CLASSES: usize = 8;

/// How the arrivals at a pair of positions are divided among stations. Their invariant is then a
/// disjunction, such as "nothing has happened yet, or the test has been true".
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Partition {
    Single,
    /// By whether they enter a loop or have come round it.
    ByEntry,
    /// By where they come from, and along which path.
    ByPath,
}

#[derive(Clone, Copy)]
pub(super) struct Method {
    pub(super) level: Level,
    pub(super) partition: Partition,
    /// For each question of arithmetic.
    pub(super) effort: u64,
}

/// A pair of positions with a conjecture: a link that is being made.
pub(super) struct Station<'a> {
    pub(super) at: [Position; 2],
    pub(super) plan: Plan,
    /// What holds here, if it is given and not inferred.
    pub(super) given: Option<&'a Property>,
    pub(super) conjecture: Conjecture,
    pub(super) rank: Vec<Expression>,
    /// The stations that its paths arrive at, each with whether only one program has moved.
    pub(super) successors: BTreeSet<(usize, bool)>,
}

/// An inference has come to nothing.
pub(super) struct Failed;

pub(super) struct Inference<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) alignment: &'a Alignment<'a>,
    pub(super) method: Method,
    pub(super) stations: Vec<Station<'a>>,
    by_class: FxHashMap<([Position; 2], u64), usize>,
    pub(super) dice: Dice<'static>,
    pub(super) allowance: u64,
    /// Values of the first program's variables with which a path broke an equation or the goal. The most
    /// telling come first. They were not initial values, but a run that starts with them may fail too.
    pub(super) hints: Vec<State>,
}

/// A path from a station, at its end.
pub(super) struct Leg {
    pub(super) at: [Position; 2],
    pub(super) class: u64,
    pub(super) is_one_sided: bool,
    pub(super) trace: Trace<PathCondition>,
}

/// Knowledge that also keeps a hash of the results of the tests.
#[derive(Clone)]
pub(super) struct Noted<K>(pub(super) K, pub(super) u64);

impl<K: Knowledge> Knowledge for Noted<K> {
    fn fork(self, path: &Path, test: Comparison, operands: [Value; 2]) -> [Option<Self>; 2] {
        let [holding, failing] = self.0.fork(path, test, operands);
        let noted = |known, result: bool| Noted(known, FxBuildHasher.hash_one((self.1, result, 1)));
        [holding.map(|known| noted(known, true)), failing.map(|known| noted(known, false))]
    }

    fn take_spent(&mut self) -> u64 {
        self.0.take_spent()
    }

    fn size(&self) -> usize {
        self.0.size()
    }
}

impl<'a> Inference<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        alignment: &'a Alignment<'a>,
        method: Method,
        allowance: u64,
    ) -> Self {
        let (stations, by_class, hints, dice) =
            (Vec::new(), FxHashMap::default(), Vec::new(), Dice::new(0, 0));
        Inference { task, alignment, method, stations, by_class, dice, allowance, hints }
    }

    pub(super) fn predecessors(&self, at: usize) -> Vec<usize> {
        let leads_here =
            |from: &usize| self.stations[*from].successors.iter().any(|(to, _)| *to == at);
        (0..self.stations.len()).filter(leads_here).collect()
    }

    /// The paths from a station where `atoms` hold, and what the `observed` expressions are at its start.
    pub(super) fn legs(
        &mut self,
        source: usize,
        atoms: &[Atom],
        observed: &[Expression],
    ) -> Result<(Vec<Polynomial>, Vec<Leg>), Failed> {
        let (Station { at, plan, given, .. }, numbers) =
            (&self.stations[source], self.task.numbers);
        let known = PathCondition::new(numbers, self.method.effort);
        let Arrival { at, mut trace, moved } =
            self.alignment.pair.start(*at, known, numbers).or(Err(Failed))?;
        given.iter().for_each(|property| property.assume(&mut trace));
        atoms.iter().for_each(|atom| trace.assume(atom));
        let before = polynomials(&mut trace, observed)?;
        let start =
            Arrival { at, trace: Trace { path: trace.path, known: Noted(trace.known, 0) }, moved };

        let (mut legs, mut allowance) =
            (Vec::new(), self.allowance.saturating_sub(20 * atoms.len() as u64));
        let followed =
            self.alignment.pair.follow(plan, start, &mut allowance, &mut |end, allowance| {
                let Trace { path, known: Noted(known, route) } = end.trace;
                // This pays for keeping the path, and so bounds the memory.
                *allowance = allowance.saturating_sub(100 + 8 * path.origins().len() as u64);
                let (class, is_one_sided) = (self.class(at, end.at, route), end.moved != [true; 2]);
                legs.push(Leg { at: end.at, class, is_one_sided, trace: Trace { path, known } });
                Ok(())
            });
        self.allowance = allowance;
        followed.map(|()| (before, legs)).or(Err(Failed))
    }

    pub(super) fn class(&self, from: [Position; 2], to: [Position; 2], route: u64) -> u64 {
        let has_come_round = |side: usize| match (from[side], to[side]) {
            (Position::At { point: from, .. }, Position::At { point: head, .. }) => {
                self.task.outlines[side].loops.get(&head).is_some_and(|body| body.contains(&from))
            }
            _ => false,
        };
        match self.method.partition {
            _ if self.task.given_at(to).is_some() => 0,
            Partition::Single => 0,
            Partition::ByEntry => u64::from(has_come_round(0) || has_come_round(1)),
            Partition::ByPath => FxBuildHasher.hash_one((from, route)) | 1,
        }
    }

    pub(super) fn is_over(&self, at: [Position; 2]) -> bool {
        self.alignment.pair.is_excused(at) || !at.into_iter().any(is_running)
    }

    /// What must hold at these positions, whatever is inferred.
    pub(super) fn goal(&self, at: [Position; 2]) -> Option<&'a Property> {
        static FALSE: Property = Property::Any(Vec::new());
        match at {
            _ if self.alignment.pair.is_excused(at) => None,
            [Position::End, Position::End] => Some(&self.task.post),
            _ if self.is_over(at) => Some(&FALSE),
            _ => self.task.given_at(at),
        }
    }

    pub(super) fn breach_of_the_goal(&mut self, leg: &mut Leg) -> Option<Formula> {
        let breaches = self.goal(leg.at)?.breaches(&mut leg.trace);
        breaches.into_iter().find(|breach| !self.excludes(leg, breach))
    }

    pub(super) fn excludes(&mut self, leg: &mut Leg, breach: &Formula) -> bool {
        self.excludes_all(leg, vec![breach.clone()]) || self.excludes_with_more_effort(leg, breach)
    }

    /// A second try at a breach that no numbers are found for, if the method is a thorough one.
    pub(super) fn excludes_with_more_effort(&mut self, leg: &mut Leg, breach: &Formula) -> bool {
        if self.method.effort != EFFORTS[1]
            || self.witness(leg, breach).is_some_and(|it| it.is_exact)
        {
            return false;
        }
        leg.trace.known.effort = EFFORTS[2].min(self.allowance / 4);
        let is_excluded = leg.trace.known.excludes(breach);
        leg.trace.known.effort = self.method.effort;
        self.allowance = self.allowance.saturating_sub(leg.trace.known.take_spent());
        is_excluded
    }

    pub(super) fn witness(&mut self, leg: &Leg, wanted: &Formula) -> Option<Witness> {
        witness(&leg.trace.known, wanted, self.task.numbers, &mut self.dice, &mut self.allowance)
    }

    pub(super) fn excludes_all(&mut self, leg: &mut Leg, breaches: Vec<Formula>) -> bool {
        let are_excluded = self.allowance > 0 && leg.trace.known.meets_one_of(vec![breaches]);
        self.allowance = self.allowance.saturating_sub(leg.trace.known.take_spent());
        are_excluded
    }

    pub(super) fn station_for(&self, at: [Position; 2], class: u64) -> Option<usize> {
        let is_full =
            || self.by_class.keys().filter(|(other, _)| *other == at).count() >= MAX_CLASSES;
        let shared = || self.by_class.get(&(at, 0)).filter(|_| is_full());
        self.by_class.get(&(at, class)).or_else(shared).copied()
    }

    pub(super) fn add_class(&mut self, at: [Position; 2], class: u64) -> Result<usize, Failed> {
        let count = self.by_class.keys().filter(|(other, _)| *other == at).count();
        let index = self.add_station(at, self.task.locations(at), self.task.given_at(at))?;
        self.by_class.insert((at, if count < MAX_CLASSES { class } else { 0 }), index);
        Ok(index)
    }

    pub(super) fn add_station(
        &mut self,
        at: [Position; 2],
        locations: Vec<Location>,
        given: Option<&'a Property>,
    ) -> Result<usize, Failed> {
        let plan = self.alignment.plan(self.task, at, &mut self.allowance);
        let conjecture = Conjecture::new(self.task, locations, self.method.level);
        let (rank, successors) = Default::default();
        self.stations.push(Station { at, plan, given, conjecture, rank, successors });
        if self.stations.len() <= MAX_STATIONS { Ok(self.stations.len() - 1) } else { Err(Failed) }
    }
}

pub(super) fn read_all(locations: &[Location]) -> Vec<Expression> {
    locations.iter().copied().map(Expression::Read).collect()
}

pub(super) fn polynomials(
    trace: &mut Trace<PathCondition>,
    expressions: &[Expression],
) -> Result<Vec<Polynomial>, Failed> {
    expressions.iter().map(|it| trace.polynomial(it).ok_or(Failed)).collect()
}

/// The variables of the first program among some locations, with their values.
pub(super) fn state_of(locations: &[Location], values: Option<Vec<Num>>) -> State {
    let binding = |(location, value): (&Location, Num)| match location {
        (Side::A, Cell::Var(var)) => Some((*var, value)),
        _ => None,
    };
    locations.iter().zip(values.unwrap_or_default()).filter_map(binding).collect()
}
