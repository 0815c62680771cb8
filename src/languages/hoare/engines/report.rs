//! Proving an annotated triple: its derivation is built and audited, and a failure is explained.
//!
//! The verdict "proved" is the auditor's, and is only passed on.

use super::producer::Origin;
use super::{Prover, Purpose, Witness, producer, runs};
use crate::base::{Numbers, State, Var};
use crate::hoare::semantics::{Answer, Auditor, Claim, Implication, Obligation, Verdict};
use crate::hoare::syntax::{Annotated, Assertion, Position};
use crate::kernel::Derivation;
use crate::languages::interface::Dice;

/// How many runs are tried, to explain a proof that fails.
const ATTEMPTS: usize = 300;

/// An implication that a proof needs, and what is known of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Condition {
    /// Why it is needed.
    pub purpose: Purpose,
    /// The line and the column of its loop, or of the precondition.
    pub position: Position,
    /// What it says.
    pub implication: Implication,
    /// Whether it is valid.
    pub answer: Answer,
}

/// The result of [`Prover::prove`]. It prints as `juicio prove` does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The verdict.
    pub verdict: Verdict,
    /// In the order of the text.
    pub conditions: Vec<Condition>,
    /// A run that shows what is wrong, if one was found.
    pub witness: Option<Witness>,
    /// The derivation, if it could be built. It is right only if the verdict is "proved".
    pub derivation: Option<Derivation<Claim>>,
    /// After [`Prover::infer`], the invariants that it found, each with the line and the column of its loop.
    pub inferred: Option<Vec<(Position, Assertion)>>,
    /// Why there is no derivation.
    pub(crate) obstacle: Option<String>,
    /// The loops that were given `true` for want of an invariant, where that is not enough.
    pub(crate) unannotated: Vec<Position>,
    pub(crate) variables: Vec<Var>,
    pub(crate) numbers: Numbers,
}

impl Prover {
    /// Builds the derivation and settles its implications. If that fails, looks for a run
    /// that shows why.
    pub fn prove(&self, annotated: &Annotated) -> Report {
        let mut report = self.attempt(annotated);
        if report.verdict != Verdict::Proved {
            let hints: Vec<State> = report.refutations().map(|(_, state)| state.clone()).collect();
            report.witness = runs::search(annotated, &hints, ATTEMPTS, &mut Dice::new(0, 0));
            if report.witness.is_some() {
                report.verdict = Verdict::Refuted;
            }
        }
        report
    }

    /// [`Prover::prove`], by logic alone.
    pub(crate) fn attempt(&self, annotated: &Annotated) -> Report {
        let mut report = Report {
            verdict: Verdict::Unknown,
            conditions: Vec::new(),
            witness: None,
            derivation: None,
            inferred: None,
            obstacle: None,
            unannotated: Vec::new(),
            variables: annotated.variables(),
            numbers: annotated.numbers(),
        };
        report.obstacle = self.fill_in(&mut report, annotated).err();
        report.conditions.sort_by_key(|condition| (condition.position, condition.purpose));
        report.unannotated.sort();
        report
    }

    fn fill_in(&self, report: &mut Report, annotated: &Annotated) -> Result<(), String> {
        const BUG: &str = "a bug in juicio: the derivation that it built is wrong";
        let (derivation, origins) =
            producer::derive(annotated).ok_or("the assertions of the derivation grow too large")?;
        let (verdict, obligations) = Auditor::new(self, annotated.numbers)
            .audit(&annotated.triple, &derivation)
            .map_err(|fault| format!("{BUG}: {fault}"))?;

        let mut refutes_a_claim = false;
        for Obligation { node, side, implication, answer } in obligations {
            let Some(&Origin { purpose, position, is_annotated }) = origins.get(&(node, side))
            else {
                if answer == Answer::Proved {
                    continue;
                }
                return Err(format!("{BUG}: {}", implication.fault(&answer)));
            };
            match answer {
                Answer::Refuted(_) if is_annotated => refutes_a_claim = true,
                Answer::Refuted(_) => report.unannotated.push(position),
                _ => {}
            }
            report.conditions.push(Condition { purpose, position, implication, answer });
        }
        // An invariant that nobody claimed cannot be held against the triple.
        if verdict != Verdict::Refuted || refutes_a_claim {
            report.verdict = verdict;
        }
        report.derivation = Some(derivation);
        Ok(())
    }
}

impl Report {
    /// The state that refutes the triple, if a run from it does; or else one that refutes a condition.
    pub fn counterexample(&self) -> Option<&State> {
        let claimed = self
            .refutations()
            .find(|(condition, _)| !self.unannotated.contains(&condition.position));
        match (&self.witness, claimed) {
            (Some(Witness::FalseTriple { from, .. }), _) => Some(from),
            (_, Some((_, state))) => Some(state),
            (Some(Witness::FalseInvariant { from, .. }), None) => Some(from),
            (None, None) => None,
        }
    }

    fn refutations(&self) -> impl Iterator<Item = (&Condition, &State)> {
        self.conditions.iter().filter_map(|condition| match &condition.answer {
            Answer::Refuted(state) => Some((condition, state)),
            _ => None,
        })
    }
}
