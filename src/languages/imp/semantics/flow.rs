//! A command as a flow graph, for its recurrent sets.
//!
//! The kernel checks a recurrent set by running the program on unknown numbers, from one numbered
//! point to the next. A tree has no such points, so they are made here. They are the command's
//! `skip`s, assignments, `if`s and `while`s, numbered from 0 in the order of the text.
//!
//! ```text
//! 0  Y := 0;                goes to 1
//! 1  while 1 <= X do        goes to 2, or to the end
//! 2    X := X + 1 end       goes to 1
//! ```
//!
//! The set `{at 1: X >= 1}` is recurrent here: the path from it to the end is impossible, and the
//! other one comes back to 1 with `X >= 2`.
//!
//! The kernel branches on one comparison at a time, so a test becomes a chain of comparisons that
//! stops early as `&&` does. Those nodes and the end are numbered after the points, and no set may
//! name them. The rules ask only whether a set holds a configuration at point 0. That is enough,
//! since what is left to run is always a command, with a graph of its own.

use std::sync::Arc;

use crate::base::{List, Numbers, State, Var};
use crate::imp::syntax::{Aexp, Bexp, Com};
use crate::kernel::recurrent::{Program, Snapshot, check_membership};
use crate::kernel::symbolic::{Comparison, Escape, Flow, Next, Path, Value};
use crate::kernel::{Fault, Premises};

pub(crate) struct FlowGraph<'a> {
    nodes: Vec<Node<'a>>,
    /// The command at each point.
    pub(crate) commands: Vec<&'a Com>,
}

#[derive(Clone, Copy)]
enum Node<'a> {
    Goto(usize),
    Assign(Var, &'a Aexp, usize),
    Compare(Compare<'a>),
    End,
}

/// One comparison of a test, with where to go from it.
#[derive(Clone, Copy)]
pub(crate) struct Compare<'a> {
    test: Comparison,
    left: &'a Aexp,
    right: &'a Aexp,
    if_true: usize,
    if_false: usize,
}

impl Compare<'_> {
    pub(crate) fn retargeted(self, target: impl Fn(usize) -> usize) -> Self {
        Compare { if_true: target(self.if_true), if_false: target(self.if_false), ..self }
    }

    pub(crate) fn step(self, path: &mut Path, load: &impl Load) -> Result<Next, Escape> {
        let Compare { test, left, right, if_true, if_false } = self;
        let (left, right) = (evaluate(left, path, load)?, evaluate(right, path, load)?);
        Ok(Next::Branch { test, left, right, if_true, if_false })
    }
}

/// A way to find the value of a variable on a path.
pub(crate) trait Load: Fn(&mut Path, Var) -> Result<Value, Escape> {}

impl<F: Fn(&mut Path, Var) -> Result<Value, Escape>> Load for F {}

/// Links the comparisons of a test, giving each to `add`, and gives the node to start at.
pub(crate) fn link_test<'a>(
    test: &'a Bexp,
    if_true: usize,
    if_false: usize,
    add: &mut impl FnMut(Compare<'a>) -> usize,
) -> usize {
    let (test, left, right) = match test {
        Bexp::Bool(truth) => return if *truth { if_true } else { if_false },
        Bexp::Not(inner) => return link_test(inner, if_false, if_true, add),
        Bexp::And(left, right) => {
            let right = link_test(right, if_true, if_false, add);
            return link_test(left, right, if_false, add);
        }
        Bexp::Eq(left, right) => (Comparison::Equal, left, right),
        Bexp::Le(left, right) => (Comparison::AtMost, left, right),
    };
    add(Compare { test, left, right, if_true, if_false })
}

impl<'a> FlowGraph<'a> {
    pub(crate) fn of(program: &'a Com) -> FlowGraph<'a> {
        let commands: Vec<_> = program.commands().filter(|c| !matches!(c, Com::Seq(..))).collect();
        let end = commands.len();
        let mut graph = FlowGraph { nodes: vec![Node::End; end + 1], commands };
        graph.link(program, end, end);
        graph
    }

    /// Links a command whose points lie just below `limit` and which goes on to `next`.
    /// It works backwards, and gives the command's first point.
    fn link(&mut self, command: &'a Com, mut limit: usize, mut next: usize) -> usize {
        for statement in command.statements().collect::<Vec<_>>().into_iter().rev() {
            let (point, node) = match statement {
                Com::Skip => (limit - 1, Node::Goto(next)),
                Com::Assign(var, value) => (limit - 1, Node::Assign(*var, value, next)),
                Com::Seq(..) => {
                    let first = self.link(statement, limit, next);
                    (first, self.nodes[first])
                }
                Com::If(test, if_true, if_false) => {
                    let if_false = self.link(if_false, limit, next);
                    let if_true = self.link(if_true, if_false, next);
                    (if_true - 1, Node::Goto(self.link_test(test, if_true, if_false)))
                }
                Com::While(test, body) => {
                    // The head's number is known only after the body's, so the body ends in a relay.
                    let relay = self.add(Node::End);
                    let body = self.link(body, limit, relay);
                    self.nodes[relay] = Node::Goto(body - 1);
                    (body - 1, Node::Goto(self.link_test(test, body, next)))
                }
            };
            self.nodes[point] = node;
            (limit, next) = (point, point);
        }
        limit
    }

    fn link_test(&mut self, test: &'a Bexp, if_true: usize, if_false: usize) -> usize {
        link_test(test, if_true, if_false, &mut |compare| self.add(Node::Compare(compare)))
    }

    fn add(&mut self, node: Node<'a>) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

impl Flow for FlowGraph<'_> {
    fn points(&self) -> usize {
        self.commands.len()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let load = |path: &mut Path, var| Ok(path.load(var));
        match self.nodes[point] {
            Node::Goto(next) => Ok(Next::Goto(next)),
            Node::Assign(var, value, next) => {
                let value = evaluate(value, path, &load)?;
                path.store(var, value);
                Ok(Next::Goto(next))
            }
            Node::Compare(compare) => compare.step(path, &load),
            Node::End => Err(Escape::Final),
        }
    }
}

pub(crate) fn evaluate(
    expression: &Aexp,
    path: &mut Path,
    load: &impl Load,
) -> Result<Value, Escape> {
    match expression {
        Aexp::Num(n) => Ok(path.constant(n)),
        Aexp::Var(var) => load(path, *var),
        Aexp::Op(op, left, right) => {
            let (left, right) = (evaluate(left, path, load)?, evaluate(right, path, load)?);
            Ok(path.apply(*op, left, right))
        }
    }
}

impl Program for Arc<Com> {
    const RECURRENT: &'static str = "crecurrent";

    fn flow(&self) -> impl Flow {
        FlowGraph::of(self)
    }
}

/// Checks that `premises` are a recurrent set of `command` that holds its start in `state`.
pub(super) fn check_recurrent(
    premises: Premises<'_>,
    numbers: Numbers,
    command: &Arc<Com>,
    state: &State,
) -> Result<(), Fault> {
    check_membership(premises, numbers, command, Snapshot { point: 0, stack: &List::new(), state })
}
