//! Finding the invariants of a program's loops, or a state on which its postcondition fails.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::alignment::Alignment;
use super::conjecture::Level;
use super::inference::{Inference, Method, Partition};
use super::inputs::{Trial, search_paths, try_hints};
use super::property::Property;
use super::task::{Alone, MAX_OUTLINE, Task};
use crate::base::Numbers;
use crate::kernel::Promise;
use crate::kernel::simulation::{Movers, Position};
use crate::kernel::symbolic::{Atom, EFFORTS, Flow};

/// A claim of partial correctness. The program's first point must not be a loop.
pub(crate) struct Specification<'a> {
    pub(crate) flow: &'a dyn Flow,
    pub(crate) numbers: Numbers,
    pub(crate) pre: Property,
    pub(crate) post: Property,
    /// The points of the loops, with the invariants of those that have one.
    pub(crate) loops: Vec<(usize, Option<Property>)>,
}

/// For each loop that can be reached and had no invariant: some conjunctions, of which one holds.
pub(crate) type Invariants = BTreeMap<usize, Vec<Vec<Atom>>>;

/// Simplest first, each with the most of the work that it may take, in hundredths.
const METHODS: [(Level, Partition, u64); 7] = [
    (Level::Quoted, Partition::Single, 10),
    (Level::Bounded, Partition::Single, 15),
    (Level::Bounded, Partition::ByEntry, 20),
    (Level::Polynomial, Partition::Single, 20),
    (Level::Bounded, Partition::ByPath, 30),
    (Level::Polynomial, Partition::ByEntry, 20),
    (Level::Polynomial, Partition::ByPath, 30),
];

/// Offers invariants until some are accepted, and states until one `breaks` the claim.
pub(crate) fn infer(
    Specification { flow, numbers, pre, post, loops }: Specification<'_>,
    work: u64,
    accepts: &mut dyn FnMut(&Invariants) -> bool,
    breaks: &mut Trial<'_>,
) {
    let (alone, heads) = (Alone(flow), loops.iter().map(|(point, _)| *point).collect());
    let given: FxHashMap<_, _> =
        loops.into_iter().filter_map(|(point, it)| Some((point, it?))).collect();
    let (flows, outlines) = ([&alone as _; 2], Default::default());
    let (start, promise) = ([Position::START, Position::End], Promise::UnlessStuck);
    let task = Task { flows, outlines, promise, numbers, start, pre, post, given };
    let Some(task) = &task.outlined(MAX_OUTLINE) else { return };
    let alignment = Alignment::at(task, [heads, Default::default()], Vec::new(), false);
    let mut left = work;
    for (index, (level, partition, share)) in METHODS.into_iter().enumerate() {
        let (granted, method) =
            (left.min(work / 100 * share), Method { level, partition, effort: EFFORTS[1] });
        let mut inference = Inference::new(task, &alignment, method, granted);
        let is_settled = inference.run().is_ok();
        left -= granted - inference.allowance;
        if is_settled {
            inference.prune(|_| false, work / 4);
            if accepts(&invariants(&inference)) {
                return;
            }
        }
        if try_hints(task, &inference.hints, breaks)
            || (index == 1 && search_paths(task, [Movers::A; 2], work / 50, breaks))
        {
            return;
        }
    }
    search_paths(task, [Movers::A; 2], work / 4, breaks);
}

fn invariants(inference: &Inference<'_>) -> Invariants {
    let mut invariants = Invariants::new();
    for station in inference.stations.iter().filter(|station| station.given.is_none()) {
        let (Some(point), atoms) = (station.at[0].point(), &station.conjecture.atoms) else {
            continue;
        };
        let cases = invariants.entry(point).or_default();
        // A case that says more than another adds nothing to their disjunction.
        if !cases.iter().any(|case| case.iter().all(|atom| atoms.contains(atom))) {
            cases.retain(|case| !atoms.iter().all(|atom| case.contains(atom)));
            cases.push(atoms.clone());
        }
    }
    invariants
}
