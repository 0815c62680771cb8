//! The search for a recurrent set: abstract interpretation from a configuration of the run.
//!
//! It keeps a region at each loop head and grows the regions until every path from one
//! ends in one. If a path escapes instead, it learns from that path what else to keep
//! track of, and starts again. So it begins by tracking nothing, and the sets that it
//! finds mention little that does not matter.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::abstract_state::AbstractState;
use super::invariants::find_polynomial_set;
use super::ranges::Estimate;
use super::templates::Templates;
use crate::base::{Numbers, note_cost};
use crate::kernel::recurrent::Snapshot;
use crate::kernel::symbolic::{Ending, Escape, Flow, Knowledge, Paths, Trace};
use crate::kernel::{Builder, NodeId, Recurrent, RecurrentRule, RecurrentSet, Rule};

type Path = Trace<Estimate>;

/// Whether a search may cut a program's paths at a point, and keep a region there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PointKind {
    Plain,
    /// Paths part or meet here.
    Fork,
    /// Every cycle of the program must pass one.
    LoopHead,
}

/// How the arrivals at one point are divided among its regions.
#[derive(Clone, Copy)]
enum Partition {
    Single,
    /// By the path that they came along, for a loop that alternates between branches.
    ByPath,
    /// By whether they come at an odd or an even turn, for a value that oscillates.
    ByTurn,
}

struct Strategy {
    partition: Partition,
    /// Whether to track congruences and differences, and to put off widening.
    thorough: bool,
}

/// Cheapest first.
const STRATEGIES: [Strategy; 4] = [
    Strategy { partition: Partition::Single, thorough: false },
    Strategy { partition: Partition::Single, thorough: true },
    Strategy { partition: Partition::ByPath, thorough: true },
    Strategy { partition: Partition::ByTurn, thorough: true },
];

/// With more paths than this from one region, the forks get regions too.
const MAX_PATHS: usize = 24;

/// The least work with which a search for polynomials can get anywhere.
const LEAST_FOR_POLYNOMIALS: u64 = 400_000;

/// How many steps of a run take as long as one unit of a search's work.
const STEPS_A_UNIT: u64 = 4;

/// Looks for a recurrent set that holds `start`. Its work is in proportion to `allowance`.
pub(crate) fn find_recurrent_set(
    program: &dyn Flow,
    kind_of: &dyn Fn(usize) -> PointKind,
    start: Snapshot<'_>,
    numbers: Numbers,
    allowance: u64,
) -> Option<Arc<RecurrentSet>> {
    let templates = Templates::default();
    let mut search =
        Search { program, kind_of, start, numbers, allowance, templates, mark_forks: false };
    let (mut set, mut granted) = (search.run(), allowance);
    // A few long paths can use up the allowance as surely as many short ones.
    if set.is_none() && search.allowance == 0 {
        (search.allowance, search.mark_forks) = (allowance / 2, true);
        granted += search.allowance;
        set = search.run();
    }
    if set.is_none() && search.templates.has_met_a_product {
        let more = LEAST_FOR_POLYNOMIALS.max(4 * allowance);
        (granted, search.allowance) = (granted - search.allowance + more, more);
        set = find_polynomial_set(program, start, numbers, &mut search.allowance).map(Arc::new);
    }
    note_cost(STEPS_A_UNIT * (granted - search.allowance));
    set
}

impl<S> Builder<S> {
    /// Adds the step that says that `set` is recurrent for `program`.
    pub(crate) fn add_recurrent<P>(&mut self, set: &Arc<RecurrentSet>, program: P) -> NodeId
    where
        S: From<Recurrent<P>>,
    {
        let claim = Recurrent { set: set.clone(), program };
        self.add_named(RecurrentRule::recurrent_closed.name(), claim.into(), &[])
    }
}

struct Search<'a> {
    program: &'a dyn Flow,
    kind_of: &'a dyn Fn(usize) -> PointKind,
    start: Snapshot<'a>,
    numbers: Numbers,
    allowance: u64,
    templates: Templates,
    mark_forks: bool,
}

/// An abstract state, with how the search first came to it.
struct Visit {
    state: AbstractState,
    class: u64,
    reached_from: Option<(usize, Path)>,
}

enum NotClosed {
    TooManyPaths,
    Escaped {
        /// The way out, from its last part back to the start.
        route: Vec<Path>,
        /// The paths that loosened bounds, each with the templates concerned.
        losses: Vec<(Path, Vec<usize>)>,
    },
}

