//! Checking a derivation whose implications may need a solver. This file is trusted.
//!
//! The kernel checks everything but the implications, and each of those is then settled by
//! itself. The result is never a `Checked` derivation of triples, which no solver can make.

use std::fmt;

use super::implication::{Answer, Implication};
use super::judgment::{Triple, TripleRule};
use super::prover::Prover;
use crate::base::Numbers;
use crate::hoare::Claim;
use crate::kernel::{
    Builder, Derivation, Fault, Judgment, NodeId, Premises, Rejection, Rule, Statement, System,
};

/// After this many implications are unknown, so is the whole, and the others get little work.
const MAX_UNKNOWN: usize = 6;
const LITTLE_EFFORT: u64 = 5_000;

/// A triple that follows by the rules, if the implications under it are valid.
struct Conditional(Triple);

impl Judgment for Conditional {
    const NAME: &'static str = Triple::NAME;
    type Rule = TripleRule;

    fn check(
        &self,
        rule: TripleRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        self.0.side_conditions::<Conditional>(rule, premises, numbers).map(drop)
    }
}

impl System for Conditional {
    fn statement(&self) -> &dyn Statement {
        self
    }
}

impl AsRef<Triple> for Conditional {
    fn as_ref(&self) -> &Triple {
        &self.0
    }
}

impl fmt::Display for Conditional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// One implication of a step by `cons_p`.
pub(crate) struct Obligation {
    pub(crate) node: NodeId,
    /// 0 for that of the preconditions, 1 for that of the postconditions.
    pub(crate) side: usize,
    pub(crate) implication: Implication,
    pub(crate) answer: Answer,
}

/// Settles the implications of one derivation, and spends less once several are unknown.
pub(crate) struct Auditor<'a> {
    prover: &'a Prover,
    numbers: Numbers,
    unknown: usize,
}

impl<'a> Auditor<'a> {
    pub(crate) fn new(prover: &'a Prover, numbers: Numbers) -> Auditor<'a> {
        Auditor { prover, numbers, unknown: 0 }
    }

    /// Checks a step by `cons_p`, and gives those of its implications that are unknown or rest on a solver.
    pub(crate) fn consequence(
        &mut self,
        triple: &Triple,
        premises: Premises<'_>,
    ) -> Result<Vec<(Implication, Answer)>, Fault> {
        let mut doubts = Vec::new();
        for implication in
            triple.side_conditions::<Triple>(TripleRule::cons_p, premises, self.numbers)?
        {
            match self.settle(&implication) {
                Answer::Proved => {}
                answer @ Answer::Refuted(_) => return Err(implication.fault(&answer)),
                answer => doubts.push((implication, answer)),
            }
        }
        Ok(doubts)
    }

    fn settle(&mut self, implication: &Implication) -> Answer {
        let answer = match self.unknown < MAX_UNKNOWN {
            true => self.prover.settle(implication, self.numbers),
            false => glance_at(implication, self.numbers),
        };
        self.unknown += usize::from(matches!(answer, Answer::Unknown(_)));
        answer
    }
}

impl Prover {
    /// Every implication that the conclusion rests on, if the derivation is otherwise right.
    pub(crate) fn obligations(
        &self,
        derivation: &Derivation<Claim>,
        numbers: Numbers,
    ) -> Result<Vec<Obligation>, Rejection> {
        let mut nodes = Builder::new();
        for (_, node) in derivation.nodes() {
            let Claim::Triple(triple) = node.conclusion;
            nodes.add_named(node.rule, Conditional(triple.clone()), node.premises);
        }
        let outline = nodes.finish(derivation.root()).check(numbers)?;

        let (mut obligations, mut auditor) = (Vec::new(), Auditor::new(self, numbers));
        for (node, step) in
            outline.nodes().filter(|(_, step)| step.rule == TripleRule::cons_p.name())
        {
            let inner = outline.node(step.premises[0]).conclusion;
            for (side, implication) in
                step.conclusion.0.follows_from(&inner.0).into_iter().enumerate()
            {
                let answer = auditor.settle(&implication);
                obligations.push(Obligation { node, side, implication, answer });
            }
        }
        Ok(obligations)
    }
}

fn glance_at(implication: &Implication, numbers: Numbers) -> Answer {
    match implication.decide(numbers, LITTLE_EFFORT) {
        Answer::Unknown(_) => {
            Answer::Unknown(format!("it was hardly tried, as {MAX_UNKNOWN} others are unknown"))
        }
        settled => settled,
    }
}
