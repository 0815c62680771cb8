//! The two side conditions: a simulation holds at the start, and every link keeps it.

use rustc_hash::FxHashSet;

use super::{Arrival, Conditions, ExactFlow, Link, Pair, Position, Promise, Simulation};
use crate::base::{Num, Numbers};
use crate::kernel::arithmetic::{Formula, Polynomial};
use crate::kernel::symbolic::{Atom, Attempts, Knowledge, Path, PathCondition, Sides, Trace};
use crate::kernel::{Fault, Place};

/// The side condition `starts(pre, simulation)`: any two states that meet `pre` start in a link.
pub(crate) fn check_start(
    simulation: &Simulation,
    pre: &Conditions,
    numbers: Numbers,
) -> Result<(), Fault> {
    let starts_within = |known, _: &mut u64| {
        let path = Path::start_both([0; 2], numbers).map_err(|_| String::new())?;
        let mut trace = Trace { path, known };
        pre.0.iter().for_each(|atom| trace.assume(atom));
        let links = simulation.links_at([Position::START; 2]);
        let breaches = links.map(|link| breaches(&mut trace, &link.conditions)).collect();
        let outside = || "states that may be outside its links at (0, 0)".to_owned();
        trace.known.meets_one_of(breaches).then_some(()).ok_or_else(outside)
    };
    let fault =
        |how| Place::SideCondition.fault("that the precondition implies the simulation", how);
    Attempts::default().make(numbers, starts_within).map_err(fault)
}

/// The side condition `kept(simulation, a, b, post)`.
pub(crate) fn check_simulation(
    simulation: &Simulation,
    flows: [&dyn ExactFlow; 2],
    promise: Promise,
    post: &Conditions,
    numbers: Numbers,
) -> Result<(), Fault> {
    let mut cut_points: [FxHashSet<usize>; 2] = Default::default();
    let mut plans: Vec<_> = simulation.links.iter().map(|link| (link.at, &link.plan)).collect();
    while let Some((at, plan)) = plans.pop() {
        cut_points
            .iter_mut()
            .zip(at)
            .for_each(|(points, position)| points.extend(position.point()));
        plans.extend(plan.then.iter().map(|(at, plan)| (*at, plan)));
    }
    let (pair, mut attempts) = (Pair { flows, cut_points, promise }, Attempts::default());
    simulation.links.iter().try_for_each(|link| {
        let is_kept = |known, allowance: &mut u64| {
            let mut start = pair.start(link.at, known, numbers)?;
            link.conditions.iter().for_each(|atom| start.trace.assume(atom));
            let rank: Option<Vec<_>> =
                link.rank.iter().map(|it| start.trace.polynomial(it)).collect();
            let rank = rank.ok_or("a rank that reads below the stack")?;
            pair.follow(&link.plan, start, allowance, &mut |mut arrival, allowance| {
                let result = match arrival.at {
                    at if pair.is_excused(at) => Ok(()),
                    [Position::End, Position::End] => ends_well(&mut arrival.trace, post),
                    _ => arrives_within(simulation, &mut arrival, &rank),
                };
                *allowance = allowance.saturating_sub(arrival.trace.known.take_spent());
                result
            })
        };
        attempts.make(numbers, is_kept).map_err(|how| {
            let [a, b] = link.at;
            let expected = format_args!("that the link at ({a}, {b}) keeps the simulation");
            Place::SideCondition.fault(expected, how)
        })
    })
}

impl Simulation {
    fn links_at(&self, at: [Position; 2]) -> impl Iterator<Item = &Link> {
        self.links.iter().filter(move |link| link.at == at)
    }
}

fn ends_well(trace: &mut Trace<PathCondition>, post: &Conditions) -> Result<(), String> {
    post.0.iter().try_for_each(|atom| {
        let breach = trace.formula(atom, false);
        let fails =
            || format!("a path to the end on which `{}` may fail", atom.written(Sides::Two));
        trace.known.meets_one_of(vec![vec![breach]]).then_some(()).ok_or_else(fails)
    })
}

fn arrives_within(
    simulation: &Simulation,
    Arrival { at, trace, moved }: &mut Arrival<PathCondition>,
    rank: &[Polynomial],
) -> Result<(), String> {
    let is_one_sided = *moved != [true; 2];
    let mut ways = Vec::new();
    for link in simulation.links_at(*at) {
        let mut breaches = breaches(trace, &link.conditions);
        if is_one_sided {
            let after: Option<Vec<_>> = link.rank.iter().map(|it| trace.polynomial(it)).collect();
            breaches.push(after.map_or(Formula::truth(true), |after| is_no_lower(&after, rank)));
        }
        ways.push(breaches);
    }
    let ([a, b], nearest) = (*at, simulation.links_at(*at).next().zip(ways.first().cloned()));
    if trace.known.meets_one_of(ways) {
        return Ok(());
    }
    let Some((link, breaches)) = nearest else {
        return Err(format!("a path to ({a}, {b}), where there is no link"));
    };
    let unproved = link.conditions.iter().zip(&breaches).find(|(_, it)| !trace.known.excludes(it));
    Err(match unproved {
        Some((atom, _)) => {
            format!("a path to ({a}, {b}) on which `{}` may fail", atom.written(Sides::Two))
        }
        None => {
            format!("a path to ({a}, {b}) on which one program moves, and the rank may not fall")
        }
    })
}

fn breaches(trace: &mut Trace<PathCondition>, atoms: &[Atom]) -> Vec<Formula> {
    atoms.iter().map(|atom| trace.formula(atom, false)).collect()
}

/// The negation of this: some entry falls from a number that is not negative, and none before it rises.
pub(crate) fn is_no_lower(after: &[Polynomial], before: &[Polynomial]) -> Formula {
    let zero = Polynomial::constant(Num::ZERO);
    let entries = (0..after.len().max(before.len())).rev();
    entries.fold(Formula::truth(true), |nor_the_rest, at| {
        let (after, before) = (after.get(at).unwrap_or(&zero), before.get(at).unwrap_or(&zero));
        let does_not_fall = [after - before, before.complement()].map(Formula::at_least_zero);
        let rises = Formula::at_least_zero((before - after).complement());
        Formula::all([Formula::any(does_not_fall), Formula::any([rises, nor_the_rest])])
    })
}
