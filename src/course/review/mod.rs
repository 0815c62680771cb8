//! Marking a derivation as a teacher would: what is wrong and at which line, and what is left to do.
//!
//! The kernel decides which steps are wrong. This only excuses the holes, and explains.

mod blame;
mod report;
mod step;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use blame::{Blame, Mistake};
use step::{check_name, check_so_far, is_open, premises_of};

use crate::hoare::semantics::Auditor;
use crate::hoare::{Answer, Implication, Prover, Triple, TripleRule};
use crate::kernel::{
    Calculus, Fault, MAX_WRONG_STEPS, NodeId, Premises, Rule, System, inductive_cycle,
};
use crate::rules::RuleBook;
use crate::stored::{HOLE, Sketch, Stored};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Right,
    /// No step is wrong, but there are holes or implications that are not established.
    Unfinished,
    Wrong,
}

pub(crate) struct Review {
    calculus: &'static Calculus,
    book: OnceCell<RuleBook>,
    pub(crate) stored: Stored<Sketch>,
    /// What is wrong with each step that is no instance of its rule.
    faults: BTreeMap<NodeId, Fault>,
    /// The last step that the kernel looked at, if it found too many wrong to go on.
    gave_up_after: Option<NodeId>,
    mistakes: Vec<Mistake>,
    /// The implications that are unknown or that rest on a solver, with their steps.
    reservations: Vec<(NodeId, Implication, Answer)>,
}

impl Review {
    pub(crate) fn of(
        calculus: &'static Calculus,
        stored: Stored<Sketch>,
        prover: &Prover,
    ) -> Review {
        let (derivation, numbers) = (&stored.derivation, stored.numbers);
        let (mut faults, mut reservations) = (BTreeMap::new(), Vec::new());
        let (mut excused, mut auditor) =
            (vec![false; derivation.size()], Auditor::new(prover, numbers));
        let is_vague = |id: &NodeId| {
            id.index() < derivation.size() && derivation.node(*id).conclusion.stated().is_none()
        };
        for (id, node) in derivation.nodes() {
            let is_consequence = node.rule == TripleRule::cons_p.name()
                && node.premises.iter().all(|id| id.index() < derivation.size());
            let checked = match node.conclusion.get::<Triple>().filter(|_| is_consequence) {
                _ if is_open(&node) => check_name(calculus, node.rule),
                _ if node.premises.iter().any(is_vague) => {
                    check_so_far(&node, &premises_of(derivation, id), numbers)
                }
                Some(triple) => {
                    let premises: Vec<_> =
                        premises_of(derivation, id).into_iter().map(System::statement).collect();
                    let at = |(implication, answer)| (id, implication, answer);
                    let doubts = auditor.consequence(triple, Premises(&premises));
                    doubts.map(|doubts| reservations.extend(doubts.into_iter().map(at)))
                }
                None => continue,
            };
            excused[id.index()] = true;
            faults.extend(checked.err().map(|fault| (id, fault)));
        }
        let mut gave_up_after = None;
        if let Err(rejection) = derivation.check_all(numbers, &|id| excused[id.index()]) {
            gave_up_after = rejection.steps().get(MAX_WRONG_STEPS - 1).map(|step| step.node);
            faults.extend(rejection.steps().iter().map(|step| (step.node, step.fault.clone())));
            if let Some(cycle) = inductive_cycle(derivation) {
                faults.entry(cycle.node).or_insert(cycle.fault);
            }
        }
        let mistakes = Blame::mistakes(calculus, &stored, &faults);
        let book = OnceCell::new();
        Review { calculus, book, stored, faults, gave_up_after, mistakes, reservations }
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let open = self.stored.derivation.nodes().filter(|(_, node)| is_open(node)).count();
        match (self.faults.len(), open + self.unknown_implications()) {
            (0, 0) => Verdict::Right,
            (0, _) => Verdict::Unfinished,
            _ => Verdict::Wrong,
        }
    }

    /// Whether a step is finished, has been checked, and has no fault.
    pub(crate) fn accepts(&self, id: NodeId) -> bool {
        !is_open(&self.stored.derivation.node(id))
            && self.gave_up_after.is_none_or(|last| id <= last)
            && !self.faults.contains_key(&id)
    }

    /// In the order of the text, and one for each line.
    fn open_goals(&self) -> Vec<NodeId> {
        let mut by_line = BTreeMap::new();
        for (id, node) in self.stored.derivation.nodes().filter(|(_, node)| is_open(node)) {
            // A chain's implied sequences are vague only because their first line is.
            let line = self.stored.line(id).unwrap_or(id.index());
            if node.rule == HOLE || !self.is_implied(id) {
                by_line.entry(line).or_insert(id);
            }
        }
        by_line.into_values().collect()
    }

    /// Whether a node has no line of its own, but shares that of an earlier one.
    fn is_implied(&self, id: NodeId) -> bool {
        let before =
            id.index().checked_sub(1).and_then(|before| self.stored.line(NodeId::new(before)));
        before.is_some() && before >= self.stored.line(id)
    }

    fn unknown_implications(&self) -> usize {
        self.reservations.iter().filter(|(.., answer)| matches!(answer, Answer::Unknown(_))).count()
    }
}
