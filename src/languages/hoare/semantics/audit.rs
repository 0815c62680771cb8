//! Checking a derivation whose implications may need a solver.
//!
//! The kernel checks everything but the implications of `cons_p`. Each of those is then settled by
//! itself: by a checked certificate, or else by a state that the [`Backend`] guesses, or else by a
//! solver. A counterexample counts only once it has been evaluated here, whoever found it. A
//! solver's "valid" cannot be checked, so the answer names the solver whose word was taken.
//!
//! For that reason the result is a [`Verdict`], and never a `Checked` derivation of triples.

use std::fmt;

use super::{Answer, Claim, Implication, Solver, TripleRule, Verdict};
use crate::base::{Numbers, State};
use crate::hoare::syntax::Triple;
use crate::kernel::{
    Builder, Derivation, Fault, Judgment, NodeId, Premises, Rule, Statement, System,
};

/// After this many implications are unknown, so is the whole, and the others get little work.
const MAX_UNKNOWN: usize = 6;
const LITTLE_EFFORT: u64 = 5_000;

/// The help that settling an implication needs from outside. Only `run` is relied on.
pub(crate) trait Backend {
    /// How much work the built-in arithmetic may spend on one implication.
    fn effort(&self) -> u64;

    /// A state that may refute the implication.
    fn guess(&self, implication: &Implication, numbers: Numbers) -> Option<State>;

    /// The solvers to ask, in turn.
    fn solvers(&self) -> &[Solver];

    /// What the solver prints when it is given this script, or why it could not be run.
    fn run(&self, solver: Solver, script: &str) -> Result<String, String>;
}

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
    backend: &'a dyn Backend,
    numbers: Numbers,
    unknown: usize,
}

impl<'a> Auditor<'a> {
    pub(crate) fn new(backend: &'a dyn Backend, numbers: Numbers) -> Auditor<'a> {
        Auditor { backend, numbers, unknown: 0 }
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

    /// Whether `derivation` proves `triple`, with every implication that it rests on.
    /// It is an error if the derivation is wrong in any other way than by its implications.
    pub(crate) fn audit(
        &mut self,
        triple: &Triple,
        derivation: &Derivation<Claim>,
    ) -> Result<(Verdict, Vec<Obligation>), String> {
        let Claim::Triple(concluded) = derivation.conclusion();
        if concluded != triple {
            return Err("it is of another triple".to_owned());
        }
        let mut nodes = Builder::new();
        for (_, node) in derivation.nodes() {
            let Claim::Triple(triple) = node.conclusion;
            nodes.add_named(node.rule, Conditional(triple.clone()), node.premises);
        }
        let outline = nodes.finish(derivation.root()).check(self.numbers);
        let outline = outline.map_err(|rejection| rejection.to_string())?;

        let (mut verdict, mut obligations) = (Verdict::Proved, Vec::new());
        for (node, step) in outline.nodes().filter(|(_, s)| s.rule == TripleRule::cons_p.name()) {
            let (outer, inner) = (&step.conclusion.0, &outline.node(step.premises[0]).conclusion.0);
            for (side, implication) in outer.follows_from(inner).into_iter().enumerate() {
                let answer = self.settle(&implication);
                if verdict == Verdict::Proved || answer.verdict() == Verdict::Refuted {
                    verdict = answer.verdict();
                }
                obligations.push(Obligation { node, side, implication, answer });
            }
        }
        Ok((verdict, obligations))
    }

    fn settle(&mut self, implication: &Implication) -> Answer {
        let is_hopeless = self.unknown >= MAX_UNKNOWN;
        let effort = if is_hopeless { LITTLE_EFFORT } else { self.backend.effort() };
        let answer = match implication.decide(self.numbers, effort) {
            Answer::Unknown(_) if is_hopeless => {
                Answer::Unknown(format!("it was hardly tried, as {MAX_UNKNOWN} others are unknown"))
            }
            Answer::Unknown(reason) => self.ask_backend(implication, vec![reason]),
            settled => settled,
        };
        self.unknown += usize::from(matches!(answer, Answer::Unknown(_)));
        answer
    }

    /// `reasons` are why the implication is unknown so far.
    fn ask_backend(&self, implication: &Implication, mut reasons: Vec<String>) -> Answer {
        let Auditor { backend, numbers, .. } = *self;
        if let Some(state) = backend.guess(implication, numbers)
            && implication.is_refuted_by(&state, numbers)
        {
            return Answer::Refuted(state);
        }
        for &solver in backend.solvers() {
            match solver.decide(implication, numbers, &|script| backend.run(solver, script)) {
                Answer::Unknown(reason) => reasons.push(reason),
                settled => return settled,
            }
        }
        if backend.solvers().is_empty() {
            reasons.push("no solver was asked".to_owned());
        }
        Answer::Unknown(reasons.join("; "))
    }
}
