//! The checker.
//!
//! A derivation is right when each node is an instance of its rule and each inductive
//! statement has a finite derivation. The second part is two conditions: an inductive
//! node has only inductive premises, and the inductive nodes form no cycle. So every
//! cycle runs through coinductive rules alone, and since every edge leaves a rule
//! instance, unfolding the graph gives a guarded infinite tree.

use std::ops::Deref;

use super::{Derivation, Fault, NodeId, Place, Premises, Rejection, Statement, System, WrongStep};
use crate::base::Numbers;

/// Checking stops at this many.
pub(crate) const MAX_WRONG_STEPS: usize = 1000;

/// A derivation that the kernel has accepted. Nothing else can make one.
#[derive(Clone, Debug)]
pub struct Checked<S> {
    derivation: Derivation<S>,
    numbers: Numbers,
}

impl<S> Checked<S> {
    /// The domain in which it holds.
    pub fn numbers(&self) -> Numbers {
        self.numbers
    }
}

impl<S> Deref for Checked<S> {
    type Target = Derivation<S>;

    fn deref(&self) -> &Derivation<S> {
        &self.derivation
    }
}

impl<S: System> Derivation<S> {
    /// Checks every step, with arithmetic in the given domain.
    pub fn check(self, numbers: Numbers) -> Result<Checked<S>, Rejection> {
        self.check_all(numbers, &|_| false)?;
        Ok(Checked { derivation: self, numbers })
    }

    /// Checks every step but those that are `excused`.
    pub(crate) fn check_all(
        &self,
        numbers: Numbers,
        excused: &dyn Fn(NodeId) -> bool,
    ) -> Result<(), Rejection> {
        let (mut wrong, mut premises) = (Vec::new(), Vec::new());
        // Producers add premises first. While every edge points to an earlier node, there is no cycle.
        let mut is_sorted = true;
        for index in 0..self.size() {
            let id = NodeId::new(index);
            let node = self.node(id);
            is_sorted &= node.premises.iter().all(|premise| *premise < id);
            if !excused(id)
                && let Err(fault) = self.check_step(id, numbers, &mut premises)
            {
                wrong.push(WrongStep { node: id, rule: node.rule, fault });
                if wrong.len() == MAX_WRONG_STEPS {
                    break;
                }
            }
        }
        if wrong.is_empty() && !is_sorted {
            wrong.extend(inductive_cycle(self));
        }
        if wrong.is_empty() { Ok(()) } else { Err(Rejection(wrong)) }
    }

    /// `premises` is scratch space, shared by all nodes to spare an allocation each.
    fn check_step<'a>(
        &'a self,
        id: NodeId,
        numbers: Numbers,
        premises: &mut Vec<&'a dyn Statement>,
    ) -> Result<(), Fault> {
        let (node, conclusion) = (self.node(id), self.statement(id));
        premises.clear();
        for (index, premise) in node.premises.iter().enumerate() {
            if premise.index() >= self.size() {
                let found = format_args!("node {}", premise.index());
                return Err(Place::Premise(index + 1).fault("a node of this derivation", found));
            }
            premises.push(self.statement(*premise));
        }
        conclusion.check_by(node.rule, Premises(premises), numbers)?;
        match premises.iter().position(|premise| premise.is_coinductive()) {
            Some(index) if !conclusion.is_coinductive() => {
                Err(Place::Premise(index + 1).fault("an inductive statement", premises[index]))
            }
            _ => Ok(()),
        }
    }
}

/// A derivation without the type of its statements. The checks that run once for a whole
/// derivation see only this, so they are compiled once for all systems.
pub(crate) trait Graph {
    fn size(&self) -> usize;
    fn statement(&self, id: NodeId) -> &dyn Statement;
    fn rule(&self, id: NodeId) -> &'static str;
    fn premises(&self, id: NodeId) -> &[NodeId];
}

impl<S: System> Graph for Derivation<S> {
    fn size(&self) -> usize {
        Derivation::size(self)
    }

    fn statement(&self, id: NodeId) -> &dyn Statement {
        self.node(id).conclusion.statement()
    }

    fn rule(&self, id: NodeId) -> &'static str {
        self.node(id).rule
    }

    fn premises(&self, id: NodeId) -> &[NodeId] {
        self.node(id).premises
    }
}

/// Finds an inductive node that rests on itself, by depth-first search.
pub(crate) fn inductive_cycle(graph: &dyn Graph) -> Option<WrongStep> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        NotYet,
        Open,
        Finite,
    }
    let mut visits = vec![Visit::NotYet; graph.size()];
    let mut path = Vec::new();
    for start in (0..graph.size()).map(NodeId::new) {
        if visits[start.index()] == Visit::NotYet && !graph.statement(start).is_coinductive() {
            path.push((start, 0));
        }
        while let Some((id, done)) = path.pop() {
            let premise = graph.premises(id).get(done);
            let Some(&premise) = premise.filter(|id| id.index() < graph.size()) else {
                visits[id.index()] = Visit::Finite;
                continue;
            };
            visits[id.index()] = Visit::Open;
            path.push((id, done + 1));
            match visits[premise.index()] {
                // A step that rests on a coinductive one is wrong by itself.
                Visit::NotYet if graph.statement(premise).is_coinductive() => {}
                Visit::NotYet => path.push((premise, 0)),
                Visit::Finite => {}
                Visit::Open => {
                    let judgment = graph.statement(premise).judgment();
                    let expected = format_args!("a finite derivation, as {judgment} is inductive");
                    let fault = Place::Premise(done + 1).fault(expected, "a cycle");
                    return Some(WrongStep { node: id, rule: graph.rule(id), fault });
                }
            }
        }
    }
    None
}
