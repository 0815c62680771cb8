//! A register allocator by graph colouring, with conservative coalescing.
//!
//! There is no fixed number of registers, so it aims first at few registers and then at
//! few copies. It is a heuristic, and the validator has the last word.

use std::collections::BTreeSet;
use std::fmt;

use super::interference::Interference;
use super::tournament::Tournament;
use crate::base::Var;
use crate::imp::semantics::allocation::{Liveness, VarSet};
use crate::imp::{Com, Conflict, Mapping, validate_allocation};

/// Why there is no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AllocationError {
    /// The program has this many variables, and too many of them are live at once.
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
    let too_many = AllocationError::TooManyVariables(liveness.count());
    let mut graph = Interference::of(&liveness).ok_or(too_many)?;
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
    // For each colour, the last node that had a neighbour of it.
    let mut barred_for = vec![None; count + 1];
    for node in removal_order(graph).into_iter().rev() {
        let taken = graph.neighbours[node].iter().filter_map(|neighbour| colours[neighbour]);
        taken.for_each(|colour| barred_for[colour] = Some(node));
        let preferred = partners[node].iter().filter_map(|partner| colours[*partner]);
        colours[node] = preferred.chain(0..).find(|colour| barred_for[*colour] != Some(node));
    }
    colours.into_iter().flatten().collect()
}

/// The nodes, in the order of always removing one of least degree. Among equals the later
/// variable goes first, so that the earlier one is coloured first.
fn removal_order(graph: &Interference) -> Vec<usize> {
    let mut degrees = Tournament::of(graph.degrees());
    let remove = || {
        let node = degrees.take_least()?;
        // The later of two equals wins, so in this order the fewest matches are played again.
        let neighbours: Vec<_> = graph.neighbours[node].iter().collect();
        neighbours.into_iter().rev().for_each(|neighbour| degrees.decrement(neighbour));
        Some(node)
    };
    std::iter::from_fn(remove).collect()
}

/// Merges the two ends of each copy where that cannot make `colours` colours too few, by
/// the tests of Briggs and of George. Gives the node that stands for each variable.
fn coalesce(graph: &mut Interference, colours: usize) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..graph.neighbours.len()).collect();
    let mut degrees = graph.degrees();
    let mut crowded: VarSet = (0..degrees.len()).filter(|n| degrees[*n] >= colours).collect();
    for (a, b) in graph.copies.clone() {
        let (a, b) = (leader(&mut leaders, a), leader(&mut leaders, b));
        if a == b || graph.neighbours[a].contains(b) {
            continue;
        }
        let [hard_a, hard_b] = [a, b].map(|node| graph.neighbours[node].intersection(&crowded));
        let (of_a, of_b, of_both) =
            (hard_a.len(), hard_b.len(), hard_a.intersection(&hard_b).len());
        let briggs = of_a + of_b - of_both < colours;
        let george = of_both == of_a.min(of_b);
        if briggs || george {
            for common in graph.neighbours[a].intersection(&graph.neighbours[b]).iter() {
                degrees[common] -= 1;
                crowded.set(common, degrees[common] >= colours);
            }
            graph.merge(a, b);
            degrees[a] = graph.neighbours[a].len();
            crowded.set(a, degrees[a] >= colours);
            leaders[b] = a;
        }
    }
    let leaders: Vec<_> = (0..leaders.len()).map(|node| leader(&mut leaders, node)).collect();
    graph.copies.iter_mut().for_each(|(a, b)| (*a, *b) = (leaders[*a], leaders[*b]));
    leaders
}

/// Follows the merges from a node, and halves the way for the next time.
fn leader(merged_into: &mut [usize], mut node: usize) -> usize {
    while merged_into[node] != node {
        merged_into[node] = merged_into[merged_into[node]];
        node = merged_into[node];
    }
    node
}

impl fmt::Display for AllocationError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            AllocationError::TooManyVariables(count) => {
                write!(
                    f,
                    "the program has {count} variables, and too many are live at once to allocate"
                )
            }
            AllocationError::Refused(conflict) => write!(f, "the validator refused: {conflict}"),
        }
    }
}

impl std::error::Error for AllocationError {}
