//! Running a machine and watching it for divergence.

use crate::base::{Budget, List, Meter, Numbers, Outcome};
use crate::kernel::recurrent::Snapshot;
use crate::kernel::symbolic::Flow;
use crate::kernel::{
    Builder, Checked, MayDiverge, Recurrent, RecurrentRule, Run, Underivable, of_divergence,
};
use crate::peal::semantics::runs::{Abstraction, Flowchart, Halt, Machine, Runnable};
use crate::peal::{Claim, Datum, Diverges, DivergesRule, Ends, Moment, Repeats, RunRule};
use crate::search::{PointKind, Schedule, find_recurrent_set};

/// A program or code, whose claims are Peal's.
pub(crate) trait Provable: Runnable + MayDiverge<Claim = Claim> {
    /// The checked derivation of what the evidence shows.
    fn prove(&self, evidence: Evidence<Self>) -> Result<Checked<Claim>, Underivable>;
}

pub(crate) enum Evidence<P> {
    End(Ends<P>),
    Cycle(Repeats<P>),
    Set(Recurrent<Moment<P>>),
}

impl<P: Runnable + MayDiverge<Claim = Claim>> Provable for P
where
    Claim: From<Ends<P>> + From<Repeats<P>> + From<Recurrent<Moment<P>>> + From<Diverges<P>>,
{
    fn prove(&self, evidence: Evidence<P>) -> Result<Checked<Claim>, Underivable> {
        let (mut nodes, diverges) = (Builder::new(), Diverges { program: self.clone() });
        let root = match evidence {
            Evidence::End(ends) => nodes.add(RunRule::by_running, ends, &[]),
            Evidence::Cycle(repeats) => {
                let premise = nodes.add(RunRule::by_running, repeats, &[]);
                nodes.add(DivergesRule::by_repetition, diverges, &[premise])
            }
            Evidence::Set(set) => {
                let premise = nodes.add(RecurrentRule::recurrent_closed, set, &[]);
                nodes.add(DivergesRule::by_recurrence, diverges, &[premise])
            }
        };
        nodes.finish(root).check(Numbers::Int).map_err(Underivable::Rejected)
    }
}

/// How a run halts, or the evidence that it does not.
fn watch<P: Runnable>(program: &P, meter: &mut Meter) -> Result<Halt, Evidence<P>> {
    let (mut machine, mut schedule) = (program.start(), Schedule::new(meter));
    // Brent's method, with the step of the saved configuration.
    let (mut saved, mut last_point) = ((machine.clone(), 0), 0);
    loop {
        let step = meter.steps() as usize;
        if machine.is_at_point() {
            last_point = step;
        }
        // A search looks at the whole program, which is wasted on a run that has never come back.
        if let Some(allowance) = schedule.due(meter).filter(|_| meter.looped) {
            search(program, last_point, allowance)?;
        }
        meter.looped |= step > saved.1 && machine.position() == saved.0.position();
        if step > saved.1 && machine.repeats(&saved.0) {
            let (program, period) = (program.clone(), step - saved.1);
            return Err(Evidence::Cycle(Repeats { program, step: saved.1, period }));
        } else if step.is_power_of_two() {
            saved = (machine.clone(), step);
        }
        match machine.step(meter) {
            Ok(()) => {}
            Err(stopped @ Halt::Stopped(_)) => {
                drop((machine, saved));
                return search(program, last_point, Schedule::last_resort(meter)).map(|()| stopped);
            }
            Err(halt) => return Ok(halt),
        }
    }
}

fn search<P: Runnable>(program: &P, step: usize, allowance: u64) -> Result<(), Evidence<P>> {
    for everywhere in [false, true].into_iter().filter(|_| allowance > 0) {
        let moment = Moment { program: program.clone(), step, everywhere };
        let Some(Abstraction { chart, point, state }) = moment.abstraction() else { continue };
        let start = Snapshot { point, stack: &List::new(), state: &state };
        let kinds = point_kinds(&chart, point);
        let found = find_recurrent_set(&chart, &|n| kinds[n], start, Numbers::Int, 2 * allowance);
        if let Some(set) = found {
            return Err(Evidence::Set(Recurrent { set, program: moment }));
        }
    }
    Ok(())
}

/// The outcome, which is divergence only once the kernel has accepted the evidence.
pub(crate) fn run<P: Provable>(program: &P, budget: Budget) -> Run<Vec<Datum>> {
    let mut meter = Meter::new(Numbers::Int, budget);
    let outcome = match watch(program, &mut meter) {
        Ok(Halt::Final(values)) => Outcome::Terminates(values),
        Ok(Halt::Stuck(reason)) => Outcome::Stuck(reason),
        Ok(Halt::Stopped(stop)) => Outcome::Unknown(stop.to_string()),
        Err(evidence) => of_divergence(program, program.prove(evidence))
            .map_or_else(|error| Outcome::Unknown(error.reason()), |_| Outcome::Diverges),
    };
    Run { outcome, steps: meter.steps(), looped: meter.looped }
}

pub(crate) fn derive<P: Provable>(
    program: &P,
    budget: Budget,
) -> Result<Checked<Claim>, Underivable> {
    let mut meter = Meter::new(Numbers::Int, budget);
    match watch(program, &mut meter) {
        Ok(Halt::Final(values)) => {
            let (values, steps) = (List::from_iter(values), meter.steps() as usize);
            program.prove(Evidence::End(Ends { program: program.clone(), values, steps }))
        }
        Ok(Halt::Stuck(reason)) => Err(Underivable::Stuck(reason)),
        Ok(Halt::Stopped(stop)) => Err(Underivable::Unknown(stop.to_string())),
        Err(evidence) => of_divergence(program, program.prove(evidence)),
    }
}

/// The kind of each point, by depth-first search from one of them.
fn point_kinds(chart: &Flowchart, start: usize) -> Vec<PointKind> {
    let mut kinds = vec![PointKind::Plain; chart.points()];
    let (mut is_seen, mut is_on_path) = (vec![false; chart.points()], vec![false; chart.points()]);
    let mut path = vec![(start, 0)];
    while let Some((point, taken)) = path.pop() {
        let next = chart.0[point].successors().get(taken);
        (is_seen[point], is_on_path[point]) = (true, next.is_some());
        let Some(&next) = next else { continue };
        path.push((point, taken + 1));
        match (is_seen[next], is_on_path[next]) {
            (false, _) => path.push((next, 0)),
            (true, true) => kinds[next] = PointKind::LoopHead,
            (true, false) => kinds[next] = kinds[next].max(PointKind::Fork),
        }
    }
    kinds
}
