//! Finding every outcome of a program, under any operational semantics.
//!
//! A run is followed as far as its next fork. The configurations after forks are visited once
//! each, breadth first and by turns, so that an endless branch hides no other. A deterministic
//! program is just the case with no forks.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::explorable::{Explorable, Focus, Move, ResolvedSet, Route};
use super::forks::Forks;
use super::watch::{CycleDetector, Watch};
use crate::base::{Budget, Meter, Num, Numbers, Outcome, State, Stop};
use crate::kernel::{
    Checked, Derivation, Evidence, MayDiverge, Stuck, Underivable, WRONG_EVIDENCE, Witness,
    of_divergence,
};
use crate::while_lang::Claim;

/// The steps that one run takes before the others have a turn.
const TURN: usize = 512;
/// How many final states are listed when there may be no end to them.
const MAX_LISTED: usize = 1_000;

type Derived = Result<Checked<Claim>, Underivable>;
/// A derivation that is not yet checked, and that may come to a dead end.
type Attempt = Result<Derivation<Claim>, Stop>;

/// The outcomes of a program from one state.
pub(crate) struct Exploration {
    /// Final states in order, then at most one each of diverges, stuck and unknown.
    pub(crate) outcomes: Vec<Outcome<State>>,
    pub(crate) steps: u64,
    pub(crate) looped: bool,
    start: Box<dyn MayDiverge<Claim = Claim>>,
    attempt: Box<dyn Fn(usize) -> Attempt>,
    numbers: Numbers,
}

impl Exploration {
    /// Derives one of the outcomes. For a stuck one, that is the sequence that gets stuck.
    pub(crate) fn derive(&self, outcome: usize) -> Derived {
        let attempt = || (self.attempt)(outcome);
        match &self.outcomes[outcome] {
            Outcome::Terminates(_) => checked(attempt(), self.numbers),
            Outcome::Diverges => of_divergence(&*self.start, checked(attempt(), self.numbers)),
            Outcome::Stuck(reason) => match attempt() {
                Ok(spine) if spine.dead_end().is_some() => Err(Underivable::Stuck(reason.clone())),
                sequence => checked(sequence, self.numbers),
            },
            Outcome::Unknown(reason) => Err(Underivable::Unknown(reason.clone())),
        }
    }

    /// Checked evidence for a stuck outcome of the natural semantics.
    pub(crate) fn derive_stuck(&self, outcome: usize) -> Result<Stuck<Claim>, Underivable> {
        (self.attempt)(outcome)?.check_stuck(self.numbers).map_err(Underivable::Rejected)
    }

    pub(crate) fn derive_unless_stuck(&self, outcome: usize) -> Derived {
        match &self.outcomes[outcome] {
            Outcome::Stuck(reason) => Err(Underivable::Stuck(reason.clone())),
            _ => self.derive(outcome),
        }
    }
}

pub(crate) fn explore<C: Explorable>(start: C, numbers: Numbers, budget: Budget) -> Exploration {
    let Explorer { start, meter, forks, endings, divergence, .. } =
        Explorer::run(start, numbers, budget);
    let (outcomes, nodes) = endings.outcomes(divergence.is_some());
    let (steps, looped) = (meter.steps(), meter.looped);
    let diverging = outcomes.iter().position(|outcome| *outcome == Outcome::Diverges);
    let focus = Box::new(start.focus().clone());
    let attempt = move |outcome: usize| match (nodes[outcome], &divergence) {
        (_, Some(route)) if diverging == Some(outcome) => {
            // Searching at once gives the shortest way into a recurrent set.
            let impatient = budget.impatient().refuelled(steps);
            let set = route.evidence.as_ref().and_then(Evidence::set);
            let sooner =
                set.and_then(|_| Explorer::run(start.clone(), numbers, impatient).divergence);
            produce(start.focus(), sooner.as_ref().unwrap_or(route), numbers, budget)
        }
        (Some(node), _) if forks.len() > 1 || steps <= budget.max_nodes as u64 => {
            produce(start.focus(), &Route::new(forks.choices_to(node), None), numbers, budget)
        }
        _ => Err(Stop::TooManyNodes),
    };
    Exploration { outcomes, steps, looped, start: focus, attempt: Box::new(attempt), numbers }
}

