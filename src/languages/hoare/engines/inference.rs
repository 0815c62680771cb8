//! Finding the invariants that a triple's loops lack. What is found is then proved as if it were written.

use std::sync::Arc;

use super::translation::{assertion, property};
use super::{Prover, Report, runs};
use crate::base::{Meter, State};
use crate::hoare::semantics::{TRIAL_BUDGET, Verdict};
use crate::hoare::syntax::{Annotated, address};
use crate::imp::Com;
use crate::imp::semantics::FlowGraph;
use crate::search::invariants::{Invariants, Specification, infer};

/// The work of the search: a few seconds at most.
const WORK: u64 = 60_000_000;

/// The steps of all the runs that try a state, and of one.
const STEPS: u64 = 20_000_000;
const STEPS_A_RUN: u64 = 2_000_000;

impl Prover {
    /// [`Prover::prove`], with a search for an invariant for each loop that has none, and along the
    /// program's paths for a run that breaks the triple.
    pub fn infer(&self, annotated: &Annotated) -> Report {
        let mut report = Report { inferred: Some(Vec::new()), ..self.prove(annotated) };
        if report.verdict != Verdict::Unknown {
            return report;
        }
        // The search takes its first point for the start alone, so that must be no loop.
        let program = Com::Seq(Arc::new(Com::Skip), annotated.triple.command.clone());
        let (flow, numbers) = (FlowGraph::of(&program), annotated.numbers);
        let loops = flow.commands.iter().enumerate().filter(|(_, it)| matches!(it, Com::While(..)));
        let loops: Vec<(usize, &Com)> = loops.map(|(point, command)| (point, *command)).collect();
        let written = |(point, command): &(usize, &Com)| {
            let annotation = annotated.annotation(command);
            (*point, annotation.is_annotated.then(|| property(&annotation.invariant, numbers)))
        };
        let [pre, post] =
            [&annotated.triple.pre, &annotated.triple.post].map(|it| property(it, numbers));
        let specification = Specification {
            flow: &flow,
            numbers,
            pre,
            post,
            loops: loops.iter().map(written).collect(),
        };

        let (mut proof, mut witness, mut steps) = (None, None, STEPS);
        let mut accepts = |invariants: &Invariants| {
            proof = Some(self.attempt_with(annotated, &loops, invariants));
            proof.take_if(|it| it.verdict != Verdict::Proved).is_none()
        };
        let mut breaks = |from: &State| {
            let meter =
                &mut Meter::new(numbers, TRIAL_BUDGET.refuelled(STEPS_A_RUN.min(steps / 4)));
            let is_allowed = from.iter().all(|(_, value)| numbers.contains(value))
                && annotated.triple.pre.holds(from, numbers) == Some(true);
            witness = is_allowed.then(|| runs::examine(annotated, from, meter)).flatten();
            steps = steps.saturating_sub(meter.effort());
            witness.is_some()
        };
        infer(specification, WORK, &mut accepts, &mut breaks);
        if witness.is_some() {
            (report.verdict, report.witness) = (Verdict::Refuted, witness);
        }
        proof.unwrap_or(report)
    }

    fn attempt_with(
        &self,
        annotated: &Annotated,
        loops: &[(usize, &Com)],
        invariants: &Invariants,
    ) -> Report {
        let (mut completed, mut inferred) = (annotated.clone(), Vec::new());
        for (point, command) in loops {
            let annotation = completed.loops.get_mut(&address(command));
            if let Some(annotation) = annotation.filter(|it| !it.is_annotated) {
                // A loop that no run comes to has no case, and so the invariant `false`.
                let cases = invariants.get(point).map_or(&[][..], Vec::as_slice);
                annotation.invariant = assertion(cases, annotated.numbers);
                inferred.push((annotation.position, annotation.invariant.clone()));
            }
        }
        Report { inferred: Some(inferred), ..self.attempt(&completed) }
    }
}
