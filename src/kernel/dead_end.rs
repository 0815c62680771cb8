//! Evidence that a run is stuck: a derivation that cannot be finished.
//!
//! Each rule of divergence says which part of a run goes on next, once the parts before it have
//! finished. So a chain of those rules follows the run, and if it comes to a goal that no rule
//! fits, the run is stuck there. The kernel checks the chain, the finished parts and that goal.

use std::fmt::Display;

use super::{Derivation, Fault, NodeId, Place, Premises, Rejection, System, WrongStep};
use crate::base::Numbers;

/// What stands in place of a rule's name at the goal that has none.
pub(crate) const DEAD_END: &str = "(stuck)";

/// A run that the kernel has found to be stuck. Nothing else can make one.
pub(crate) struct Stuck<S>(Derivation<S>);

impl<S> Stuck<S> {
    /// The run, as the statement that it diverges.
    pub(crate) fn run(&self) -> &S {
        self.0.conclusion()
    }
}

/// The fault of a dead end that is none.
pub(crate) fn not_stuck(found: impl Display) -> Fault {
    Place::SideCondition.fault("something that no rule fits", found)
}

impl<S: System> Derivation<S> {
    /// The dead end that the last premises of coinductive steps lead to from the root.
    pub(crate) fn dead_end(&self) -> Option<NodeId> {
        let onward = |id: &NodeId| {
            let last = self.node(*id).premises.last().filter(|last| last.index() < self.size());
            last.copied().filter(|_| self.statement(*id).is_coinductive())
        };
        let mut chain = std::iter::successors(Some(self.root()), onward).take(self.size());
        chain.find(|id| self.node(*id).rule == DEAD_END)
    }

    /// Checks the dead end, and every other step as usual.
    pub(crate) fn check_stuck(self, numbers: Numbers) -> Result<Stuck<S>, Rejection> {
        let wrong = |node, fault| Rejection(vec![WrongStep { node, rule: DEAD_END, fault }]);
        let end = self
            .dead_end()
            .ok_or_else(|| wrong(self.root(), not_stuck(self.statement(self.root()))))?;
        self.check_all(numbers, |id| id == end)?;
        let is_finished = |id: &NodeId| {
            id.index() < self.size() && *id != end && !self.statement(*id).is_coinductive()
        };
        let finished = self.node(end).premises;
        if !finished.iter().all(is_finished) {
            return Err(wrong(end, Place::PremiseCount.fault("only finished parts", "another")));
        }
        let premises: Vec<_> = finished.iter().map(|id| self.statement(*id)).collect();
        let checked = self.statement(end).check_stuck(Premises(&premises), numbers);
        checked.map_err(|fault| wrong(end, fault)).map(|()| Stuck(self))
    }
}
