//! Which assignments are useful: the least fixed point of liveness, without iterating.
//!
//! An assignment is useful when its value can reach a test, a variable that is live at the end, or
//! another useful assignment. That is reachability in the program's static single assignment form.
//! Its graph has a node for each assignment, and a φ node wherever two values of a variable meet,
//! which is after an `if` and at the head of a loop. A node's edges go to the values that it reads.
//!
//! ```text
//! A := 1; B := 2;         a1 reads nothing, and neither does b1
//! while N <= 9 do         a2 = φ(a1, a3) and n1 = φ(the initial N, n2); the test reads n1
//!   A := A + 1;           a3 reads a2
//!   N := N + B end        n2 reads n1 and b1
//! ```
//!
//! Say that nothing is live at the end. From the test the search comes to n1, n2 and b1, so
//! `N := N + B` and `B := 2` are useful. The assignments to `A` feed only each other, and are not.
//!
//! This is close to linear, where iterating takes a pass over a loop for each link of a chain of
//! copies in it. Like the equations, it takes every branch to be possible and every test to matter.

use std::collections::BTreeMap;

use crate::base::{Numbering, Var};
use crate::imp::syntax::{Bexp, Com};

/// For each assignment, in the order of the text, whether its variable is live after it.
pub(crate) fn useful_assignments(
    program: &Com,
    variables: &Numbering,
    live_out: impl Iterator<Item = Var>,
) -> Vec<bool> {
    let mut graph = Graph {
        variables,
        reads: vec![Vec::new(), Vec::new()],
        assignments: Vec::new(),
        current: vec![INITIAL; variables.variables().len()],
        overwritten: Vec::new(),
    };
    graph.walk(program);
    live_out.for_each(|var| graph.observe(var));

    let mut needed = vec![false; graph.reads.len()];
    let mut pending = vec![OBSERVED];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut needed[node], true) {
            pending.extend(&graph.reads[node]);
        }
    }
    graph.assignments.iter().map(|node| needed[*node]).collect()
}

/// The node that reads all that is observed, and the one that stands for every initial value.
const OBSERVED: usize = 0;
const INITIAL: usize = 1;

struct Graph<'a> {
    variables: &'a Numbering,
    /// For each node, the nodes that it is computed from.
    reads: Vec<Vec<usize>>,
    assignments: Vec<usize>,
    /// For each variable, the node that gives its value here.
    current: Vec<usize>,
    /// Each change to `current`, with what was there before.
    overwritten: Vec<(usize, usize)>,
}

impl Graph<'_> {
    fn walk(&mut self, command: &Com) {
        for statement in command.statements() {
            match statement {
                Com::Skip => {}
                Com::Seq(..) => self.walk(statement),
                Com::Assign(var, value) => {
                    let mut reads = Vec::new();
                    value.for_each_variable(&mut |y| {
                        reads.push(self.current[self.variables.index(y)])
                    });
                    let node = self.define(self.variables.index(*var), reads);
                    self.assignments.push(node);
                }
                Com::If(test, if_true, if_false) => self.walk_if(test, if_true, if_false),
                Com::While(test, body) => self.walk_while(test, body),
            }
        }
    }

    fn walk_if(&mut self, test: &Bexp, if_true: &Com, if_false: &Com) {
        test.for_each_variable(&mut |var| self.observe(var));
        let branches = [self.changes(if_true), self.changes(if_false)];
        let only_in_second = branches[1].keys().filter(|var| !branches[0].contains_key(var));
        for var in branches[0].keys().chain(only_in_second) {
            let ends =
                branches.each_ref().map(|changes| *changes.get(var).unwrap_or(&self.current[*var]));
            self.define(*var, ends.into());
        }
    }

    fn walk_while(&mut self, test: &Bexp, body: &Com) {
        // Each variable that the body assigns gets one φ node, whose second edge is added last.
        let before_loop = self.reads.len();
        for command in body.commands() {
            if let Com::Assign(var, _) = command
                && let var = self.variables.index(*var)
                && self.current[var] < before_loop
            {
                self.define(var, vec![self.current[var]]);
            }
        }
        test.for_each_variable(&mut |var| self.observe(var));
        for (var, after_body) in self.changes(body) {
            self.reads[self.current[var]].push(after_body);
        }
    }

    /// Walks a command, and then puts `current` back as it was. Gives the variables that the
    /// command assigns, each with the node of its last value.
    fn changes(&mut self, command: &Com) -> BTreeMap<usize, usize> {
        let mark = self.overwritten.len();
        self.walk(command);
        let mut changes = BTreeMap::new();
        for (var, before) in self.overwritten.drain(mark..).rev() {
            changes.entry(var).or_insert(std::mem::replace(&mut self.current[var], before));
        }
        changes
    }

    fn define(&mut self, var: usize, reads: Vec<usize>) -> usize {
        let node = self.reads.len();
        self.reads.push(reads);
        self.overwritten.push((var, std::mem::replace(&mut self.current[var], node)));
        node
    }

    fn observe(&mut self, var: Var) {
        self.reads[OBSERVED].push(self.current[self.variables.index(var)]);
    }
}