fn produce<F: Focus>(start: &F, route: &Route<F>, numbers: Numbers, budget: Budget) -> Attempt {
    start.produce(route, &mut Meter::new(numbers, budget.for_derivation()))
}

fn checked(attempt: Attempt, numbers: Numbers) -> Derived {
    attempt?.check(numbers).map_err(Underivable::Rejected)
}

struct Explorer<C: Explorable> {
    start: C,
    meter: Meter,
    watch: Watch<C::Focus>,
    forks: Forks,
    visited: FxHashMap<C, usize>,
    bulk: usize,
    waiting: VecDeque<PendingRun<C>>,
    endings: Endings,
    /// The kernel has accepted its evidence.
    divergence: Option<Route<C::Focus>>,
}

/// A run since the node that it last passed.
struct PendingRun<C: Explorable> {
    node: usize,
    here: C,
    cycles: CycleDetector<C::Focus>,
}

impl<C: Explorable> Explorer<C> {
    fn run(start: C, numbers: Numbers, budget: Budget) -> Explorer<C> {
        let meter = Meter::new(numbers, budget);
        let (watch, forks) = (Watch::new(&meter), Forks::new());
        let first = PendingRun { node: 0, here: start.clone(), cycles: CycleDetector::new() };
        let waiting = VecDeque::from([first]);
        let (visited, bulk, endings, divergence) = Default::default();
        let mut explorer =
            Explorer { start, meter, watch, forks, visited, bulk, waiting, endings, divergence };
        while let Some(run) = explorer.waiting.pop_front() {
            explorer.take_turn(run);
        }
        if explorer.divergence.is_none() {
            explorer.look_for_cycle_of_forks();
        }
        explorer
    }

    fn take_turn(&mut self, mut run: PendingRun<C>) {
        for _ in 0..TURN {
            if self.is_endless(&mut run) {
                return;
            }
            match run.here.step(&mut self.meter) {
                Ok(Move::Forced) => {}
                Ok(Move::Fork(onward)) => return self.fork(run.node, onward),
                Ok(Move::End(outcome)) => return self.endings.add(outcome, run.node),
                Err(stop) => return self.stopped(run, stop),
            }
        }
        self.waiting.push_back(run);
    }

    fn fork(&mut self, from: usize, onward: Vec<C>) {
        let room = (self.meter.budget.fuel / 100).clamp(10_000, 1 << 22) as usize;
        for (choice, here) in onward.into_iter().enumerate() {
            let node = self.forks.len();
            match self.visited.get(&here) {
                Some(known) => self.forks.connect(from, choice, *known),
                None if self.bulk < room => {
                    self.bulk += here.bulk();
                    self.forks.connect(from, choice, node);
                    self.visited.insert(here.clone(), node);
                    self.waiting.push_back(PendingRun { node, here, cycles: CycleDetector::new() });
                }
                None => self.endings.give_up(&"there are too many configurations to visit"),
            }
        }
    }

    /// Whether there is no use in following a run further, as it cannot end.
    fn is_endless(&mut self, run: &mut PendingRun<C>) -> bool {
        let (focus, depth) = (run.here.focus(), run.here.depth());
        run.cycles.at_depth(depth);
        if focus.loop_head().is_none() {
            return false;
        } else if self.watch.is_known_to_diverge(focus) {
            return true;
        } else if run.cycles.is_repeated(focus, depth, &mut self.meter) {
            self.accept(Evidence { at: focus.clone(), witness: Witness::Cycle }, run.node);
            return true;
        }
        let evidence =
            self.watch.look((focus, depth, run.node), self.divergence.is_none(), &self.meter);
        evidence.is_some_and(|evidence| self.accept(evidence, run.node))
    }

