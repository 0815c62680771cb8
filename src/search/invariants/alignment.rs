//! Where two programs are cut, and who moves when.
//!
//! In step, both move from each pair of cut points to the next. That is wrong where a loop has been
//! peeled or unrolled, as one program is then a round ahead. So a plan is rehearsed: both start with
//! equal variables, and where they arrive with unequal ones, or at points that do not correspond, each
//! is moved on alone to see whether that mends it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::{matching_loops, matching_tests};
use super::rotation;
use super::task::{Task, is_running};
use crate::kernel::simulation::{Arrival, Movers, Pair, Plan, Position};
use crate::kernel::symbolic::{Atom, EFFORTS, Expression, PathCondition, Relation, Side};

/// The work of rehearsing one plan.
const REHEARSAL_ALLOWANCE: u64 = 600_000;

/// The most rounds by which a loop is taken to be peeled or unrolled, and by which it is written out.
const MAX_AHEAD: usize = 8;
const MAX_WRITTEN_OUT: usize = 40;

/// How many times a plan may branch or change movers.
const MAX_TURNS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cutting {
    /// At the head of every loop, and at some tests.
    AtHeads,
    /// The same, but with allowance for loops that have been rotated or peeled.
    Everywhere,
    /// Not at a loop that has no partner, which is then unrolled.
    AtPartners,
    /// Nowhere, which serves if all loops are bounded.
    Nowhere,
}

pub(super) struct Alignment<'a> {
    pub(super) pair: Pair<'a>,
    partners: Vec<[usize; 2]>,
    is_rehearsed: bool,
    plans: RefCell<FxHashMap<[Position; 2], Plan>>,
    /// Whether a rehearsal has changed any plan.
    pub(super) is_out_of_step: Cell<bool>,
}

type Paths = Vec<Arrival<PathCondition>>;

impl<'a> Alignment<'a> {
    pub(super) fn new(task: &Task<'a>, cutting: Cutting, is_rehearsed: bool) -> Alignment<'a> {
        let mut cut_points = match cutting {
            Cutting::Everywhere | Cutting::AtHeads => task.loop_heads(),
            Cutting::AtPartners | Cutting::Nowhere => Default::default(),
        };
        let mut partners = Vec::new();
        if cutting != Cutting::Nowhere {
            let turned = |heads: [usize; 2]| {
                cut_points
                    .iter_mut()
                    .zip(heads)
                    .for_each(|(points, head)| _ = points.remove(&head));
                if cutting == Cutting::AtHeads {
                    heads
                } else {
                    rotation::cut_points(&task.outlines, heads)
                }
            };
            let loops = matching_loops(&task.outlines);
            partners.extend(loops.iter().copied().map(turned));
            let guarded = loops.into_iter().filter(|_| cutting != Cutting::AtHeads);
            partners.extend(guarded.filter_map(|heads| rotation::guards(&task.outlines, heads)));
            partners.extend(matching_tests(&task.outlines));
        }
        for (side, points) in cut_points.iter_mut().enumerate() {
            points.extend(partners.iter().map(|pair| pair[side]));
            // The start is a link, so its points are cut.
            points.extend(task.start[side].point());
        }
        Alignment::at(task, cut_points, partners, is_rehearsed)
    }

    pub(super) fn at(
        task: &Task<'a>,
        cut_points: [FxHashSet<usize>; 2],
        partners: Vec<[usize; 2]>,
        is_rehearsed: bool,
    ) -> Alignment<'a> {
        let (plans, is_out_of_step) = Default::default();
        Alignment { pair: task.cut_at(cut_points), partners, is_rehearsed, plans, is_out_of_step }
    }

    pub(super) fn plan(&self, task: &Task<'_>, at: [Position; 2], allowance: &mut u64) -> Plan {
        let mut plans = self.plans.borrow_mut();
        let plan = plans.entry(at).or_insert_with(|| {
            let movers = self.first_movers(task, at);
            let granted = if self.is_rehearsed { REHEARSAL_ALLOWANCE.min(*allowance) } else { 0 };
            let mut rehearsal = Rehearsal { alignment: self, task, allowance: granted };
            let then = if granted > 0 {
                rehearsal.after(at, movers).unwrap_or_default()
            } else {
                Vec::new()
            };
            *allowance -= granted - rehearsal.allowance;
            self.is_out_of_step.set(self.is_out_of_step.get() || !then.is_empty());
            Plan { movers, then }
        });
        plan.clone()
    }

