//! Every single-point change to a derivation, for feeding the kernel wrong answers.

use std::any::Any;
use std::collections::BTreeSet;
use std::fmt::Display;

use serde_json::Value;

use super::{read, write_json};
use crate::base::{Names, Num, Numbers, Op, ReadContext};
use crate::kernel::{Builder, Checked, NodeId, Premises, Rejection, Storable};
use crate::languages::interface::RuleSet;

/// Changes derivations, and asserts that the kernel rejects each change that it should.
///
/// A changed rule must be rejected. So must changed premises, unless they conclude what
/// the old ones did. A changed term must be, unless `is_true` holds of every statement.
pub(crate) struct Mutator<S> {
    is_true: fn(&S, Numbers) -> bool,
    /// If there is one, only steps in a role that is not yet in it are changed. A role is a
    /// rule, with a position for one of its premises or 0 for its conclusion.
    roles: Option<BTreeSet<(&'static str, &'static str, usize)>>,
    pub(crate) used: RuleSet,
    pub(crate) rejected: usize,
}

impl<S: Storable + Clone + PartialEq + Display> Mutator<S> {
    pub(crate) fn of_every_step(is_true: fn(&S, Numbers) -> bool) -> Mutator<S> {
        Mutator { is_true, roles: None, used: RuleSet::default(), rejected: 0 }
    }

    pub(crate) fn of_each_kind_of_step(is_true: fn(&S, Numbers) -> bool) -> Mutator<S> {
        Mutator { roles: Some(BTreeSet::new()), ..Mutator::of_every_step(is_true) }
    }

    fn is_sampling(&self) -> bool {
        self.roles.is_some()
    }

    pub(crate) fn attack(&mut self, proof: &Checked<S>) {
        self.used.record(proof);
        let mut chosen = BTreeSet::new();
        for (id, node) in proof.nodes() {
            for (position, step) in [id].iter().chain(node.premises).enumerate() {
                let role = (node.conclusion.statement().judgment(), node.rule, position);
                if self.roles.as_mut().is_none_or(|roles| roles.insert(role)) {
                    chosen.insert(*step);
                }
            }
        }
        for id in chosen {
            self.change_links(proof, id);
            self.change_conclusion(proof, id);
        }
        if !self.is_sampling() {
            self.change_definitions(proof);
        }
    }

    fn change_links(&mut self, proof: &Checked<S>, id: NodeId) {
        let (node, numbers) = (proof.node(id), proof.numbers());
        assert!((self.is_true)(node.conclusion, numbers), "the judge doubts {}", node.conclusion);
        // A rule of another judgment is rejected by its name alone, so a sample leaves it out.
        let judgment = node.conclusion.statement().judgment();
        let rivals = S::CALCULUS
            .judgments
            .iter()
            .filter(|form| !self.is_sampling() || form.name == judgment);
        let rules: BTreeSet<_> = rivals.flat_map(|form| (form.rules)()).collect();
        for rule in rules.into_iter().filter(|rule| *rule != node.rule) {
            let mutant = check_with_step(proof, id, (rule, node.conclusion, node.premises));
            assert!(mutant.is_none(), "{} by {rule}", node.conclusion);
            self.rejected += 1;
        }
        for premises in self.some_of(other_premises(node.premises, proof.size())) {
            let conclusions = |ids: &[NodeId]| {
                ids.iter().map(|id| proof.node(*id).conclusion).collect::<Vec<_>>()
            };
            match check_with_step(proof, id, (node.rule, node.conclusion, &premises)) {
                // A sleep may rest on any premise that fits, since its count is free.
                Some(mutant) if node.conclusion.statement().judgment().contains("sleep") => {
                    self.judge(Ok(mutant))
                }
                Some(_) => assert!(
                    conclusions(&premises) == conclusions(node.premises),
                    "{} from {premises:?}",
                    node.conclusion
                ),
                None => self.rejected += 1,
            }
        }
    }

    fn change_conclusion(&mut self, proof: &Checked<S>, id: NodeId) {
        let node = proof.node(id);
        let form = S::CALCULUS.judgment(node.conclusion.statement().judgment()).unwrap();
        let (json, numbers) = (node.conclusion.term().to_json(&Names::default()), proof.numbers());
        for changed in self.some_of(variations(&json)) {
            let context = &mut ReadContext::for_derivation(numbers);
            let Ok(claim) = (form.from_json)(&changed, context) else { continue };
            let claim: S = *(claim as Box<dyn Any>).downcast().unwrap();
            match check_with_step(proof, id, (node.rule, &claim, node.premises)) {
                Some(_) => assert!((self.is_true)(&claim, numbers), "accepted: {claim}"),
                None => self.rejected += 1,
            }
        }
    }

    /// All the changes to every step, and an even sample of those to a step of each kind.
    fn some_of<T>(&self, changes: Vec<T>) -> Vec<T> {
        let stride = if self.is_sampling() { 1 + changes.len() / 40 } else { 1 };
        changes.into_iter().step_by(stride).collect()
    }

