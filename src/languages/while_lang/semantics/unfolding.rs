//! From a statement to its flow graph, with each call unfolded in place.
//!
//! A graph is finite and has no stack of return addresses. So a call gets its own copy of the
//! procedure's body, which ends by going on to what follows that call. A recursion would need
//! copies without end. Instead it jumps back to the call that is being unfolded, if that has the
//! same body and environment, and the end of that call is rewired to return to either caller.
//!
//! The points that a set may name are the statements other than `;`, numbered from 0 in the order
//! of the unfolded text, and after the body of each unfolded call, the end of that call. Given
//! `proc p is if 1 <= x then x := x + 1; call p; y := 1 else skip end`, they are:
//!
//! ```text
//! 0  call p                  goes to 1
//! 1    if 1 <= x then        goes to 2 or to 5
//! 2      x := x + 1;
//! 3      call p;             jumps back to 0
//! 4      y := 1              goes to 6
//! 5    else skip end         goes to 6
//! 6  the end of that call    goes to what follows 0, or to 4
//! ```
//!
//! The jump back pops what blocks have pushed since 0, so that the stack has one height at each
//! node. The way from 6 to 4 pushes as many unknown numbers.
//!
//! An `or` with a choice is only its chosen side, and one with none goes either way. A `par` with a
//! choice is one side and then the other, which is one of its interleavings.
//!
//! This is sound because every run that keeps to the choices is a path of the graph, and the kernel
//! requires that no path from the set ends or gets stuck. The graph has more paths than there are
//! runs, and that can only make it reject a set. So it cannot show divergence that depends on which
//! caller a recursion returns to, or on a local variable keeping its value across a recursive
//! call, or on the sides of a `par` taking turns.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Environment;
use super::flow::{FlowGraph, Label, Node, Scope};
use crate::base::{List, Scoping, Var};
use crate::imp::semantics::link_test;
use crate::imp::syntax::Bexp;
use crate::kernel::symbolic::Escape;
use crate::while_lang::syntax::{Block, Stm};

/// Calls can unfold exponentially. Beyond this many nodes they are too complex.
const MAX_UNFOLDED: usize = 100_000;

/// A call that is being unfolded.
struct OpenCall<'a> {
    body: &'a Stm,
    scope: Scope,
    start: Label,
    end: Label,
}

/// A statement whose node is `at`, and which goes on to `next`.
struct Part<'a> {
    statement: &'a Stm,
    scope: Scope,
    at: Label,
    next: Label,
    within: List<OpenCall<'a>>,
}

enum Pending<'a> {
    Link(Part<'a>),
    /// Numbers the end of this call, after the points of its body.
    EndCall(Label, &'a Stm),
}

#[derive(Default)]
struct Unfolder<'a> {
    graph: FlowGraph<'a>,
    choices: Vec<usize>,
    /// Next one last.
    tasks: Vec<Pending<'a>>,
    /// The procedures' bodies by address, since an environment lends them only briefly.
    bodies: FxHashMap<*const Stm, &'a Stm>,
}

pub(super) fn unfold<'a>(
    statement: &'a Stm,
    environment: &'a Environment,
    choices: &List<usize>,
) -> FlowGraph<'a> {
    let choices = choices.iter().copied().collect();
    let mut unfolder = Unfolder { choices, ..Unfolder::default() };
    environment.bodies().for_each(|body| _ = unfolder.bodies.insert(body, body));
    let environment = environment.renumbered();
    let scope = Scope { height: environment.variables().count(), environment };
    let (at, next) = (unfolder.reserve(), unfolder.graph.add(Node::Escape(Escape::Final)));
    unfolder.link(Part { statement, scope, at, next, within: List::new() });
    while let Some(task) = unfolder.tasks.pop() {
        match task {
            Pending::Link(part) => unfolder.link(part),
            Pending::EndCall(end, call) => unfolder.graph.number(end, call),
        }
    }
    unfolder.graph
}

impl<'a> Unfolder<'a> {
    /// A node to be filled in later. Until then, no path gets through it.
    fn reserve(&mut self) -> Label {
        self.graph.add(Node::Escape(Escape::TooComplex))
    }

    /// Plans to link a statement inside `whole`, before all that is planned so far. Gives its node.
    fn plan(&mut self, statement: &'a Stm, next: Label, whole: &Part<'a>) -> Label {
        let (at, scope, within) = (self.reserve(), whole.scope.clone(), whole.within.clone());
        self.tasks.push(Pending::Link(Part { statement, scope, at, next, within }));
        at
    }

