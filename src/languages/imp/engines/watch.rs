//! Watching a source program's loops for divergence.

use std::sync::Arc;

use crate::base::{List, Meter, Outcome, State, Stop};
use crate::imp::semantics::FlowGraph;
use crate::imp::{Com, Config};
use crate::kernel::recurrent::Snapshot;
use crate::kernel::{End, Evidence, Witness};
use crate::search::{PointKind, Repeats, Schedule, find_recurrent_set};

/// The loops that a run is inside, outermost first.
pub(super) struct Watch {
    loops: Vec<Activation>,
    schedule: Schedule,
}

struct Activation {
    command: Arc<Com>,
    /// Of the states in which its rounds began.
    repeats: Repeats<State>,
}

impl Watch {
    pub(super) fn new(meter: &Meter) -> Watch {
        Watch { loops: Vec::new(), schedule: Schedule::new(meter) }
    }

    /// The test of the loop `command` has just come out as `holds` in `state`.
    pub(super) fn tested(
        &mut self,
        command: &Arc<Com>,
        holds: bool,
        state: &State,
        meter: &mut Meter,
    ) -> Option<Evidence<Config>> {
        let is_active = self.loops.last().is_some_and(|last| Arc::ptr_eq(&last.command, command));
        match (holds, is_active) {
            (true, true) => meter.looped = true,
            (true, false) => {
                self.loops.push(Activation { command: command.clone(), repeats: Repeats::new() })
            }
            (false, _) => {
                self.loops.pop_if(|_| is_active);
                return None;
            }
        }
        let round = || Config { command: command.clone(), state: state.clone() };
        if self.loops.last_mut()?.repeats.at(|earlier| earlier == state, || state.clone()) {
            return Some(Evidence { at: round(), witness: Witness::Cycle });
        }
        let allowance = self.schedule.due(meter)?;
        let mut starts = self.recent_rounds();
        *starts.iter_mut().find(|at| Arc::ptr_eq(&at.command, command))? = round();
        search(starts, allowance, meter)
    }

    /// The end of a run from `start` that had to stop at `command`.
    pub(super) fn stopped(
        &self,
        stop: Stop,
        command: &Com,
        start: &Config,
        meter: &Meter,
    ) -> End<State, Config> {
        let evidence = match stop {
            Stop::DivisionByZero => None,
            _ => {
                let starts = self.recent_rounds().into_iter().chain([start.clone()]);
                search(starts, Schedule::last_resort(meter), meter)
            }
        };
        evidence.map_or_else(|| End::Settled(Outcome::stopped(stop, command)), End::Loops)
    }

    /// The outermost loop and the innermost ones, each at the start of a round in the later half.
    fn recent_rounds(&self) -> Vec<Config> {
        let inner = self.loops.iter().skip(1).rev().take(6);
        let round = |active: &Activation| {
            Some(Config { command: active.command.clone(), state: active.repeats.saved()?.clone() })
        };
        self.loops.first().into_iter().chain(inner).filter_map(round).collect()
    }
}

/// Asks for a recurrent set from each of these in turn.
fn search(
    starts: impl IntoIterator<Item = Config>,
    allowance: u64,
    meter: &Meter,
) -> Option<Evidence<Config>> {
    starts.into_iter().find_map(|at| {
        let start = Snapshot { point: 0, stack: &List::new(), state: &at.state };
        let graph = FlowGraph::of(&at.command);
        let set =
            find_recurrent_set(&graph, &|n| kind_of(&graph, n), start, meter.numbers, allowance)?;
        Some(Evidence { at, witness: Witness::Set(set) })
    })
}

fn kind_of(graph: &FlowGraph<'_>, point: usize) -> PointKind {
    match graph.commands.get(point) {
        Some(Com::While(..)) => PointKind::LoopHead,
        Some(Com::If(..)) => PointKind::Fork,
        _ => PointKind::Plain,
    }
}