    fn correspond(&self, at: [Position; 2]) -> bool {
        match at.map(Position::point) {
            [Some(a), Some(b)] => self.partners.contains(&[a, b]),
            [a, b] => a.is_none() && b.is_none() || self.pair.is_excused(at),
        }
    }

    /// Where the points do not correspond, the program that seems to be behind moves alone.
    fn first_movers(&self, task: &Task<'_>, at: [Position; 2]) -> Movers {
        let points = match at.map(Position::point) {
            [Some(_), Some(_)] if self.correspond(at) => return Movers::Both,
            [Some(a), Some(b)] => [a, b],
            [None, _] => return Movers::B,
            [_, None] => return Movers::A,
        };
        let partner = |side: usize| self.partners.iter().find(|pair| pair[side] == points[side]);
        let urgency = |side: usize| {
            let outline = &task.outlines[side];
            let is_a_prelude =
                partner(side).is_none() && !outline.loops.contains_key(&points[side]);
            let earliness = partner(side).map(|pair| std::cmp::Reverse(pair[0]));
            (is_a_prelude, partner(side).is_none(), outline.nesting(points[side]), earliness)
        };
        match urgency(0).cmp(&urgency(1)) {
            std::cmp::Ordering::Greater => Movers::A,
            std::cmp::Ordering::Less => Movers::B,
            std::cmp::Ordering::Equal => Movers::Both,
        }
    }
}

struct Rehearsal<'a> {
    alignment: &'a Alignment<'a>,
    task: &'a Task<'a>,
    allowance: u64,
}

/// How a plan goes on, if it does, and the most variables that it leaves unequal on a path.
type Sequel = (Option<Plan>, usize);

