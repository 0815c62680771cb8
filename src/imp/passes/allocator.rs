//! A register allocator by graph colouring, with conservative coalescing.
//!
//! There is no fixed number of registers, so it aims first at few registers and then at
//! few copies. It is a heuristic, and the validator has the last word.

use std::collections::BTreeSet;
use std::fmt;

use fixedbitset::FixedBitSet;

use super::interference::Interference;
use super::liveness::Liveness;
use super::{Conflict, Mapping, validate_allocation};
use crate::base::Var;
use crate::imp::Com;

/// The graph is a bit matrix, and this many variables take 200 MB.
const MAX_VARIABLES: usize = 40_000;

/// Why there is no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AllocationError {
    /// The program has this many variables, which is more than the allocator takes.
    TooManyVariables(usize),
    /// The validator refused the allocator's result, which is a bug in juicio.
    Refused(Conflict),
}

/// Gives every variable one of the registers `r0`, `r1`, …, and validates the result.
///
/// ```
/// use juicio::imp::{allocate, parse, rename};
/// let (program, live) = (parse("T := A + 1; U := T; R := U * U")?, ["R".into()].into());
/// let renamed = rename(&program, &live, &allocate(&program, &live).unwrap());
/// assert_eq!(renamed.to_string(), "r0 := r0 + 1; skip; r0 := r0 * r0");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn allocate(program: &Com, live_out: &BTreeSet<Var>) -> Result<Mapping, AllocationError> {
    let liveness = Liveness::of(program, live_out);
    if liveness.count() > MAX_VARIABLES {
        return Err(AllocationError::TooManyVariables(liveness.count()));
    }
    let mut graph = Interference::of(&liveness);
    let plain = colour(&graph);
    let leaders = coalesce(&mut graph, colours_used(&plain));
    let merged = colour(&graph);
    let coalesced: Vec<usize> = leaders.iter().map(|leader| merged[*leader]).collect();
    let colours = if colours_used(&coalesced) <= colours_used(&plain) { coalesced } else { plain };

    let registers: Vec<Var> =
        (0..colours_used(&colours)).map(|n| Var::new(&format!("r{n}"))).collect();
    let variables = liveness.variables.variables().iter();
    let mapping = variables.zip(colours).map(|(var, colour)| (*var, registers[colour])).collect();
    validate_allocation(program, live_out, &mapping).map_err(AllocationError::Refused)?;
    Ok(mapping)
}

fn colours_used(colours: &[usize]) -> usize {
    colours.iter().max().map_or(0, |highest| highest + 1)
}

/// Colours greedily, in the reverse of the order in which nodes of least degree can be
/// removed. A node takes the colour of a variable that it is copied to or from, if it can.
fn colour(graph: &Interference) -> Vec<usize> {
    let count = graph.neighbours.len();
    let mut partners = vec![Vec::new(); count];
    for (a, b) in &graph.copies {
        partners[*a].push(*b);
        partners[*b].push(*a);
    }
    let mut colours: Vec<Option<usize>> = vec![None; count];
    let mut taken = FixedBitSet::with_capacity(count + 1);
    for node in removal_order(graph).into_iter().rev() {
        taken.clear();
        taken.extend(graph.neighbours[node].ones().filter_map(|neighbour| colours[neighbour]));
        let preferred = partners[node].iter().filter_map(|partner| colours[*partner]);
        colours[node] = preferred.chain(0..).find(|colour| !taken.contains(*colour));
    }
    colours.into_iter().flatten().collect()
}

/// The nodes, in the order of always removing one of least degree. Among equals the later
/// variable goes first, so that the earlier one is coloured first.
fn removal_order(graph: &Interference) -> Vec<usize> {
    let mut degrees = graph.degrees();
    let mut remaining: Vec<usize> = (0..degrees.len()).collect();
    let mut order = Vec::new();
    while let Some(at) = (0..remaining.len()).rev().min_by_key(|at| degrees[remaining[*at]]) {
        let node = remaining.remove(at);
        graph.neighbours[node].ones().for_each(|neighbour| degrees[neighbour] -= 1);
        order.push(node);
    }
    order
}

/// Merges the two ends of each copy where that cannot make `colours` colours too few, by
/// the tests of Briggs and of George. Gives the node that stands for each variable.
fn coalesce(graph: &mut Interference, colours: usize) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..graph.neighbours.len()).collect();
    let mut degrees = graph.degrees();
    let mut crowded: FixedBitSet = (0..degrees.len()).filter(|n| degrees[*n] >= colours).collect();
    crowded.grow(degrees.len());
    for (a, b) in graph.copies.clone() {
        let (a, b) = (leaders[a], leaders[b]);
        if a == b || graph.neighbours[a].contains(b) {
            continue;
        }
        let [hard_a, hard_b] = [a, b].map(|node| {
            let mut hard = graph.neighbours[node].clone();
            hard.intersect_with(&crowded);
            hard
        });
        let briggs = hard_a.union_count(&hard_b) < colours;
        let george = hard_a.is_subset(&hard_b) || hard_b.is_subset(&hard_a);
        if briggs || george {
            for common in graph.neighbours[a].intersection(&graph.neighbours[b]) {
                degrees[common] -= 1;
                crowded.set(common, degrees[common] >= colours);
            }
            graph.merge(a, b);
            degrees[a] = graph.neighbours[a].count_ones(..);
            crowded.set(a, degrees[a] >= colours);
            leaders.iter_mut().filter(|leader| **leader == b).for_each(|leader| *leader = a);
        }
    }
    graph.copies.iter_mut().for_each(|(a, b)| (*a, *b) = (leaders[*a], leaders[*b]));
    leaders
}

impl fmt::Display for AllocationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AllocationError::TooManyVariables(count) => {
                write!(
                    f,
                    "the program has {count} variables, and the allocator takes {MAX_VARIABLES}"
                )
            }
            AllocationError::Refused(conflict) => write!(f, "the validator refused: {conflict}"),
        }
    }
}

impl std::error::Error for AllocationError {}
