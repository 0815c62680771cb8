//! Moving two programs from cut point to cut point, along one path.

use rustc_hash::FxHashSet;

use super::{Movers, Plan, Position, Promise};
use crate::base::Numbers;
use crate::kernel::symbolic::{
    Ending, Escape, Flow, Knowledge, Path, Paths, Side, TOO_COMPLEX, Trace,
};

/// A flow that does just what its program does, when the depth of the stack is known exactly. It
/// starts at point 0 and makes no choices, and a path that escapes as final or stuck really is so.
pub(crate) trait ExactFlow: Flow {
    /// Whether its stack is one of plain numbers, which must be empty at the end. Otherwise a link
    /// cannot say what is on the stack, and so must have none.
    fn has_a_plain_stack(&self) -> bool;
}

/// Two programs with their cut points.
pub(crate) struct Pair<'a> {
    pub(crate) flows: [&'a dyn ExactFlow; 2],
    pub(crate) cut_points: [FxHashSet<usize>; 2],
    pub(crate) promise: Promise,
}

/// A path of both programs, with where it has come to, and who has moved on it.
#[derive(Clone)]
pub(crate) struct Arrival<K> {
    pub(crate) at: [Position; 2],
    pub(crate) trace: Trace<K>,
    pub(crate) moved: [bool; 2],
}

/// What to do with each arrival, given what is left of the allowance. An error stops the rest.
pub(crate) type Visit<'a, K> = dyn FnMut(Arrival<K>, &mut u64) -> Result<(), String> + 'a;

impl Pair<'_> {
    /// The empty path at these positions.
    pub(crate) fn start<K>(
        &self,
        at: [Position; 2],
        known: K,
        numbers: Numbers,
    ) -> Result<Arrival<K>, String> {
        let mut depths = [0; 2];
        for (side, flow) in self.flows.into_iter().enumerate() {
            let Position::At { point, depth } = at[side] else { continue };
            if point >= flow.points().max(1) {
                return Err(format!("that the program has no point {point}"));
            } else if depth > 0 && !flow.has_a_plain_stack() {
                return Err("a stack that holds more than numbers".to_owned());
            }
            depths[side] = depth;
        }
        let path = Path::start_both(depths, numbers).map_err(|_| TOO_COMPLEX)?;
        Ok(Arrival { at, trace: Trace { path, known }, moved: [false; 2] })
    }

    /// Whether a path that has come here has done all that is promised, whatever its numbers are.
    pub(crate) fn is_excused(&self, at: [Position; 2]) -> bool {
        at[0] == Position::Stuck
            && (at[1] == Position::Stuck || self.promise == Promise::UnlessStuck)
    }

    /// Visits the end of every path that follows `plan`.
    pub(crate) fn follow<K: Knowledge>(
        &self,
        plan: &Plan,
        from: Arrival<K>,
        allowance: &mut u64,
        visit: &mut Visit<'_, K>,
    ) -> Result<(), String> {
        let go_on: &mut Visit<'_, K> =
            &mut |arrival, allowance| match plan.then.iter().find(|(at, _)| *at == arrival.at) {
                Some((_, rest)) => self.follow(rest, arrival, allowance, visit),
                None => visit(arrival, allowance),
            };
        match plan.movers {
            Movers::A => self.advance(Side::A, from, allowance, go_on),
            Movers::B => self.advance(Side::B, from, allowance, go_on),
            Movers::Both => self.advance(Side::A, from, allowance, &mut |arrival, allowance| {
                self.advance(Side::B, arrival, allowance, go_on)
            }),
        }
    }

    /// One move of one program. If it is over, it stays where it is, and has not moved.
    fn advance<K: Knowledge>(
        &self,
        side: Side,
        from: Arrival<K>,
        allowance: &mut u64,
        visit: &mut Visit<'_, K>,
    ) -> Result<(), String> {
        let (flow, cut_points) = (self.flows[side as usize], &self.cut_points[side as usize]);
        let point = match from.at[side as usize] {
            Position::At { point, .. } if !self.is_excused(from.at) => point,
            _ => return visit(from, allowance),
        };
        let Arrival { mut at, mut trace, mut moved } = from;
        trace.path.turn_to(side);
        moved[side as usize] = true;
        let mut paths = Paths::from(point, trace, flow);
        while let Some(Ending { point, mut trace, escape }) =
            paths.next(|point| cut_points.contains(&point), allowance)
        {
            let depth = trace.path.depth();
            at[side as usize] = match escape {
                None => Position::At { point, depth },
                Some(Escape::Final) if depth == 0 || !flow.has_a_plain_stack() => Position::End,
                Some(Escape::Final | Escape::Stuck) => Position::Stuck,
                Some(Escape::TooComplex) => return Err(TOO_COMPLEX.to_owned()),
            };
            // A program that is over leaves only its variables to be seen.
            if escape.is_some() {
                trace.path.stack.clear();
            }
            visit(Arrival { at, trace, moved }, allowance)?;
        }
        Ok(())
    }
}
