//! Coq accepts our derivations, and refuses altered ones.

use std::any::Any;
use std::collections::{BTreeSet, HashSet};

use super::{check, corpus, modules, sample};
use crate::coq::replay::{preamble, proof, replay};
use crate::coq::rule_book;
use crate::coq::theory::Theory;
use crate::kernel::{Builder, Checked, Claims, Derivation, NodeId, System};
use crate::languages::interface::{Language, RuleSet, SharedCase};
use crate::{Budget, Numbers, imp, miniml, while_lang};

/// Longer derivations use the same rules more often, and Coq takes some milliseconds a step.
const BUDGET: Budget = Budget::fuel(2_000).max_nodes(300).max_bits(256);
const SAMPLE: u64 = 40;
/// Coq slows down as a file grows.
const PROOFS_IN_A_FILE: usize = 150;

fn derivations<S: Claims + Clone>(cases: Vec<SharedCase>) -> Vec<(Derivation<S>, Numbers)> {
    let mut all = Vec::new();
    for case in cases {
        case.trial(BUDGET).derivations(&mut |proof| {
            let proof: &Checked<S> = (proof as &dyn Any).downcast_ref().unwrap();
            all.push((Derivation::clone(proof), proof.numbers()));
        });
    }
    all.retain(|(derivation, _)| derivation.size() <= BUDGET.max_nodes);
    all
}

fn replays_with_every_rule<S: Claims + Clone>(language: &Language) {
    let book = rule_book(S::CALCULUS.name, S::CALCULUS.rule_files).unwrap();
    let (theory, mut used) = (Theory::of(&book), RuleSet::default());
    let (mut proofs, mut seen, mut steps, mut conditional) = (Vec::new(), HashSet::new(), 0, 0);
    for (derivation, numbers) in
        derivations::<S>([corpus(language), sample(language, SAMPLE)].concat())
    {
        let Ok(replay) = proof(&theory, &derivation, numbers) else { continue };
        if seen.insert(replay.text.clone()) {
            used.record(&derivation);
            steps += derivation.size();
            conditional += usize::from(replay.note.is_some() && replay.chapters.is_empty());
            proofs.push(replay);
        }
    }
    let defined = book.rules.iter().filter(|rule| theory.keeps_rule(rule));
    let defined = defined.map(|rule| (&*book.notations[rule.judgment].name, &*rule.name));
    let unused: BTreeSet<_> = defined.filter(|rule| !used.0.contains(rule)).collect();
    assert!(unused.is_empty(), "no derivation uses {unused:?}");
    // Those that rest on a recurrent set go together, so that few files need its library.
    proofs.sort_by_key(|proof| proof.chapters.is_empty());
    for part in proofs.chunks(PROOFS_IN_A_FILE) {
        let chapters: Vec<_> = part.iter().flat_map(|proof| proof.chapters.clone()).collect();
        let texts: Vec<_> = part.iter().map(|proof| proof.text.clone()).collect();
        let file = preamble(&theory, &chapters) + &modules(&texts);
        check(&file).unwrap_or_else(|error| panic!("{error}"));
    }
    let (language, count) = (S::CALCULUS.name, proofs.len());
    println!("{language}: {count} derivations of {steps} steps, {conditional} with a premise");
}

#[test]
#[ignore = "needs coqc"]
fn coqc_replays_imp() {
    replays_with_every_rule::<imp::Claim>(&imp::LANGUAGE);
}

#[test]
#[ignore = "needs coqc"]
fn coqc_replays_while() {
    replays_with_every_rule::<while_lang::Claim>(&while_lang::LANGUAGE);
}

#[test]
#[ignore = "needs coqc"]
fn coqc_replays_miniml() {
    replays_with_every_rule::<miniml::Claim>(&miniml::LANGUAGE);
}

/// The derivation with one node's statement, rule or last premise taken from another node.
fn altered<S: System + Clone>(
    derivation: &Derivation<S>,
    (target, donor): (NodeId, NodeId),
    way: usize,
) -> Derivation<S> {
    let (mut nodes, other) = (Builder::new(), derivation.node(donor));
    for (id, node) in derivation.nodes() {
        let (mut rule, mut conclusion) = (node.rule, node.conclusion);
        let mut premises = node.premises.to_vec();
        match way % 3 {
            _ if id != target => {}
            0 => conclusion = other.conclusion,
            1 => rule = other.rule,
            _ => premises.last_mut().into_iter().for_each(|last| *last = donor),
        }
        nodes.add_named(rule, conclusion.clone(), &premises);
    }
    nodes.finish(derivation.root())
}

/// For each judgment at the root, each way of altering: whatever the kernel refuses, Coq must.
fn refuses_altered<S: Claims + Clone>(language: &Language, at_least: usize) {
    let mut tried = BTreeSet::new();
    for (derivation, numbers) in derivations::<S>(sample(language, SAMPLE)) {
        let judgment = |id| derivation.node(id).conclusion.statement().judgment();
        let (root, ids) = (derivation.root(), || derivation.nodes().map(|(id, _)| id));
        let Some(donor) = ids().find(|id| *id != root && judgment(*id) == judgment(root)) else {
            continue;
        };
        for way in 0..3 {
            let wrong = altered(&derivation, (root, donor), way);
            if tried.contains(&(judgment(root), way)) || wrong.clone().check(numbers).is_ok() {
                continue;
            }
            let Ok(replay) = replay(&wrong, numbers) else { continue };
            let refusal = check(&replay.text).expect_err(&replay.text);
            assert!(!refusal.contains("Syntax error"), "{refusal}");
            tried.insert((judgment(root), way));
        }
    }
    assert!(tried.len() >= at_least, "{tried:?}");
}

#[test]
#[ignore = "needs coqc"]
fn coqc_refuses_altered_derivations() {
    refuses_altered::<imp::Claim>(&imp::LANGUAGE, 18);
    refuses_altered::<while_lang::Claim>(&while_lang::LANGUAGE, 15);
    refuses_altered::<miniml::Claim>(&miniml::LANGUAGE, 24);
}
