//! A derivation as a proof that Coq checks against the generated definitions.
//!
//! Each step is a lemma that applies the step's own rule to its own premises, and a cycle is a
//! `cofix`. A step from a recurrent set has a proof of its own, which `recurrence` writes, and
//! so has an `equivalence`. Nothing here is trusted: a wrong derivation gives a proof that Coq
//! refuses.

mod assertions;
pub(super) mod equivalence;
mod imp;
mod library;
mod miniml;
mod recurrence;
mod tactics;
mod terms;
mod text;
mod while_lang;

use std::any::Any;
use std::fmt::Write;

use rustc_hash::FxHashSet;

use library::Chapter;
use recurrence::Proof;
pub(super) use terms::Terms;
#[cfg(test)]
pub(super) use terms::ToCoq;
pub(crate) use text::Replay;
use text::opening;

use super::theory::Theory;
use super::{rule_book, section};
use crate::base::{InputError, Numbers, bail, clipped, joined};
use crate::kernel::{AnyDerivation, NodeId};
use crate::rules::{Kind, RuleDeclaration};

/// As many steps as Coq checks in about a minute.
pub(crate) const MAX_NODES: usize = 20_000;

const FALLBACK: &str = "the theorem states small-step divergence: the recurrent set does not say \
    whether an inner loop ends, and without excluded middle a big-step proof has to say so";

const UNSETTLED_CALL: &str = "the recurrent set does not say whether a call of a helper returns, \
    which a big-step proof has to say (`--judgment secd` gives a closed proof)";

/// A whole file, which needs only Coq's standard library.
pub(crate) fn replay(
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
) -> Result<Replay, InputError> {
    let root: &dyn Any = derivation.node(derivation.root()).conclusion;
    if root.is::<crate::equivalence::Claim>() {
        let proof = equivalence::proof(derivation, numbers)?;
        let preamble = equivalence::preamble(&proof.chapters)?;
        return Ok(Replay { text: format!("{preamble}\n{}", proof.text), ..proof });
    }
    let book = rule_book(derivation.calculus().name, derivation.calculus().rule_files)?;
    let theory = Theory::of(&book);
    let proof = proof(&theory, derivation, numbers)?;
    let preamble = preamble(&theory, &proof.chapters);
    Ok(Replay { text: format!("{preamble}\n{}", proof.text), ..proof })
}

pub(super) fn preamble(theory: &Theory<'_>, chapters: &[Chapter]) -> String {
    let definitions = section(theory, tactics::lemmas(theory));
    format!("{definitions}\n{}\n{}", tactics::side_condition(theory), library::text(chapters))
}

/// What follows the preamble. It ends with the theorem `derivation`.
pub(super) fn proof(
    theory: &Theory<'_>,
    derivation: &dyn AnyDerivation,
    numbers: Numbers,
) -> Result<Replay, InputError> {
    let mut writer = Writer {
        theory,
        derivation,
        numbers,
        terms: Terms::default(),
        is_proved: vec![false; derivation.size()],
        text: opening(numbers),
        chapters: Vec::new(),
        falls_back: false,
        assumed: None,
    };
    // The program is named first, so that its variables are numbered in the order of its text.
    let root = derivation.root();
    writer.statement(root)?;
    writer.prove(root)?;
    let statement = writer.statement(root)?;
    let Writer { mut text, chapters, falls_back, assumed, .. } = writer;
    if assumed == Some(root) {
        bail!("{UNSETTLED_CALL}, and no other step is left for Coq to replay");
    }
    let note = falls_back.then(|| FALLBACK.to_owned()).or(assumed.map(|id| {
        let premise = clipped(derivation.node(id).conclusion.statement(), 400);
        format!("{UNSETTLED_CALL}, so the theorem has the premise {premise}")
    }));
    if falls_back {
        _ = writeln!(text, "(* Note that {FALLBACK}. *)");
    }
    _ = write!(text, "Theorem derivation : {statement}.\nProof. exact {}. Qed.\n", name(root));
    Ok(Replay { text: text + "\nEnd Derivation.\n", note, chapters })
}