    fn link(&mut self, part: Part<'a>) {
        let Part { statement, at, next, .. } = part;
        if let Stm::Seq(first, second) = statement {
            let next = self.plan(second, next, &part);
            return self.tasks.push(Pending::Link(Part { statement: first, next, ..part }));
        }
        self.graph.number(at, statement);
        self.graph.nodes[at] = match statement {
            Stm::Skip => Node::Goto(next),
            Stm::Seq(..) => unreachable!("a sequence is linked by its parts"),
            Stm::Abort => Node::Escape(Escape::Stuck),
            Stm::Assign(var, value) => Node::Assign(*var, value, part.scope, next),
            Stm::If(test, yes, no) => {
                let (no, yes) = (self.plan(no, next, &part), self.plan(yes, next, &part));
                self.test(test, yes, no, &part.scope)
            }
            Stm::While(test, body) => {
                let body = self.plan(body, at, &part);
                self.test(test, body, next, &part.scope)
            }
            Stm::Or(a, b) => match self.choose(a, b) {
                Some((chosen, _)) => Node::Goto(self.plan(chosen, next, &part)),
                None => Node::Both(self.plan(b, next, &part), self.plan(a, next, &part)),
            },
            Stm::Par(a, b) => {
                let order = self.choose(a, b);
                let (first, second) = order.unwrap_or((a, b));
                let second = self.plan(second, next, &part);
                let first = self.plan(first, second, &part);
                order.map_or(Node::Escape(Escape::TooComplex), |_| Node::Goto(first))
            }
            Stm::Block(block) => self.block(block, part),
            Stm::Call(name) => self.call(*name, part),
        };
    }

    /// The two sides with the chosen one first, if there is a choice for them.
    fn choose(&mut self, a: &'a Stm, b: &'a Stm) -> Option<(&'a Stm, &'a Stm)> {
        self.graph.choices_met += 1;
        let side = self.choices.get(self.graph.choices_met - 1)?;
        Some(if *side == 1 { (a, b) } else { (b, a) })
    }

    fn test(&mut self, test: &'a Bexp, if_true: Label, if_false: Label, scope: &Scope) -> Node<'a> {
        let mut add = |compare| self.graph.add(Node::Compare(compare, scope.clone()));
        Node::Goto(link_test(test, if_true, if_false, &mut add))
    }

    /// Each declaration puts a node before the body that pushes, and one after it that pops.
    fn block(&mut self, block: &'a Block, mut part: Part<'a>) -> Node<'a> {
        let first = self.reserve();
        let mut at = first;
        for declaration in block.variables.iter() {
            let (var, then, scope) = (declaration.variable, self.reserve(), &mut part.scope);
            self.graph.nodes[at] = Node::Declare(var, &declaration.value, scope.clone(), then);
            let is_static = scope.environment.scoping == Scoping::Static;
            if is_static {
                scope.environment = scope.environment.with_variable(var, scope.height);
            }
            scope.height += 1;
            part.next = self.graph.add(Node::Pop((!is_static).then_some(var), part.next));
            at = then;
        }
        self.bodies.extend(block.procedures.iter().map(|p| (Arc::as_ptr(&p.body), &*p.body)));
        part.scope.environment = part.scope.environment.with_procedures(&block.procedures);
        self.tasks.push(Pending::Link(Part { statement: &block.body, at, ..part }));
        Node::Goto(first)
    }

    fn call(&mut self, name: Var, part: Part<'a>) -> Node<'a> {
        let Some((body, environment)) = part.scope.environment.callee(name) else {
            return Node::Escape(Escape::Stuck);
        };
        if self.graph.nodes.len() > MAX_UNFOLDED {
            return Node::Escape(Escape::TooComplex);
        }
        let (body, height) = (self.bodies[&Arc::as_ptr(body)], part.scope.height);
        let is_this = |call: &&OpenCall<'a>| {
            std::ptr::eq(call.body, body) && call.scope.environment == environment
        };
        if let Some(outer) = part.within.iter().find(is_this) {
            return self.jump_back(outer, &part);
        }
        let (at, end) = (self.reserve(), self.graph.add(Node::Goto(part.next)));
        let scope = Scope { environment, height };
        let open = OpenCall { body, scope: scope.clone(), start: part.at, end };
        let body = Part { statement: body, scope, at, next: end, within: part.within.pushed(open) };
        self.tasks.extend([Pending::EndCall(end, part.statement), Pending::Link(body)]);
        Node::Goto(at)
    }

    /// A recursive call: it starts `outer` again, whose end gains a way back to it.
    fn jump_back(&mut self, outer: &OpenCall<'a>, call: &Part<'a>) -> Node<'a> {
        let (graph, mut going, mut returning) = (&mut self.graph, outer.start, call.next);
        for _ in outer.scope.height..call.scope.height {
            going = graph.add(Node::Pop(None, going));
            returning = graph.add(Node::PushAnything(returning));
        }
        let other_returns =
            std::mem::replace(&mut graph.nodes[outer.end], Node::Escape(Escape::TooComplex));
        graph.nodes[outer.end] = Node::Both(graph.add(other_returns), returning);
        graph.reentered.extend([outer.start, outer.end]);
        Node::Goto(going)
    }
}
