//! Samples from real runs. They cost little, and rule out most of what is not invariant.

use super::conjecture::Level;
use super::inference::{Failed, Inference, Noted, polynomials, read_all, state_of};
use super::samples::Samples;
use super::witness::witness;
use crate::base::{Num, Numbers};
use crate::kernel::arithmetic::Formula;
use crate::kernel::simulation::{Arrival, Position};
use crate::kernel::symbolic::{
    Comparison, Knowledge, Meanings, Path, PathCondition, Source, Value,
};

/// A number wider than this is not computed, and a run that needs it is given up.
const MAX_BITS: u64 = 1 << 12;

/// The work of one move, which may have loops in it that are not cut.
const MOVE_ALLOWANCE: u64 = 20_000;

pub(super) const MAX_SAMPLES: usize = 120;

/// The numbers of a path whose start is known.
#[derive(Clone)]
struct Concrete {
    numbers: Numbers,
    values: Meanings<Option<Num>>,
}

impl Concrete {
    /// A cell that was given no value does not matter, and so may be 0.
    fn value(&mut self, path: &Path, wanted: Value) -> Option<Num> {
        self.values.of(path, wanted, |source| match source {
            Source::AnyNumber => Some(Num::ZERO),
            Source::Constant(n) => Some(n.clone()),
            Source::Apply(op, Some(a), Some(b)) if a.bits() + b.bits() <= MAX_BITS => {
                self.numbers.apply(op, a, b)
            }
            Source::Apply(..) => None,
        })
    }
}

impl Knowledge for Concrete {
    fn fork(mut self, path: &Path, test: Comparison, operands: [Value; 2]) -> [Option<Self>; 2] {
        match (operands.map(|value| self.value(path, value)), test) {
            ([None, _] | [_, None], _) => [None, None],
            ([left, right], Comparison::Equal) if left == right => [Some(self), None],
            ([left, right], Comparison::AtMost) if left <= right => [Some(self), None],
            _ => [None, Some(self)],
        }
    }

    fn take_spent(&mut self) -> u64 {
        1
    }

    fn size(&self) -> usize {
        0
    }
}

impl Inference<'_> {
    /// Samples some runs from the precondition. It fails if one of them breaks the goal.
    pub(super) fn sample_runs(&mut self) -> Result<(), Failed> {
        let (task, inputs) = (self.task, self.stations[0].conjecture.samples.locations.clone());
        let known = PathCondition::new(task.numbers, self.method.effort);
        let mut trace =
            self.alignment.pair.start(task.start, known, task.numbers).or(Err(Failed))?.trace;
        task.pre.assume(&mut trace);
        let initial = polynomials(&mut trace, &read_all(&inputs))?;
        let (runs, moves, each) = match self.method.level {
            Level::Copies => (0, 0, 0),
            Level::Linear | Level::Quoted => (8, 40, 5),
            Level::Bounded => (16, 120, 5),
            Level::Polynomial => (24, 250, 6),
        };
        for _ in 0..runs {
            let anything = &Formula::truth(true);
            let found =
                witness(&trace.known, anything, task.numbers, &mut self.dice, &mut self.allowance);
            let Some(row) = found.filter(|it| it.is_exact).and_then(|it| it.values(&initial))
            else {
                break;
            };
            if self.sample_run(0, row.clone(), moves, each).is_err() {
                self.hints.insert(0, state_of(&inputs, Some(row)));
                return Err(Failed);
            }
        }
        Ok(())
    }

    /// Follows one run for some moves. At each station it keeps `each` samples: the first, and others at random.
    pub(super) fn sample_run(
        &mut self,
        mut station: usize,
        mut row: Vec<Num>,
        moves: usize,
        each: usize,
    ) -> Result<(), Failed> {
        let mut visits = Vec::new();
        for _ in 0..moves {
            let Some((at, route, after)) = self.make_a_move(station, &row) else { break };
            row = after.rows.concat();
            if self.goal(at).is_some_and(|goal| !goal.holds(&after.reader(&row))) {
                return Err(Failed);
            } else if self.is_over(at) {
                break;
            }
            let class = self.class(self.stations[station].at, at, route);
            station = self.station_for(at, class).map_or_else(|| self.add_class(at, class), Ok)?;
            visits.resize(self.stations.len(), (0, 0));
            let ((seen, kept), rows) =
                (&mut visits[station], &mut self.stations[station].conjecture.samples.rows);
            if rows.contains(&row) {
                continue;
            }
            *seen += 1;
            if *kept < each && rows.len() < MAX_SAMPLES {
                rows.push(row.clone());
                *kept += 1;
            } else if let Some(at) = Some(self.dice.below(*seen)).filter(|at| at + 1 < *kept) {
                let at = rows.len() - 1 - at;
                rows[at] = row.clone();
            }
        }
        Ok(())
    }

    /// Where the plan of a station leads from one sample: the positions, the route, and the sample there.
    fn make_a_move(
        &mut self,
        station: usize,
        row: &[Num],
    ) -> Option<([Position; 2], u64, Samples)> {
        let (station, numbers) = (&self.stations[station], self.task.numbers);
        let known = Noted(Concrete { numbers, values: Meanings::default() }, 0);
        let mut start = self.alignment.pair.start(station.at, known, numbers).ok()?;
        for (location, n) in station.conjecture.samples.locations.iter().zip(row) {
            let value = start.trace.path.value_at(*location)?;
            start.trace.known.0.values.set(value, Some(n.clone()));
        }
        let (mut end, granted) = (None, MOVE_ALLOWANCE.min(self.allowance));
        let mut left = granted;
        // A flow with choices has several ends, and any of them will do.
        _ = self.alignment.pair.follow(&station.plan, start, &mut left, &mut |arrival, _| {
            end = Some(arrival);
            Err(String::new())
        });
        self.allowance = self.allowance.saturating_sub(granted - left + 40 + 4 * row.len() as u64);
        let Arrival { at, mut trace, .. } = end?;
        let locations = self.task.locations(at);
        let value = |location: &_| {
            let value = trace.path.value_at(*location)?;
            trace.known.0.value(&trace.path, value)
        };
        let rows = vec![locations.iter().map(value).collect::<Option<_>>()?];
        Some((at, trace.known.1, Samples { locations, rows }))
    }
}
