//! Looking along paths for a state on which a claim fails.
//!
//! The programs run on unknown inputs from the start, with no invariants. A solution of a path's condition
//! is a state that takes the path, however rare such states are: `if X = 123456789` has one. The paths
//! that have come to the least visited places go first, so that loops do not take all the work.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::inference::{polynomials, read_all, state_of};
use super::outline::Outline;
use super::task::{Task, is_running};
use super::witness::witness;
use crate::base::State;
use crate::kernel::arithmetic::Formula;
use crate::kernel::simulation::{Arrival, Movers, Plan, Position};
use crate::kernel::symbolic::{EFFORTS, Knowledge, PathCondition};
use crate::search::Dice;

/// How many of the paths that come to one place are solved and run.
const TRIED_AT_EACH: usize = 2;

/// What a real run is taken to cost.
const RUN_COST: u64 = 5_000;

/// Runs a state, and says whether it shows that the claim fails.
pub(crate) type Trial<'a> = dyn FnMut(&State) -> bool + 'a;

/// Whether a state was found. The programs are followed one after the other, in this order.
pub(super) fn search_paths(
    task: &Task<'_>,
    order: [Movers; 2],
    mut allowance: u64,
    fails: &mut Trial<'_>,
) -> bool {
    let (pair, inputs) = (task.cut_at(task.outlines.each_ref().map(branch_targets)), task.inputs());
    let known = PathCondition::new(task.numbers, EFFORTS[0]);
    let Ok(mut start) = pair.start(task.start, known, task.numbers) else { return false };
    task.pre.assume(&mut start.trace);
    let Ok(initial) = polynomials(&mut start.trace, &read_all(&inputs)) else { return false };
    let dice = &mut Dice::new(0, 0);
    let mut attempt = |path: &Arrival<PathCondition>, wanted: &Formula, allowance: &mut u64| {
        let found = witness(&path.trace.known, wanted, task.numbers, dice, allowance);
        let Some(found) = found.filter(|it| it.is_exact) else { return false };
        *allowance = allowance.saturating_sub(RUN_COST);
        fails(&state_of(&inputs, found.values(&initial)))
    };

    let (mut visits, mut pushed) = (FxHashMap::<_, usize>::default(), 0);
    // By how well known its last fork was, how long it has gone since, and newest first.
    let mut pending = BTreeMap::from([((0, Reverse(0)), (start, 0))]);
    while let Some(((familiarity, _), (mut path, straight))) =
        pending.pop_first().filter(|_| allowance > 0)
    {
        if pair.is_excused(path.at) {
            continue;
        }
        let Some(movers) = order.into_iter().find(|it| is_running(path.at[*it as usize])) else {
            let mut breaches = match path.at {
                [Position::End, Position::End] => task.post.breaches(&mut path.trace),
                _ => vec![Formula::truth(true)],
            };
            breaches.retain(|breach| !path.trace.known.excludes(breach));
            allowance = allowance.saturating_sub(path.trace.known.take_spent());
            if breaches.iter().any(|breach| attempt(&path, breach, &mut allowance)) {
                return true;
            }
            continue;
        };
        let mut ends = Vec::new();
        _ = pair.follow(
            &Plan { movers, then: Vec::new() },
            path,
            &mut allowance,
            &mut |end, allowance| {
                *allowance = allowance.saturating_sub(10);
                ends.push(end);
                Ok(())
            },
        );
        let has_forked = ends.len() > 1;
        for end in ends {
            let (mut familiarity, mut straight) =
                (familiarity + usize::from(straight % 256 == 255), straight + 1);
            if has_forked {
                let count = visits.entry((movers as usize, end.at[movers as usize])).or_default();
                (familiarity, straight, *count) = (*count, 0, *count + 1);
                if *count <= TRIED_AT_EACH && attempt(&end, &Formula::truth(true), &mut allowance) {
                    return true;
                }
            }
            pushed += 1;
            pending.insert((familiarity, Reverse(pushed)), (end, straight));
        }
    }
    false
}

/// Every loop head, and the first point on each way out of a test.
fn branch_targets(outline: &Outline) -> FxHashSet<usize> {
    let forks = outline.nodes.values().filter(|node| node.successors.len() > 1);
    let targets = forks.flat_map(|node| &node.successors).filter(|at| **at < outline.points);
    targets.chain(outline.loops.keys()).copied().collect()
}

/// Tries each hint by itself, and over other values for the variables that it leaves out.
pub(super) fn try_hints(task: &Task<'_>, hints: &[State], fails: &mut Trial<'_>) -> bool {
    let (dice, inputs) = (&mut Dice::new(1, 0), task.inputs());
    hints.iter().any(|hint| {
        let others = state_of(&inputs, Some(inputs.iter().map(|_| dice.number(1..=9)).collect()));
        fails(hint) || fails(&others.with_all(hint.iter().map(|(var, n)| (var, n.clone()))))
    })
}