fn name(id: NodeId) -> String {
    format!("step{}", id.index())
}

struct Writer<'a> {
    theory: &'a Theory<'a>,
    derivation: &'a dyn AnyDerivation,
    numbers: Numbers,
    terms: Terms<'a>,
    is_proved: Vec<bool>,
    text: String,
    chapters: Vec<Chapter>,
    /// Whether each big-step divergence is now stated of small steps, as its premise had to be.
    falls_back: bool,
    /// A statement that rests on a call in Mini-ML that may or may not return, and so is a premise of the theorem.
    assumed: Option<NodeId>,
}

impl<'a> Writer<'a> {
    /// Writes the lemma of a step, after those that it needs.
    fn prove(&mut self, root: NodeId) -> Result<(), InputError> {
        let (mut pending, cycle) = (vec![(root, None)], self.cycle(root));
        while let Some((id, steps)) = pending.pop() {
            match steps {
                None if std::mem::replace(&mut self.is_proved[id.index()], true) => {}
                None => {
                    let steps = if cycle.first() == Some(&id) { cycle.clone() } else { vec![id] };
                    steps.iter().for_each(|step| self.is_proved[step.index()] = true);
                    let kept = steps.iter().filter(|step| self.rule(**step).is_some());
                    let premises = kept.flat_map(|step| self.derivation.node(*step).premises);
                    let premises: Vec<_> = premises.map(|premise| (*premise, None)).collect();
                    pending.push((id, Some(steps)));
                    pending.extend(premises.into_iter().rev());
                }
                Some(steps) => self.lemma(&steps)?,
            }
        }
        Ok(())
    }

    /// The premise that a divergent run goes on in. A rule has at most one.
    fn onward(&self, id: NodeId) -> Option<NodeId> {
        let last = *self.derivation.node(id).premises.last()?;
        self.derivation.node(last).conclusion.statement().is_coinductive().then_some(last)
    }

    /// The steps that a run from `root` goes round for ever, if there are any.
    fn cycle(&self, root: NodeId) -> Vec<NodeId> {
        let run = |from| std::iter::successors(Some(from), |id| self.onward(*id));
        let mut seen = FxHashSet::default();
        let Some(entry) = run(root).find(|id| !seen.insert(*id)) else { return Vec::new() };
        [entry].into_iter().chain(run(entry).skip(1).take_while(|id| *id != entry)).collect()
    }

