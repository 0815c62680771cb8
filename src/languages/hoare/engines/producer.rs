//! Building the derivation of an annotated triple, backwards from its postcondition.
//!
//! Each command gets its weakest precondition, except that a loop gets its invariant.
//! All that can then be wrong is an implication of `cons_p`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::hoare::TripleRule::*;
use crate::hoare::semantics::{Claim, TripleRule, collected, total};
use crate::hoare::syntax::{Annotated, Assertion, Position, Triple, implies};
use crate::imp::{Aexp, Bexp, Com};
use crate::kernel::{Builder, Derivation, NodeId};

/// An `if` may double an assertion, and so may an assignment. These limit one assertion's
/// nodes and depth, and the nodes of them all.
const MAX_SIZE: usize = 200_000;
const MAX_DEPTH: usize = 3_000;
const MAX_TOTAL_SIZE: usize = 4_000_000;

/// An assertion of fewer nodes is left as substitution makes it, for people to follow.
const READABLE_SIZE: usize = 100;

/// Why a proof needs an implication.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Purpose {
    /// The precondition is enough for the code up to the next invariant, or to the end.
    Entry,
    /// A loop's invariant and its test are enough for its body.
    Body,
    /// A loop's invariant and the negation of its test are enough for what follows it.
    Exit,
}

/// Where an implication that the user answers for comes from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) purpose: Purpose,
    pub(crate) position: Position,
    /// Whether its hypothesis is an assertion that the user wrote.
    pub(crate) is_annotated: bool,
}

/// By the step, and by which of its two implications it is.
pub(crate) type Origins = FxHashMap<(NodeId, usize), Origin>;

/// The derivation, unless its assertions outgrow the limits.
pub(crate) fn derive(annotated: &Annotated) -> Option<(Derivation<Claim>, Origins)> {
    let (nodes, origins) = (Builder::new(), Origins::default());
    let mut producer = Producer { annotated, nodes, origins, room: MAX_TOTAL_SIZE };
    let Triple { pre, command, post } = &annotated.triple;
    let weakest = producer.weakest(command, post)?;
    let root = producer.strengthen(pre.clone(), weakest);
    let origin =
        Origin { purpose: Purpose::Entry, position: annotated.position, is_annotated: true };
    producer.origins.insert((root, 0), origin);
    Some((producer.nodes.finish(root), producer.origins))
}

struct Producer<'a> {
    annotated: &'a Annotated,
    nodes: Builder<Claim>,
    origins: Origins,
    room: usize,
}

