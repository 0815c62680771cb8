//! Watching a source program's loops for divergence.

use std::sync::Arc;

use crate::base::{List, Meter, Outcome, State, Stop};
use crate::divergence::{
    End, Evidence, Landmark, Repeats, Schedule, Terrain, Witness, find_recurrent_set,
};
use crate::imp::judgments::FlowGraph;
use crate::imp::{Com, Config};
use crate::kernel::recurrent::Snapshot;

/// The loops that a run is inside, outermost first.
pub(super) struct Watch {
    loops: Vec<Activation>,
    schedule: Schedule,
}

struct Activation {
    /// The loop, and the state in which its current round began.
    round: Config,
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
        let is_current = |active: &mut Activation| Arc::ptr_eq(&active.round.command, command);
        let current = self.loops.pop_if(is_current);
        if !holds {
            return None;
        }
        meter.looped |= current.is_some();
        let mut repeats = current.map_or_else(Repeats::new, |active| active.repeats);
        let round = Config { command: command.clone(), state: state.clone() };
        if repeats.at(|earlier| earlier == state, || state.clone()) {
            return Some(Evidence { at: round, witness: Witness::Cycle });
        }
        self.loops.push(Activation { round, repeats });
        let allowance = self.schedule.due(meter)?;
        self.search(None, allowance, meter)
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
            _ => self.search(Some(start), Schedule::last_resort(meter), meter),
        };
        evidence.map_or_else(|| End::Settled(Outcome::stopped(stop, command)), End::Loops)
    }

    /// Asks for a recurrent set of the outermost loop, the innermost ones, and the whole program.
    fn search(
        &self,
        whole: Option<&Config>,
        allowance: u64,
        meter: &Meter,
    ) -> Option<Evidence<Config>> {
        let inner = self.loops.iter().skip(1).rev().take(6);
        let loops = self.loops.first().into_iter().chain(inner).map(|active| &active.round);
        loops.chain(whole).find_map(|at| {
            let start = Snapshot { point: 0, stack: &List::new(), state: &at.state };
            let graph = FlowGraph::of(&at.command);
            let set = find_recurrent_set(&graph, start, meter.numbers, allowance)?;
            Some(Evidence { at: at.clone(), witness: Witness::Set(set) })
        })
    }
}

impl Terrain for FlowGraph<'_> {
    fn landmark(&self, point: usize) -> Landmark {
        match self.commands.get(point) {
            Some(Com::While(..)) => Landmark::LoopHead,
            Some(Com::If(..)) => Landmark::Fork,
            _ => Landmark::None,
        }
    }
}