impl Rehearsal<'_> {
    /// How the paths should go on that begin with a move from these positions.
    fn after(&mut self, at: [Position; 2], movers: Movers) -> Option<Vec<([Position; 2], Plan)>> {
        let (task, known) = (self.task, PathCondition::new(self.task.numbers, EFFORTS[0]));
        let mut start = self.alignment.pair.start(at, known, task.numbers).ok()?;
        self.hopes(at).iter().for_each(|atom| start.trace.assume(atom));
        let groups = self.advance(&[start], movers)?;
        Some(self.sequels(groups, MAX_TURNS))
    }

    fn sequels(
        &mut self,
        groups: BTreeMap<[Position; 2], Paths>,
        turns: usize,
    ) -> Vec<([Position; 2], Plan)> {
        let (mut then, count) = (Vec::new(), groups.len());
        for (done, (at, paths)) in groups.into_iter().enumerate() {
            // Some paths are possible only as too little is assumed, and must not starve the others.
            let reserve = self.allowance - self.allowance / (count - done).min(4) as u64;
            self.allowance -= reserve;
            let sequel = self.sequel(at, paths, (turns, MAX_WRITTEN_OUT), None);
            self.allowance += reserve;
            then.extend(sequel.and_then(|(plan, _)| Some((at, plan?))));
        }
        then
    }

    /// `None` if the paths cannot be brought to points that correspond.
    fn sequel(
        &mut self,
        at: [Position; 2],
        mut paths: Paths,
        (turns, rounds): (usize, usize),
        last: Option<Movers>,
    ) -> Option<Sequel> {
        if self.alignment.correspond(at) {
            let unequal = self.unequal(at, &mut paths);
            let caught_up =
                (unequal > 0 && turns > 0).then(|| self.catch_up(at, &paths, unequal, turns - 1));
            return caught_up.flatten().or(Some((None, unequal)));
        }
        let first = last.unwrap_or_else(|| self.alignment.first_movers(self.task, at));
        let order =
            if first == Movers::B { [Movers::B, Movers::A] } else { [Movers::A, Movers::B] };
        let mut best: Option<Sequel> = None;
        for movers in order.into_iter().filter(|it| is_running(at[*it as usize])) {
            let Some(groups) = self.advance(&paths, movers) else { continue };
            let goes_straight = groups.values().map(Vec::len).sum::<usize>() <= paths.len();
            // Only a loop with no partner can have been written out.
            let side = movers as usize;
            let has_a_partner =
                self.alignment.partners.iter().any(|it| Some(it[side]) == at[side].point());
            let is_idle = has_a_partner && groups.contains_key(&at);
            let turn =
                usize::from(!goes_straight || is_idle || last.is_some_and(|last| last != movers));
            let Some(left) = turns.checked_sub(turn).zip(rounds.checked_sub(1)) else { continue };
            let mut outcome = Some((Plan { movers, then: Vec::new() }, 0));
            for (next, paths) in groups {
                outcome = outcome.and_then(|(mut plan, worst)| {
                    let (rest, unequal) = self.sequel(next, paths, left, Some(movers))?;
                    plan.then.extend(rest.map(|rest| (next, rest)));
                    Some((plan, unequal.max(worst)))
                });
            }
            let options = [best, outcome.map(|(plan, unequal)| (Some(plan), unequal))];
            best = options.into_iter().flatten().min_by_key(|(_, unequal)| *unequal);
            if matches!(best, Some((_, 0))) {
                break;
            }
        }
        best
    }

    /// The rounds of one program alone that leave the fewest variables unequal, if that is fewer than now.
    fn catch_up(
        &mut self,
        at: [Position; 2],
        paths: &Paths,
        mut least: usize,
        turns: usize,
    ) -> Option<Sequel> {
        let mut best = None;
        for movers in [Movers::A, Movers::B].into_iter().filter(|it| is_running(at[*it as usize])) {
            let (mut current, mut departures) = (paths.clone(), Vec::new());
            while least > 0 && departures.len() < MAX_AHEAD && current.len() <= 2 * paths.len() {
                let Some(mut groups) = self.advance(&current, movers) else { break };
                let Some(back) = groups.remove(&at) else { break };
                current = back;
                departures.push(groups);
                let unequal = self.unequal(at, &mut current);
                if unequal < least {
                    (least, best) = (unequal, Some((movers, departures.clone())));
                }
            }
        }
        let (movers, departures) = best?;
        let plan = departures.into_iter().rev().fold(None, |rest: Option<Plan>, groups| {
            let mut then = self.sequels(groups, turns);
            then.extend(rest.map(|rest| (at, rest)));
            Some(Plan { movers, then })
        });
        Some((plan, least))
    }

    fn advance(
        &mut self,
        paths: &[Arrival<PathCondition>],
        movers: Movers,
    ) -> Option<BTreeMap<[Position; 2], Paths>> {
        let (mut groups, plan) = (BTreeMap::<_, Paths>::new(), Plan { movers, then: Vec::new() });
        for path in paths {
            self.allowance =
                self.allowance.checked_sub(50 + 4 * path.trace.path.origins().len() as u64)?;
            let mut keep = |end: Arrival<_>, _: &mut u64| {
                groups.entry(end.at).or_default().push(end);
                Ok(())
            };
            self.alignment.pair.follow(&plan, path.clone(), &mut self.allowance, &mut keep).ok()?;
        }
        Some(groups)
    }

    /// That each variable which both programs need here is equal in the two.
    fn hopes(&self, at: [Position; 2]) -> Vec<Atom> {
        let locations = self.task.locations(at);
        let shared = locations
            .iter()
            .filter(|(side, cell)| *side == Side::B && locations.contains(&(Side::A, *cell)));
        let read = |side, cell| Expression::Read((side, cell));
        shared
            .map(|(_, cell)| Atom::new(read(Side::B, *cell), Relation::Equal, read(Side::A, *cell)))
            .collect()
    }

    fn unequal(&mut self, at: [Position; 2], paths: &mut Paths) -> usize {
        let mut hopes = if at.into_iter().all(is_running) { self.hopes(at) } else { Vec::new() };
        let count = hopes.len();
        for Arrival { trace, .. } in paths {
            hopes.retain(|atom| trace.formula(atom, false).is_absurd());
            self.allowance = self.allowance.saturating_sub(20 * count as u64);
        }
        count - hopes.len()
    }
}