    /// Has the kernel check evidence that was met after `node`. True if the run needs no more
    /// attention: the evidence covers all that it may do, or the kernel cannot tell.
    fn accept(&mut self, evidence: Evidence<C::Focus, ResolvedSet>, node: usize) -> bool {
        let (at, resolved) = (evidence.at.clone(), evidence.set().cloned());
        // Otherwise the kernel would show only that some run from here gets into the set.
        if resolved.as_ref().is_some_and(|resolved| !at.is_in_set(&at, resolved)) {
            self.endings.give_up(&WRONG_EVIDENCE);
            return true;
        }
        let mut route = Route::new(Vec::new(), Some(evidence));
        if let Err(error) = self.prove_divergence(&at, &route) {
            self.endings.give_up(&error.reason());
            return true;
        }
        if self.divergence.is_none() {
            route.stem = self.forks.choices_to(node);
            self.divergence = Some(route);
        }
        match resolved {
            Some(resolved) if !resolved.choices.is_empty() => return false,
            Some(resolved) => self.watch.keep(at, resolved),
            None => {}
        }
        true
    }

    fn prove_divergence(&self, start: &C::Focus, route: &Route<C::Focus>) -> Derived {
        let Meter { numbers, budget, .. } = self.meter;
        of_divergence(start, checked(produce(start, route, numbers, budget), numbers))
    }

    fn stopped(&mut self, run: PendingRun<C>, stop: Stop) {
        let is_new = self.divergence.is_none();
        let found =
            self.watch.last_resort((run.cycles, run.node), self.start.focus(), is_new, &self.meter);
        let is_explained =
            found.is_some_and(|(evidence, node)| self.accept(evidence, node) && node == run.node);
        let stops_all = matches!(stop, Stop::OutOfFuel | Stop::TooMuchWork | Stop::OutOfMemory);
        if !is_explained || stops_all && !self.waiting.is_empty() {
            self.endings.give_up(&stop);
        }
        if stops_all {
            self.waiting.clear();
        }
    }

    fn look_for_cycle_of_forks(&mut self) {
        let Some((node, cycle)) = self.forks.cycle() else { return };
        let evidence = Some(Evidence { at: self.start.focus().clone(), witness: Witness::Cycle });
        let route = Route { stem: self.forks.choices_to(node), cycle, evidence };
        match self.prove_divergence(self.start.focus(), &route) {
            Ok(_) => self.divergence = Some(route),
            Err(error) => self.endings.give_up(&error.reason()),
        }
    }
}

/// How runs have ended, each with the first node that leads to that end.
#[derive(Default)]
struct Endings {
    finals: FxHashMap<State, usize>,
    stuck: Option<(String, usize)>,
    /// Why some run was not followed to its end.
    unfinished: Option<String>,
}

impl Endings {
    fn add(&mut self, outcome: Outcome<State>, node: usize) {
        match outcome {
            Outcome::Terminates(state) => _ = self.finals.entry(state).or_insert(node),
            Outcome::Stuck(reason) => _ = self.stuck.get_or_insert((reason, node)),
            Outcome::Diverges | Outcome::Unknown(_) => unreachable!("a step cannot tell"),
        }
    }

    fn give_up(&mut self, reason: &dyn Display) {
        self.unfinished.get_or_insert_with(|| reason.to_string());
    }

    /// The outcomes in order, and for each the node that leads to it, if its run comes to an end.
    fn outcomes(self, diverges: bool) -> (Vec<Outcome<State>>, Vec<Option<usize>>) {
        let mut finals: Vec<(State, usize)> = self.finals.into_iter().collect();
        if self.unfinished.is_some() {
            finals.sort_unstable_by_key(|(_, node)| *node);
            finals.truncate(MAX_LISTED);
        }
        let variables: BTreeSet<_> =
            finals.iter().flat_map(|(state, _)| state.iter().map(|(var, _)| var)).collect();
        finals.sort_by_cached_key(|(state, _)| -> Vec<Num> {
            variables.iter().map(|var| state.get(*var).clone()).collect()
        });
        let terminates = |(state, node)| (Outcome::Terminates(state), Some(node));
        let mut all: Vec<_> = finals.into_iter().map(terminates).collect();
        all.extend(diverges.then_some((Outcome::Diverges, None)));
        all.extend(self.stuck.map(|(reason, node)| (Outcome::Stuck(reason), Some(node))));
        all.extend(self.unfinished.map(|reason| (Outcome::Unknown(reason), None)));
        all.into_iter().unzip()
    }
}
