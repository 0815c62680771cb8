//! A review as text and as JSON.

use std::collections::HashMap;
use std::fmt::Write;

use serde_json::Value;

use super::blame::Mistake;
use super::{Review, Verdict};
use crate::base::{clipped, counted, joined, json, printable};
use crate::kernel::{NodeId, System};
use crate::rules::{RuleBook, RuleDeclaration};
use crate::stored::HOLE;

/// How much of a statement is shown.
const SHOWN: usize = 2000;

impl Review {
    fn statement(&self, id: NodeId) -> String {
        printable(&clipped(self.stored.derivation.node(id).conclusion.statement(), SHOWN))
    }

    /// It is read only if a report needs it.
    fn book(&self) -> &RuleBook {
        self.book.get_or_init(|| RuleBook::read(self.calculus.rule_files).unwrap_or_default())
    }

    fn rule_of(&self, id: NodeId) -> Option<&RuleDeclaration> {
        let node = self.stored.derivation.node(id);
        self.book().rule(node.conclusion.statement().judgment(), node.rule)
    }

    /// The open goals, with what is left to derive. For a `?` by itself, that is what the rule
    /// over it asks for.
    fn goals(&self) -> Vec<(NodeId, String)> {
        let (derivation, open) = (&self.stored.derivation, self.open_goals());
        let is_blank = |id: &&NodeId| derivation.node(**id).conclusion.is_blank();
        let mut asked: HashMap<_, _> = open.iter().filter(is_blank).map(|id| (*id, None)).collect();
        for (user, node) in derivation.nodes().filter(|_| !open.is_empty()) {
            for (position, premise) in node.premises.iter().enumerate() {
                if let Some(goal @ None) = asked.get_mut(premise) {
                    *goal = self.asked_by(user, position);
                }
            }
        }
        let goal = |id| (id, asked.remove(&id).flatten().unwrap_or_else(|| self.statement(id)));
        open.into_iter().map(goal).collect()
    }

    /// What the rule of a step asks for in place of one of its premises.
    fn asked_by(&self, user: NodeId, position: usize) -> Option<String> {
        let after = self.stored.derivation.node(user).premises.len() - position - 1;
        let rule = self.rule_of(user)?;
        let premises: Vec<_> = self.book().judgments_among_premises(rule).collect();
        let missing = premises.get(position..premises.len().checked_sub(after)?)?;
        (!missing.is_empty()).then(|| format!("{}, for {}", joined(missing, " and "), rule.name))
    }

    fn name_of(&self, id: NodeId) -> String {
        let line = self.stored.line(id);
        line.map_or_else(|| format!("node {}", id.index()), |line| format!("line {line}"))
    }

    pub(crate) fn text(&self, file: &str) -> String {
        let place = |id: NodeId| match self.stored.line(id) {
            Some(line) => format!("{file}:{line}"),
            None => format!("{file}: node {}", id.index()),
        };
        let mut out = String::new();
        for Mistake { blamed, step, fitting, echoes } in &self.mistakes {
            let (rule, fault) =
                (printable(self.stored.derivation.node(*step).rule), &self.faults[step]);
            let whose =
                if blamed == step { String::new() } else { format!(" at {}", self.name_of(*step)) };
            _ = writeln!(out, "{}: by {rule}{whose}: {fault}", place(*blamed));
            let stated = self.rule_of(*step).map(RuleDeclaration::to_string);
            let fitting = fitting.map(|other| format!("The step would be right by {other}."));
            let echoes = echoes.iter().map(|echo| {
                format!("The step at {} is right once this one is.", self.name_of(*echo))
            });
            for remark in stated.into_iter().chain(fitting).chain(echoes) {
                remark.lines().for_each(|line| _ = writeln!(out, "    {line}"));
            }
        }
        let open = self.goals();
        open.iter().for_each(|(id, goal)| _ = writeln!(out, "{}: open goal: {goal}", place(*id)));
        for (id, implication, answer) in &self.reservations {
            let (place, needed) = (place(*id), clipped(implication, 400));
            _ = writeln!(out, "{place}: the step needs {needed}, which is {answer}");
        }
        let (derivation, numbers) = (&self.stored.derivation, self.stored.numbers);
        let left = [
            (open.len(), "open goal", ""),
            (self.unknown_implications(), "implication", " not established"),
        ];
        let left = left.iter().filter(|(count, ..)| *count > 0);
        let left = left.map(|(count, what, how)| counted(count, what) + how);
        out + &match self.verdict() {
            Verdict::Right => format!(
                "PASS: {} checked over {numbers}, concluding\n{}",
                counted(derivation.size(), "step"),
                self.statement(derivation.root())
            ),
            Verdict::Unfinished => {
                let word = if open.is_empty() { "UNKNOWN" } else { "UNFINISHED" };
                format!("{word}: no step is wrong, with {}", joined(left, " and "))
            }
            Verdict::Wrong => {
                let counts = [counted(self.mistakes.len(), "mistake")].into_iter().chain(left);
                let last = self.gave_up_after.map(|last| self.name_of(last));
                let stopped = last.map(|last| format!("; checking stopped at {last}"));
                format!("FAIL: {}{}", joined(counts, " and "), stopped.unwrap_or_default())
            }
        }
    }

    pub(crate) fn json(&self) -> Value {
        let derivation = &self.stored.derivation;
        let at = |id: NodeId| json::fields! { "node": id.index(), "line": self.stored.line(id) };
        let mistake = |Mistake { blamed, step, fitting, echoes }: &Mistake| {
            json::object! {
                ..at(*blamed),
                "rule": derivation.node(*step).rule,
                "step": json::object(at(*step)),
                "place": self.faults[step].place.to_string(),
                "expected": self.faults[step].expected.as_str(),
                "found": self.faults[step].found.as_str(),
                "echoes": Value::from_iter(echoes.iter().map(|echo| json::object(at(*echo)))),
                "stated": self.rule_of(*step).map(RuleDeclaration::to_string),
                "fits": *fitting,
            }
        };
        let open = |(id, goal): (NodeId, String)| {
            let rule = Some(derivation.node(id).rule).filter(|rule| *rule != HOLE);
            json::object! { ..at(id), "goal": goal, "rule": rule }
        };
        let reservations = self.reservations.iter().map(|(id, implication, answer)| {
            let implication = clipped(implication, SHOWN);
            json::object! { ..at(*id), "implication": implication, ..answer.fields() }
        });
        json::object! {
            "verdict": ["pass", "unknown", "fail"][self.verdict() as usize],
            "conclusion": self.statement(derivation.root()),
            "numbers": self.stored.numbers.name(),
            "nodes": derivation.size(),
            "errors": Value::from_iter(self.mistakes.iter().map(mistake)),
            "open": Value::from_iter(self.goals().into_iter().map(open)),
            "reservations": Value::from_iter(reservations),
        }
    }
}
