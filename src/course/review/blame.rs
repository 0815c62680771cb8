//! Which line is to blame for a wrong step.
//!
//! One slip often makes two steps wrong: the one that has it, and the one that rests on it. And where a
//! premise does not fit its rule, either of the two may be the slip.

use std::collections::{BTreeMap, HashMap};

use super::step::{check_step, premises_of};
use crate::base::{Numbers, fitted};
use crate::kernel::{Calculus, Derivation, Fault, NodeId, Place, System};
use crate::stored::{Sketch, Stored, statement};

/// Longer statements are not worth mending in order to see what follows.
const MAX_MENDED: usize = 20_000;

pub(super) struct Mistake {
    /// The node whose line should change.
    pub(super) blamed: NodeId,
    /// The node whose rule finds the fault: that one, or the one that has it as a premise.
    pub(super) step: NodeId,
    /// Another rule by which the step would be right.
    pub(super) fitting: Option<&'static str>,
    /// The steps that are wrong only because this one is.
    pub(super) echoes: Vec<NodeId>,
}

pub(super) struct Blame<'a> {
    calculus: &'a Calculus,
    derivation: &'a Derivation<Sketch>,
    faults: &'a BTreeMap<NodeId, Fault>,
    numbers: Numbers,
    /// The steps that have each wrong step, or premise of one, as a premise.
    users: HashMap<NodeId, Vec<NodeId>>,
}

impl<'a> Blame<'a> {
    /// The mistakes behind some faults, in the order of the nodes to blame.
    pub(super) fn mistakes(
        calculus: &'a Calculus,
        stored: &'a Stored<Sketch>,
        faults: &'a BTreeMap<NodeId, Fault>,
    ) -> Vec<Mistake> {
        let (derivation, numbers) = (&stored.derivation, stored.numbers);
        let involved =
            faults.keys().flat_map(|id| [id].into_iter().chain(derivation.node(*id).premises));
        let mut users: HashMap<_, _> = involved.map(|id| (*id, Vec::new())).collect();
        for (id, node) in derivation.nodes().filter(|_| !faults.is_empty()) {
            for premise in node.premises {
                users.entry(*premise).and_modify(|users| users.push(id));
            }
        }
        let blame = Blame { calculus, derivation, faults, numbers, users };

        let (mut mistakes, mut echoes) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        let mistake = |blamed, step, fitting| Mistake { blamed, step, fitting, echoes: Vec::new() };
        for (&step, fault) in faults {
            if let Some(cause) = blame.cause_of(step) {
                echoes.entry(cause).or_default().push(step);
                continue;
            }
            let fitting = blame.fitting_rule(step);
            let stray = blame.stray_premise(step, fault).filter(|_| fitting.is_none());
            mistakes.push(mistake(stray.unwrap_or(step), step, fitting));
        }
        for mistake in &mut mistakes {
            mistake.echoes = echoes.remove(&mistake.step).unwrap_or_default();
        }
        // What only echoes an echo is still wrong, and must not go unsaid.
        mistakes.extend(echoes.into_values().flatten().map(|step| mistake(step, step, None)));
        mistakes.sort_unstable_by_key(|mistake| (mistake.blamed, mistake.step));
        mistakes
    }

    /// A premise with a wrong result, if this step would be right once its premises' results were.
    fn cause_of(&self, step: NodeId) -> Option<NodeId> {
        let node = self.derivation.node(step);
        let mended: Vec<_> =
            node.premises.iter().map(|id| self.mended(*id).filter(|_| *id != step)).collect();
        let cause = node.premises[mended.iter().position(Option::is_some)?];
        let written = premises_of(self.derivation, step);
        let pairs = mended.iter().zip(written);
        let premises: Vec<_> = pairs.map(|(new, old)| new.as_ref().unwrap_or(old)).collect();
        check_step(node.conclusion, node.rule, &premises, self.numbers).ok().map(|()| cause)
    }

    /// A wrong conclusion, with what its rule expects in place of what it has.
    fn mended(&self, id: NodeId) -> Option<Sketch> {
        let Fault { expected, found, .. } =
            self.faults.get(&id).filter(|fault| fault.place == Place::Conclusion)?;
        let (node, premises) = (self.derivation.node(id), premises_of(self.derivation, id));
        let text = fitted(node.conclusion.statement(), MAX_MENDED).ok()?;
        // What is expected comes after a few words that say which part it is.
        let candidates = expected.match_indices(' ').take(4).map(|(gap, _)| &expected[gap + 1..]);
        let places: Vec<_> = text.rmatch_indices(found.as_str()).take(4).collect();
        let edits = candidates.flat_map(|wanted| places.iter().map(move |(at, _)| (wanted, *at)));
        edits
            .map(|(wanted, at)| format!("{}{wanted}{}", &text[..at], &text[at + found.len()..]))
            .filter_map(|text| statement(self.calculus, &text, self.numbers).map(Sketch::Stated))
            .find(|claim| check_step(claim, node.rule, &premises, self.numbers).is_ok())
    }

    fn fitting_rule(&self, step: NodeId) -> Option<&'static str> {
        let (node, premises) = (self.derivation.node(step), premises_of(self.derivation, step));
        let form = self.calculus.judgment(node.conclusion.statement().judgment())?;
        let fits = |rule: &&str| {
            *rule != node.rule && check_step(node.conclusion, rule, &premises, self.numbers).is_ok()
        };
        (form.rules)().into_iter().find(fits)
    }

    /// The premise that a fault is about, if there is better reason to trust the step than the premise:
    /// the step fits the one that rests on it, or the premise is wrong in itself.
    fn stray_premise(&self, step: NodeId, fault: &Fault) -> Option<NodeId> {
        let Place::Premise(position) = fault.place else { return None };
        let premises = self.derivation.node(step).premises;
        let premise = *premises.get(position - 1)?;
        let is_wrong = |id: &NodeId| self.faults.contains_key(id);
        let is_its_own = premise.index() < self.derivation.size()
            && premise != self.derivation.root()
            && self.users[&premise] == [step];
        let has_another_wrong = premises.iter().any(|other| *other != premise && is_wrong(other));
        // In a cycle of two, the premise is also the user. It vouches if its own fault is elsewhere.
        let fits = |user: &NodeId| match self.faults.get(user).map(|fault| fault.place) {
            None => true,
            Some(Place::Premise(other)) if *user == premise => {
                self.derivation.node(premise).premises.get(other - 1) != Some(&step)
            }
            Some(_) => false,
        };
        let is_vouched_for = self.users[&step].iter().any(fits);
        // A premise that other steps share, or come back to, needs both reasons.
        let reasons = usize::from(is_vouched_for) + usize::from(is_wrong(&premise));
        (!has_another_wrong && reasons >= if is_its_own { 1 } else { 2 }).then_some(premise)
    }
}