impl Producer<'_> {
    /// Derives a triple of `command` and `post`, with a precondition of its own choice.
    fn weakest(&mut self, command: &Arc<Com>, post: &Assertion) -> Option<NodeId> {
        let node = match &**command {
            Com::Skip => return Some(self.add(skip_p, post.clone(), command, post, &[])),
            Com::Seq(..) => return self.sequence(command, post),
            Com::While(b, body) => return self.invariant(command, b, body, post),
            Com::Assign(x, a) => self.add(ass_p, post.before_assignment(*x, a), command, post, &[]),
            Com::If(b, yes, no) => {
                let branches = [
                    (b.clone(), self.weakest(yes, post)?),
                    (b.clone().negated(), self.weakest(no, post)?),
                ];
                let needs = branches.each_ref().map(|(_, branch)| &self.triple(*branch).pre);
                let case =
                    |at: usize| implies(total(&branches[at].0), needs[at].expression().clone());
                // A test that may get stuck matters even where both branches need the same.
                let pre = if needs[0] == needs[1] && total(b) == *b {
                    needs[0].clone()
                } else {
                    case(0).and(case(1)).into()
                };
                let premises =
                    branches.map(|(test, branch)| self.strengthen(pre.and(test), branch));
                self.add(if_p, pre, command, post, &premises)
            }
        };
        self.keep_small(node)
    }

    /// Walks along the sequence, so that a long program does not overflow the stack.
    fn sequence(&mut self, command: &Arc<Com>, post: &Assertion) -> Option<NodeId> {
        let (mut suffixes, mut last) = (Vec::new(), command);
        while let Com::Seq(first, rest) = &**last {
            suffixes.push((last, first));
            last = rest;
        }
        let mut rest = self.weakest(last, post)?;
        for (suffix, first) in suffixes.into_iter().rev() {
            let first = self.weakest(first, &self.triple(rest).pre.clone())?;
            rest = self.add(comp_p, self.triple(first).pre.clone(), suffix, post, &[first, rest]);
        }
        Some(rest)
    }

    fn invariant(
        &mut self,
        command: &Arc<Com>,
        test: &Bexp,
        body: &Arc<Com>,
        post: &Assertion,
    ) -> Option<NodeId> {
        let annotation = self.annotated.annotation(command);
        let invariant = &annotation.invariant;
        let body = self.weakest(body, invariant)?;
        let round = self.strengthen(invariant.and(test.clone()), body);
        let at_exit = invariant.and(test.clone().negated());
        let whole = self.add(while_p, invariant.clone(), command, &at_exit, &[round]);
        let weakened = self.add(cons_p, invariant.clone(), command, post, &[whole]);

        let origin = |purpose| Origin {
            purpose,
            position: annotation.position,
            is_annotated: annotation.is_annotated,
        };
        self.origins
            .extend([((round, 0), origin(Purpose::Body)), ((weakened, 1), origin(Purpose::Exit))]);
        Some(weakened)
    }

    /// Pays for a step's precondition, and collects its like terms if that shortens it much.
    fn keep_small(&mut self, node: NodeId) -> Option<NodeId> {
        let pre = self.triple(node).pre.clone();
        let mut room = MAX_SIZE;
        measure(pre.expression(), MAX_DEPTH, &mut room)?;
        let size = MAX_SIZE - room;
        self.room = self.room.checked_sub(size)?;
        let shorter =
            (size > READABLE_SIZE).then(|| collected(pre.expression(), self.annotated.numbers));
        Some(match shorter.filter(|shorter| 3 * shorter.size() <= 2 * size) {
            Some(shorter) => self.strengthen(shorter.into(), node),
            None => node,
        })
    }

    fn strengthen(&mut self, pre: Assertion, inner: NodeId) -> NodeId {
        let Triple { command, post, .. } = self.triple(inner).clone();
        self.add(cons_p, pre, &command, &post, &[inner])
    }

    fn add(
        &mut self,
        rule: TripleRule,
        pre: Assertion,
        command: &Arc<Com>,
        post: &Assertion,
        premises: &[NodeId],
    ) -> NodeId {
        self.nodes.add(rule, Triple { pre, command: command.clone(), post: post.clone() }, premises)
    }

    fn triple(&self, node: NodeId) -> &Triple {
        let Claim::Triple(triple) = &self.nodes[node];
        triple
    }
}

/// Takes the nodes of `b` from `room`. Its parts are shared, so counting must stop early.
fn measure(b: &Bexp, depth: usize, room: &mut usize) -> Option<()> {
    let depth = depth.checked_sub(1)?;
    *room = room.checked_sub(1)?;
    match b {
        Bexp::Bool(_) => Some(()),
        Bexp::Not(inner) => measure(inner, depth, room),
        Bexp::And(left, right) => [left, right].iter().try_for_each(|b| measure(b, depth, room)),
        Bexp::Eq(left, right) | Bexp::Le(left, right) => {
            [left, right].iter().try_for_each(|a| measure_operand(a, depth, room))
        }
    }
}

fn measure_operand(a: &Aexp, depth: usize, room: &mut usize) -> Option<()> {
    let depth = depth.checked_sub(1)?;
    *room = room.checked_sub(1)?;
    let Aexp::Op(_, left, right) = a else { return Some(()) };
    [left, right].iter().try_for_each(|a| measure_operand(a, depth, room))
}