    /// `None` if the definitions leave the rule out.
    fn rule(&self, id: NodeId) -> Option<&'a RuleDeclaration> {
        let node = self.derivation.node(id);
        let rule = self.theory.book.rule(node.conclusion.statement().judgment(), node.rule)?;
        self.theory.keeps_rule(rule).then_some(rule)
    }

    /// Proves the first of these steps, which are one step or a cycle.
    fn lemma(&mut self, steps: &[NodeId]) -> Result<(), InputError> {
        let (first, statement) = (steps[0], self.statement(steps[0])?);
        let Some(rule) = self.rule(first) else { return self.by_recurrence(first) };
        let is_a_cycle = steps.last().and_then(|last| self.onward(*last)) == Some(first);
        let mut script = String::new();
        if is_a_cycle {
            _ = write!(script, "\n  cofix {}.", name(first));
            for step in steps {
                let rule = self.rule(*step).ok_or_else(|| self.unknown(*step))?;
                let onward = self.onward(*step).filter(|onward| *onward != first);
                let goal = self.statement(*step)?;
                _ = write!(script, "\n  change ({goal}). {}", self.apply(rule, *step, onward));
            }
            script += "\n";
        } else {
            script = format!(" {} ", self.apply(rule, first, None));
        }
        self.text += &self.terms.take_definitions();
        _ = write!(self.text, "Lemma {} : {statement}.\nProof.{script}Qed.\n\n", name(first));
        Ok(())
    }

    /// The definitions leave out the rules that have a recurrent set as their premise.
    fn by_recurrence(&mut self, id: NodeId) -> Result<(), InputError> {
        let node = self.derivation.node(id);
        let claim: &dyn Any = node.conclusion;
        let (true, [premise]) = (node.conclusion.statement().is_coinductive(), node.premises)
        else {
            return Err(self.unknown(id));
        };

        let premise = self.derivation.node(*premise).conclusion;
        let Proof { lemmas, script, chapters, falls_back } =
            match recurrence::prove(claim, premise, self.numbers, &mut self.terms) {
                Some(proof) => proof,
                None if claim.is::<crate::miniml::Claim>() => return self.assume(id),
                None => return Err(self.unknown(id)),
            };
        (self.chapters, self.falls_back) = (chapters, falls_back);
        let statement = self.statement(id)?;
        self.text += &self.terms.take_definitions();
        _ = write!(
            self.text,
            "\n{lemmas}Lemma {} : {statement}.\nProof.{script}Qed.\n\n",
            name(id)
        );
        Ok(())
    }

    fn assume(&mut self, id: NodeId) -> Result<(), InputError> {
        let statement = self.statement(id)?;
        self.assumed = Some(id);
        self.text += &self.terms.take_definitions();
        _ = writeln!(self.text, "(* This is a premise, as {UNSETTLED_CALL}. *)");
        _ = write!(self.text, "Hypothesis {} : {statement}.\n\n", name(id));
        Ok(())
    }

    /// Applies a step's rule, and settles all that it asks for but the premise that is `left`.
    fn apply(&self, rule: &RuleDeclaration, id: NodeId, left: Option<NodeId>) -> String {
        let mut premises = self.derivation.node(id).premises.iter();
        let mut settle = |premise| match self.theory.notation(premise).kind {
            Kind::Condition => "side_condition".to_owned(),
            _ => match premises.next() {
                Some(premise) if Some(*premise) != left => format!("exact {}", name(*premise)),
                _ => "idtac".to_owned(),
            },
        };
        let mut goals: Vec<_> =
            rule.premises.iter().map(|premise| settle(premise.head())).collect();
        let mut lemma = tactics::applicable(self.theory, rule);
        if self.falls_back && self.derivation.node(id).conclusion.statement().is_coinductive() {
            lemma.insert_str(0, "small_");
        }
        goals.extend(lemma.starts_with("by_").then(|| "reflexivity ..".to_owned()));
        match goals.is_empty() {
            true => format!("eapply {lemma}."),
            false => format!("eapply {lemma}; [{}].", joined(goals, " | ")),
        }
    }

    fn statement(&mut self, id: NodeId) -> Result<String, InputError> {
        let (claim, terms) = (self.derivation.node(id).conclusion, &mut self.terms);
        let any: &dyn Any = claim;
        let arguments = (any.downcast_ref().and_then(|claim| imp::arguments(claim, terms)))
            .or_else(|| while_lang::arguments(any.downcast_ref()?, terms))
            .or_else(|| miniml::arguments(any.downcast_ref()?, terms));
        let judgment = claim.statement().judgment();
        let arguments = arguments.ok_or_else(|| self.unknown(id))?;
        let arguments = joined(arguments, " ");
        Ok(match judgment {
            "cevalinf" if self.falls_back => format!("cstepsinf {arguments}"),
            "nsinf" if self.falls_back => format!("sosinf (Running {arguments})"),
            _ => format!("{judgment} {arguments}"),
        })
    }

    fn unknown(&self, id: NodeId) -> InputError {
        InputError::new(format!(
            "Coq replays the runs of IMP, of WHILE without blocks and calls, and of Mini-ML, and not\n{}",
            clipped(self.derivation.node(id).conclusion.statement(), 400)
        ))
    }
}