impl Search<'_> {
    fn run(&mut self) -> Option<Arc<RecurrentSet>> {
        for strategy in &STRATEGIES {
            while self.allowance > 0 {
                match self.attempt(strategy).map_err(|failure| self.learn(failure, strategy)) {
                    Ok(set) => return Some(Arc::new(set)),
                    Err(true) => {}
                    Err(false) => break,
                }
            }
        }
        None
    }

    fn attempt(&mut self, strategy: &Strategy) -> Result<RecurrentSet, NotClosed> {
        let (program, start, templates) = (self.program, self.start.point, &self.templates.all[..]);
        let is_marked = |point| match (self.kind_of)(point) {
            PointKind::LoopHead => true,
            PointKind::Fork if self.mark_forks => true,
            _ => point == start,
        };
        let exact_growths = if strategy.thorough { 3 } else { 0 };
        let state = AbstractState::around(self.start, templates);
        let mut visits = vec![Visit { state, class: 0, reached_from: None }];
        let mut index_of = FxHashMap::from_iter([((start, 0), 0)]);
        let (mut unsettled, mut losses) = (std::collections::BTreeSet::from([0]), Vec::new());

        while let Some(source) = unsettled.pop_last() {
            let region = visits[source].state.region(templates, strategy.thorough);
            let path =
                Trace::estimated(&region, self.numbers).map_err(|_| NotClosed::TooManyPaths)?;
            let mut paths = Paths::from(region.point, path, program);
            let mut count = 0;
            while let Some(Ending { point, trace: mut path, escape }) =
                paths.next(is_marked, &mut self.allowance)
            {
                count += 1;
                if escape == Some(Escape::TooComplex) || count > MAX_PATHS && !self.mark_forks {
                    return Err(NotClosed::TooManyPaths);
                } else if escape.is_some() {
                    return Err(NotClosed::Escaped { route: route(visits, source, path), losses });
                }
                let class = match strategy.partition {
                    Partition::Single => 0,
                    Partition::ByTurn => visits[source].class ^ u64::from(point == start),
                    Partition::ByPath => {
                        let results: Vec<bool> =
                            path.known.tests.iter().map(|test| test.2).collect();
                        FxBuildHasher.hash_one((region.point, results)) | 1
                    }
                };
                let target = *index_of.entry((point, class)).or_insert(visits.len());
                if target == visits.len() {
                    let state = AbstractState::reached(point, &mut path, templates);
                    self.allowance = self.allowance.saturating_sub(path.known.take_spent());
                    visits.push(Visit { state, class, reached_from: Some((source, path)) });
                    unsettled.insert(target);
                    continue;
                }
                let state = &mut visits[target].state;
                let loosened = state.absorb(&mut path, templates, exact_growths, strategy.thorough);
                self.allowance = self.allowance.saturating_sub(path.known.take_spent());
                if let Some(loosened) = loosened {
                    losses.push((path, loosened));
                    unsettled.insert(target);
                }
            }
        }
        let regions = visits.iter().map(|visit| visit.state.region(templates, strategy.thorough));
        Ok(RecurrentSet { regions: regions.collect() })
    }

    /// Learns the least that may avoid a failure. False if there is nothing new to try.
    fn learn(&mut self, failure: NotClosed, strategy: &Strategy) -> bool {
        let NotClosed::Escaped { route, mut losses } = failure else {
            return !std::mem::replace(&mut self.mark_forks, true);
        };
        let (before, templates) = (self.templates.learned, &mut self.templates);
        route.iter().for_each(|path| templates.learn_tests(path));
        if templates.learned == before {
            for (path, loosened) in &mut losses {
                loosened
                    .iter()
                    .for_each(|template| templates.learn_update(&mut path.path, *template));
            }
        }
        if templates.learned == before {
            losses.iter().for_each(|(path, _)| templates.learn_tests(path));
        }
        if templates.learned == before && strategy.thorough {
            templates.learn_differences();
        }
        templates.learned > before
    }
}

fn route(mut visits: Vec<Visit>, mut source: usize, last: Path) -> Vec<Path> {
    let mut route = vec![last];
    while let Some((earlier, path)) = visits[source].reached_from.take() {
        route.push(path);
        source = earlier;
    }
    route
}
