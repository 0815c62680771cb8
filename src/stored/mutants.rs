//! Every single-point change to a derivation, for feeding the kernel wrong answers.

use std::fmt::Display;

use serde_json::Value;

use super::{Storable, read, write_json};
use crate::base::{Num, Numbers, Op};
use crate::kernel::{Builder, Checked, Derivation, NodeId};
use crate::language::RuleSet;

/// Asserts that the kernel rejects each change to `proof` that it should, and counts them.
///
/// A changed rule must be rejected. So must changed premises, unless they conclude what
/// the old ones did. A changed term must be, unless `is_true` holds of every statement.
pub(crate) fn assert_changes_are_rejected<S: Storable + Clone + PartialEq + Display>(
    proof: &Checked<S>,
    is_true: impl Fn(&S, Numbers) -> bool,
) -> usize {
    let (numbers, mut rejected) = (proof.numbers(), 0);
    for (id, node) in proof.nodes() {
        assert!(is_true(node.conclusion, numbers), "the judge doubts {}", node.conclusion);
        let all_rules = RuleSet::of_system::<S>().0.into_iter().map(|(_, rule)| rule);
        for rule in all_rules.filter(|rule| *rule != node.rule) {
            assert!(
                with_step(proof, id, rule, node.premises).check(numbers).is_err(),
                "{} by {rule}",
                node.conclusion
            );
            rejected += 1;
        }
        for premises in other_premises(node.premises, proof.size()) {
            let conclusions = |ids: &[NodeId]| {
                ids.iter().map(|id| proof.node(*id).conclusion).collect::<Vec<_>>()
            };
            match with_step(proof, id, node.rule, &premises).check(numbers) {
                Ok(_) => assert!(
                    conclusions(&premises) == conclusions(node.premises),
                    "{} from {premises:?}",
                    node.conclusion
                ),
                Err(_) => rejected += 1,
            }
        }
    }

    let mut bytes = Vec::new();
    write_json(proof, numbers, &mut bytes).unwrap();
    let stored: Value = serde_json::from_slice(&bytes).unwrap();
    let terms = |table: &'static str, field: &'static str| {
        (0..stored[table].as_array().unwrap().len())
            .map(move |index| format!("/{table}/{index}/{field}"))
    };
    for pointer in terms("definitions", "term").chain(terms("nodes", "conclusion")) {
        for changed in variations(stored.pointer(&pointer).unwrap()) {
            let mut mutant = stored.clone();
            *mutant.pointer_mut(&pointer).unwrap() = changed;
            match read::<S>(&mutant.to_string()).map(|read| read.derivation.check(numbers)) {
                Ok(Ok(accepted)) => accepted.nodes().for_each(|(_, node)| {
                    assert!(is_true(node.conclusion, numbers), "accepted: {}", node.conclusion);
                }),
                Ok(Err(_)) => rejected += 1,
                Err(_) => {}
            }
        }
    }
    rejected
}

fn with_step<S: Clone>(
    proof: &Derivation<S>,
    changed: NodeId,
    rule: &'static str,
    premises: &[NodeId],
) -> Derivation<S> {
    let mut nodes = Builder::new();
    for (id, node) in proof.nodes() {
        let (rule, premises) =
            if id == changed { (rule, premises) } else { (node.rule, node.premises) };
        nodes.add_named(rule, node.conclusion.clone(), premises);
    }
    nodes.finish(proof.root())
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
