//! Searching a statement for a recurrent set, with or without making its choices.

use std::sync::Arc;

use super::explorable::ResolvedSet;
use crate::base::{List, Numbers};
use crate::search::{PointKind, find_recurrent_set};
use crate::while_lang::semantics::{FlowGraph, with_snapshot};
use crate::while_lang::{Environment, Resolved, Stm, Store};

/// The first few choices are made in every way, and the rest as the last of those.
const INDEPENDENT_CHOICES: usize = 3;

pub(super) fn search(
    (environment, statement, store): (&Environment, &Arc<Stm>, &Store),
    every_run: bool,
    numbers: Numbers,
    allowance: u64,
) -> Option<ResolvedSet> {
    let attempt = |choices: List<usize>, allowance| {
        let program = Resolved::new(statement, environment, &choices);
        let graph = program.graph();
        let set = with_snapshot(environment, store, |start| {
            find_recurrent_set(&graph, &|n| kind_of(&graph, n), start, numbers, allowance)
        })?;
        let choices = choices.iter().copied().take(graph.choices_met).collect();
        Some(ResolvedSet { set, choices })
    };
    if every_run {
        return attempt(List::new(), allowance);
    }
    let count = Resolved::new(statement, environment, &List::new()).graph().choices_met;
    let independent = count.min(INDEPENDENT_CHOICES);
    (0..1usize << independent).filter(|_| count > 0).find_map(|sides| {
        let side = |choice: usize| 1 + (sides >> choice.min(independent - 1) & 1);
        attempt((0..count).map(side).collect(), allowance / 2)
    })
}

fn kind_of(graph: &FlowGraph<'_>, point: usize) -> PointKind {
    match graph.at(point) {
        Some((Stm::While(..), _) | (_, true)) => PointKind::LoopHead,
        Some((Stm::If(..) | Stm::Or(..), _)) => PointKind::Fork,
        _ => PointKind::Plain,
    }
}
