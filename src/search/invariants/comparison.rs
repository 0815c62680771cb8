//! Finding a simulation between two programs, or a state that tells them apart.

use super::alignment::{Alignment, Cutting};
use super::conjecture::Level;
use super::inference::{Inference, Method, Partition};
use super::inputs::{Trial, search_paths, try_hints};
use super::property::Property;
use super::task::{MAX_OUTLINE, Task};
use crate::base::Numbers;
use crate::kernel::simulation::{ExactFlow, Link, Movers, Position};
use crate::kernel::symbolic::{Atom, EFFORTS};
use crate::kernel::{Promise, Simulation};

pub(crate) struct Comparison<'a> {
    pub(crate) flows: [&'a dyn ExactFlow; 2],
    pub(crate) promise: Promise,
    pub(crate) numbers: Numbers,
    pub(crate) pre: &'a [Atom],
    pub(crate) post: &'a [Atom],
}

#[derive(Clone, Copy, PartialEq)]
enum Lineup {
    InStep,
    Rehearsed,
    /// With no allowance for rotated loops.
    RehearsedAtHeads,
    /// With the loops that have no partner unrolled.
    PartlyUnrolled,
    Unrolled,
}

enum Stage {
    Infer(Lineup, Level, Partition, u64),
    /// Look for a difference, following this program first.
    Explore([Movers; 2]),
}

/// Cheapest and likeliest first, each with the most of the work that it may take, in hundredths.
const STAGES: [(Stage, u64); 20] = {
    use Lineup::*;
    use Partition::*;
    use Stage::*;
    let [little, more, much] = EFFORTS;
    [
        (Infer(InStep, Level::Copies, Single, 0), 50),
        (Infer(InStep, Level::Copies, Single, little), 10),
        (Infer(Rehearsed, Level::Copies, Single, little), 10),
        (Infer(Rehearsed, Level::Linear, Single, little), 15),
        (Infer(InStep, Level::Linear, Single, little), 10),
        (Infer(Rehearsed, Level::Quoted, Single, little), 15),
        (Explore([Movers::A, Movers::B]), 2),
        (Infer(Rehearsed, Level::Linear, Single, more), 10),
        (Infer(RehearsedAtHeads, Level::Quoted, Single, little), 6),
        (Infer(Unrolled, Level::Linear, Single, more), 4),
        (Infer(PartlyUnrolled, Level::Quoted, Single, little), 4),
        (Infer(Rehearsed, Level::Bounded, Single, more), 15),
        (Infer(InStep, Level::Bounded, Single, more), 10),
        (Explore([Movers::B, Movers::A]), 6),
        (Infer(Rehearsed, Level::Polynomial, Single, more), 15),
        (Infer(Rehearsed, Level::Bounded, ByEntry, more), 15),
        (Infer(InStep, Level::Polynomial, ByEntry, more), 15),
        (Infer(Rehearsed, Level::Bounded, ByPath, more), 20),
        (Infer(Rehearsed, Level::Polynomial, ByPath, more), 15),
        (Infer(Unrolled, Level::Linear, Single, much), 15),
    ]
};

/// A simulation, which the kernel has yet to check; or why there is none. It stops as soon as a state
/// `tells_apart` the two.
pub(crate) fn compare(
    &Comparison { flows, promise, numbers, pre, post }: &Comparison<'_>,
    work: u64,
    tells_apart: &mut Trial<'_>,
) -> Result<Simulation, String> {
    let task = Task {
        flows,
        outlines: Default::default(),
        promise,
        numbers,
        start: [Position::START; 2],
        pre: Property::all(pre),
        post: Property::all(post),
        given: Default::default(),
    };
    let task = &task.outlined(MAX_OUTLINE).ok_or("a program is too large for the search")?;
    let alignments = [
        // In the order of `Lineup`.
        Alignment::new(task, Cutting::AtHeads, false),
        Alignment::new(task, Cutting::Everywhere, true),
        Alignment::new(task, Cutting::AtHeads, true),
        Alignment::new(task, Cutting::AtPartners, true),
        Alignment::new(task, Cutting::Nowhere, false),
    ];
    let cut_points = |lineup: Lineup| &alignments[lineup as usize].pair.cut_points;
    let is_straight = task.outlines.iter().all(|it| it.loops.is_empty())
        && cut_points(Lineup::InStep) == cut_points(Lineup::Unrolled);
    let (mut left, mut tried) = (work, Vec::new());
    for (stage, share) in &STAGES {
        let granted = left.min(work / 100 * share);
        let (lineup, method) = match *stage {
            _ if granted == 0 => break,
            Stage::Explore(order) if search_paths(task, order, granted, tells_apart) => break,
            Stage::Explore(_) => {
                left -= granted;
                continue;
            }
            Stage::Infer(lineup, level, partition, effort) => {
                (lineup, Method { level, partition, effort })
            }
        };
        let is_as_rehearsed = cut_points(lineup) == cut_points(Lineup::Rehearsed);
        let is_a_repeat = match lineup {
            // With no loop and no cut, there is nothing to infer.
            _ if is_straight => lineup != Lineup::Unrolled && method.level > Level::Copies,
            Lineup::InStep if (Level::Linear..=Level::Bounded).contains(&method.level) => {
                is_as_rehearsed && !alignments[Lineup::Rehearsed as usize].is_out_of_step.get()
            }
            Lineup::RehearsedAtHeads | Lineup::PartlyUnrolled => is_as_rehearsed,
            Lineup::InStep | Lineup::Rehearsed | Lineup::Unrolled => false,
        };
        if is_a_repeat {
            continue;
        }
        let mut inference = Inference::new(task, &alignments[lineup as usize], method, granted);
        if inference.run().and_then(|()| inference.find_ranks()).is_ok() {
            if method.level > Level::Linear {
                inference.prune(Atom::is_a_copy, work / 20);
            }
            return Ok(simulation(inference, pre));
        }
        left -= granted - inference.allowance;
        inference.hints.retain(|hint| !tried.contains(hint));
        if try_hints(task, &inference.hints, tells_apart) {
            break;
        }
        tried.extend(inference.hints);
    }
    let limit = if left < work / 50 || work < 100 { ", before the work ran out" } else { "" };
    Err(format!("no relation between the two was found that every path keeps{limit}"))
}

fn simulation(inference: Inference<'_>, pre: &[Atom]) -> Simulation {
    let links = inference.stations.into_iter().map(|station| {
        let conditions =
            if station.given.is_some() { pre.to_vec() } else { station.conjecture.atoms };
        Link { at: station.at, plan: station.plan, rank: station.rank, conditions }
    });
    Simulation { links: links.collect() }
}