    /// A change to an abbreviated term is a change to every step that mentions it.
    fn change_definitions(&mut self, proof: &Checked<S>) {
        let mut bytes = Vec::new();
        write_json(proof, proof.numbers(), &mut bytes).unwrap();
        let stored: Value = serde_json::from_slice(&bytes).unwrap();
        for (index, definition) in stored["definitions"].as_array().unwrap().iter().enumerate() {
            for changed in variations(&definition["term"]) {
                let mut mutant = stored.clone();
                mutant["definitions"][index]["term"] = changed;
                read::<S>(&mutant.to_string())
                    .into_iter()
                    .for_each(|read| self.judge(read.derivation.check(read.numbers)));
            }
        }
    }

    fn judge(&mut self, verdict: Result<Checked<S>, Rejection>) {
        let Ok(accepted) = verdict else { return self.rejected += 1 };
        for claim in accepted.nodes().map(|(_, node)| node.conclusion) {
            assert!((self.is_true)(claim, accepted.numbers()), "accepted: {claim}");
        }
    }
}

/// The derivation with one step replaced, if the kernel accepts it. The step is tried alone
/// first, since checking a recurrent set elsewhere again and again would take most of the time.
fn check_with_step<S: Storable + Clone>(
    proof: &Checked<S>,
    changed: NodeId,
    step: (&'static str, &S, &[NodeId]),
) -> Option<Checked<S>> {
    let (rule, conclusion, premises) = step;
    if premises.iter().all(|id| *id != changed && id.index() < proof.size()) {
        let premises: Vec<_> =
            premises.iter().map(|id| proof.node(*id).conclusion.statement()).collect();
        conclusion.statement().check_by(rule, Premises(&premises), proof.numbers()).ok()?;
    }
    let mut nodes = Builder::new();
    for (id, node) in proof.nodes() {
        let (rule, conclusion, premises) =
            if id == changed { step } else { (node.rule, node.conclusion, node.premises) };
        nodes.add_named(rule, conclusion.clone(), premises);
    }
    nodes.finish(proof.root()).check(proof.numbers()).ok()
}

/// The list with one premise dropped, added, or pointed at any other node or at none.
fn other_premises(premises: &[NodeId], size: usize) -> Vec<Vec<NodeId>> {
    let mut lists =
        vec![[premises, &[NodeId::new(0)]].concat(), premises.iter().rev().copied().collect()];
    for at in 0..premises.len() {
        let with = |new: &[NodeId]| [&premises[..at], new, &premises[at + 1..]].concat();
        lists.push(with(&[]));
        lists.extend((0..=size).map(|target| with(&[NodeId::new(target)])));
    }
    lists
}

/// The value with one number, name, operator, truth value or element changed.
fn variations(value: &Value) -> Vec<Value> {
    let mut changed = Vec::new();
    match value {
        Value::Bool(truth) => changed.push((!truth).into()),
        Value::Number(n) => changed.extend([-1, 1].map(|by| Value::from(n.as_i64().unwrap() + by))),
        Value::String(text) => {
            let words: Vec<&str> = text.split(' ').collect();
            for (at, word) in words.iter().enumerate() {
                let with = |new: String| {
                    [&words[..at], &[&new], &words[at + 1..]].concat().join(" ").into()
                };
                changed.extend(other_words(word).into_iter().map(with));
            }
        }
        Value::Array(elements) => {
            for (at, element) in elements.iter().enumerate() {
                let with =
                    |new: &[Value]| [&elements[..at], new, &elements[at + 1..]].concat().into();
                changed.push(with(&[]));
                changed.extend(variations(element).into_iter().map(|new| with(&[new])));
            }
            changed.push([&["1".into()], &elements[..]].concat().into());
        }
        Value::Object(fields) => {
            let with = |name: &str, new: Value| {
                let mut fields = fields.clone();
                fields.insert(name.to_owned(), new);
                Value::Object(fields)
            };
            for (name, field) in fields {
                changed.extend(variations(field).into_iter().map(|new| with(name, new)));
            }
            changed
                .extend(fields.values().all(Value::is_string).then(|| with("Other", "1".into())));
        }
        Value::Null => {}
    }
    changed
}

fn other_words(word: &str) -> Vec<String> {
    let (core, punctuation) = word.split_at(word.trim_end_matches([',', ':']).len());
    let others = match (core.parse::<Num>(), core) {
        (Ok(n), _) => vec![(&n + &Num::ONE).to_string(), (&n - &Num::ONE).to_string()],
        _ if Op::named(core).is_some() => Op::ALL.map(|op| op.name().to_owned()).into(),
        (_, "le" | "eq" | "lt") => ["le", "eq", "lt"].map(String::from).into(),
        (_, "beq" | "bne" | "ble" | "bgt") => ["beq", "bne", "ble", "bgt"].map(String::from).into(),
        (_, "<=" | ">=" | "=") => ["<=", ">=", "="].map(String::from).into(),
        _ => vec!["Other".to_owned()],
    };
    others.into_iter().filter(|other| other != core).map(|other| other + punctuation).collect()
}
