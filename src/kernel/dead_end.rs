//! Evidence that a run is stuck: a derivation that cannot be finished.
//!
//! Each rule of divergence says which part of a run goes on next, once the parts before it have
//! finished. So a chain of those rules follows the run, and if it comes to a goal that no rule
//! fits, the run is stuck there. The kernel checks the chain, the finished parts and that goal.
//!
//! Take IMP's `X := 1; Y := 1 / 0` from the empty state. The rule `Einf_Seq_2` says that it diverges
//! if `X := 1` finishes, which an ordinary derivation shows, and `Y := 1 / 0` then diverges. That
//! goal is marked [`DEAD_END`], and its judgment confirms that no rule lets the assignment go on.
//!
//! The result is a [`Stuck`] and never a `Checked`, for the root's statement has not been derived.

use std::fmt::Display;

use super::check::Graph;
use super::{
    Derivation, Fault, NodeId, Place, Premises, Rejection, System, Underivable, WrongStep,
};
use crate::base::{Numbers, Outcome};

/// What stands in place of a rule's name at the goal that has none.
pub(crate) const DEAD_END: &str = "(stuck)";

/// A run that the kernel has found to be stuck. Nothing else can make one.
pub(crate) struct Stuck<S>(Derivation<S>);

impl<S: PartialEq + Display> Stuck<S> {
    /// The outcome of `run`, which must be the run that this is about.
    pub(crate) fn of<T>(&self, run: &S, reason: String) -> Result<Outcome<T>, Underivable> {
        Underivable::unless_it_is(run, self.0.conclusion(), Outcome::Stuck(reason))
    }
}

/// The fault of a dead end that is none.
pub(crate) fn not_stuck(found: impl Display) -> Fault {
    Place::SideCondition.fault("something that no rule fits", found)
}

impl<S: System> Derivation<S> {
    /// The dead end that the last premises of coinductive steps lead to from the root.
    pub(crate) fn dead_end(&self) -> Option<NodeId> {
        find_dead_end(self, self.root())
    }

    /// Checks the dead end, and every other step as usual.
    pub(crate) fn check_stuck(self, numbers: Numbers) -> Result<Stuck<S>, Rejection> {
        let Some(end) = self.dead_end() else {
            return Err(rejection(self.root(), not_stuck(self.statement(self.root()))));
        };
        self.check_all(numbers, &|id| id == end)?;
        check_dead_end(&self, end, numbers)?;
        Ok(Stuck(self))
    }
}

fn find_dead_end(graph: &dyn Graph, root: NodeId) -> Option<NodeId> {
    let onward = |id: &NodeId| {
        let last = graph.premises(*id).last().filter(|last| last.index() < graph.size());
        last.copied().filter(|_| graph.statement(*id).is_coinductive())
    };
    let mut chain = std::iter::successors(Some(root), onward).take(graph.size());
    chain.find(|id| graph.rule(*id) == DEAD_END)
}

/// The premises of a dead end are the parts of its run that have finished, so they are inductive.
fn check_dead_end(graph: &dyn Graph, end: NodeId, numbers: Numbers) -> Result<(), Rejection> {
    let is_finished = |id: &NodeId| {
        id.index() < graph.size() && *id != end && !graph.statement(*id).is_coinductive()
    };
    if !graph.premises(end).iter().all(is_finished) {
        return Err(rejection(end, Place::PremiseCount.fault("only finished parts", "another")));
    }
    let premises: Vec<_> = graph.premises(end).iter().map(|id| graph.statement(*id)).collect();
    let checked = graph.statement(end).check_stuck(Premises(&premises), numbers);
    checked.map_err(|fault| rejection(end, fault))
}

fn rejection(node: NodeId, fault: Fault) -> Rejection {
    Rejection(vec![WrongStep { node, rule: DEAD_END, fault }])
}
