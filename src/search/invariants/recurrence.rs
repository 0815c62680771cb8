//! Finding a recurrent set that needs more than linear conditions, such as `Y = N * N`.

use super::alignment::Alignment;
use super::conjecture::Level;
use super::inference::{Inference, Method, Partition};
use super::property::Property;
use super::sampling::MAX_SAMPLES;
use super::task::{Alone, Task};
use crate::base::Numbers;
use crate::kernel::arithmetic::{Interval, Linear};
use crate::kernel::recurrent::{Condition, Region, Snapshot};
use crate::kernel::simulation::Position;
use crate::kernel::symbolic::{Atom, Cell, EFFORTS, Expression, Flow, Relation};
use crate::kernel::{Promise, RecurrentSet};

/// The stack is described cell by cell, so it must be shallow.
const MAX_DEPTH: usize = 16;

const PRUNING_ALLOWANCE: u64 = 2_000_000;

/// How many moves of the run are sampled.
const MOVES: usize = 400;

pub(crate) fn find_polynomial_set(
    flow: &dyn Flow,
    start: Snapshot<'_>,
    numbers: Numbers,
    allowance: &mut u64,
) -> Option<RecurrentSet> {
    let depth = Some(start.stack.len()).filter(|depth| *depth <= MAX_DEPTH)?;
    let (alone, at) = (Alone(flow), [Position::At { point: start.point, depth }, Position::End]);
    // An invariant with the postcondition `false` is one from which no run ends.
    let (pre, post) = (Property::All(Vec::new()), Property::Any(Vec::new()));
    let (flows, promise, (outlines, given)) =
        ([&alone as _; 2], Promise::Exact, Default::default());
    let task = Task { flows, outlines, promise, numbers, start: at, pre, post, given };
    // Mini-ML's flow unfolds calls as it goes, and may never be done.
    let task = &task.outlined((300 + 12 * flow.points()).min(*allowance as usize / 32))?;
    let mut cut_points = task.loop_heads();
    cut_points[0].insert(start.point);
    let alignment = Alignment::at(task, cut_points, Vec::new(), false);
    let row: Vec<_> = task
        .locations(at)
        .iter()
        .map(|(_, cell)| start.get(*cell).cloned())
        .collect::<Option<_>>()?;

    [Level::Quoted, Level::Polynomial].into_iter().find_map(|level| {
        let granted = if level == Level::Quoted { *allowance / 3 } else { *allowance };
        let method = Method { level, partition: Partition::Single, effort: EFFORTS[1] };
        let mut inference = Inference::new(task, &alignment, method, granted);
        let first = inference.add_class(at, 0).ok()?;
        inference.stations[first].conjecture.samples.rows.push(row.clone());
        let each = if level == Level::Quoted { 12 } else { MAX_SAMPLES };
        let settled = inference
            .sample_run(first, row.clone(), MOVES.min(5 * each), each)
            .and_then(|()| inference.settle());
        *allowance -= granted - inference.allowance;
        settled.ok()?;
        inference.prune(|_| false, PRUNING_ALLOWANCE);
        let regions = inference.stations.into_iter().map(|station| {
            let Position::At { point, depth } = station.at[0] else { return None };
            Some(Region {
                point,
                depth,
                conditions: station.conjecture.atoms.into_iter().map(Condition::of).collect(),
            })
        });
        Some(RecurrentSet { regions: regions.collect::<Option<_>>()? })
    })
}

impl Condition {
    /// A linear atom takes the form that its text would be read as.
    fn of(atom: Atom) -> Condition {
        let Some((left, right)) = linear(&atom.left).zip(linear(&atom.right)) else {
            return Condition::Holds(atom);
        };
        let form = &left - &right;
        let (bound, form) = (Some(-&form.constant), form.plus(&-&form.constant));
        match atom.relation {
            Relation::Equal => {
                Condition::Within(form, Interval { low: bound.clone(), high: bound })
            }
            Relation::AtMost => Condition::Within(form, Interval { low: None, high: bound }),
            Relation::Unequal => Condition::Holds(atom),
        }
    }
}

fn linear(expression: &Expression) -> Option<Linear<Cell>> {
    let (op, left, right) = match expression {
        Expression::Constant(n) => return Some(Linear::constant(n.clone())),
        Expression::Read((_, cell)) => return Some(Linear::unknown(*cell)),
        Expression::AtLeastZero(_) => return None,
        Expression::Apply(op, operands) => (op, linear(&operands[0])?, linear(&operands[1])?),
    };
    Linear::combined(*op, &left, &right)
}
