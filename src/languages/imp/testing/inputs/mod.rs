//! Judging a translation from many initial states, chosen for it and for its source.
//!
//! Asking an implementation is slow, and running its answer is not. So both sides are run quickly
//! from some dozens of states: first drawn ones, and then ones that are solved for, so that each
//! comparison on either side comes out equal, just under and just over. A state on which the quick
//! runs differ is only a suspect. The real engines give the verdict on it.

mod drawing;
mod search;
#[cfg(test)]
mod tests;

use std::ops::ControlFlow;

use search::Suspicion;
pub(crate) use search::Translation;

use crate::base::State;
use crate::imp::{Case, Code};
use crate::languages::interface::{Finding, Inputs, Judged, Miss, Trial, shared};

/// A source that has not ended in a quick run may need a proof of divergence, which is slow.
const MAX_DOUBTFUL: usize = 3;
const DOUBTFUL_FUEL: u64 = 3_000;

/// Makes the `test` from the case's own state, and then from each suspect one.
pub(crate) fn from_many_states(
    trial: &Trial<Case>,
    source: &Code,
    translation: &Translation<'_>,
    test: &dyn Fn(&Trial<Case>) -> Finding,
) -> Judged {
    let own = test(trial);
    let is_refuted = matches!(own, Err(Miss::Refuted(_)));
    if is_refuted || matches!(trial.inputs, Inputs::Own) || translation.code == source {
        return own.into();
    }
    let mut doubtful = 0;
    let mut confirm = |state: State, suspicion| {
        doubtful += usize::from(suspicion == Suspicion::SourceRunsOn);
        let budget = match suspicion {
            Suspicion::SourceRunsOn if doubtful > MAX_DOUBTFUL => return ControlFlow::Continue(()),
            Suspicion::SourceRunsOn => trial.budget.refuelled(trial.budget.fuel.min(DOUBTFUL_FUEL)),
            Suspicion::Differs => trial.budget,
        };
        let other = Trial::new(Case { state, ..trial.case.clone() }, budget);
        if trial.inputs.bounds().is_some_and(|bounds| bounds.admits(&other.case).is_err()) {
            return ControlFlow::Continue(());
        }
        match test(&other) {
            refuted @ Err(Miss::Refuted(_)) => {
                ControlFlow::Break(Judged { witness: Some(shared(other.case)), ..refuted.into() })
            }
            _ => ControlFlow::Continue(()),
        }
    };
    search::suspects(trial, source, translation, &mut confirm).unwrap_or_else(|| own.into())
}
