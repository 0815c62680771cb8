//! A statement as a flow graph, for its recurrent sets.
//!
//! A call is unfolded in place. A recursive one jumps back to the call that is being unfolded,
//! whose end may then return to either. That allows more runs than there are, which is sound.
//!
//! Blocks keep on the stack what they must give up or put back at their end: under static scope
//! their variables, and otherwise the values that those hide. A recursive call drops what its
//! caller has put there, and takes it to be anything at all on return.
//!
//! The points that a set may name are the statements other than `;`, numbered from 0 in the order
//! of the unfolded text, and after the body of each unfolded call, the end of that call.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::Binding;
use super::{Environment, Resolved};
use crate::base::{List, Scoping, Var};
use crate::imp::semantics::{Compare, evaluate, link_test};
use crate::imp::syntax::{Aexp, Bexp};
use crate::kernel::recurrent::{Escape, Flow, Next, Path, Value};
use crate::while_lang::syntax::{Block, Procedure, Stm};

/// Calls can unfold exponentially. Beyond this many nodes they are too complex.
const MAX_UNFOLDED: usize = 100_000;

/// A position among the nodes. Only some nodes are points, and those are numbered apart.
type Label = usize;

pub(crate) struct FlowGraph<'a> {
    nodes: Vec<Node<'a>>,
    /// Each point's node and statement.
    points: Vec<(Label, &'a Stm)>,
    point_of: FxHashMap<Label, usize>,
    /// The starts and the ends of the calls that a recursion comes back to.
    reentered: FxHashSet<Label>,
    /// How many times an `or` or a `par` was met.
    pub(crate) choices_met: usize,
}

enum Node<'a> {
    Goto(Label),
    Both(Label, Label),
    Compare(Compare<'a>, Site),
    Assign(Var, &'a Aexp, Site, Label),
    Declare(Var, &'a Aexp, Site, Label),
    /// Pops a value, into the variable if there is one.
    Pop(Option<Var>, Label),
    PushAnything(Label),
    Escape(Escape),
}

/// What names mean at some place. A location is a height on the stack.
#[derive(Clone)]
struct Site {
    environment: Environment,
    height: usize,
}

/// A call that is being unfolded.
struct Unfolding<'a> {
    body: &'a Stm,
    site: Site,
    start: Label,
    end: Label,
}

/// A statement whose node is `at`, and which goes on to `next`.
struct Task<'a> {
    statement: &'a Stm,
    site: Site,
    at: Label,
    next: Label,
    within: List<Unfolding<'a>>,
}

struct Linker<'a> {
    graph: FlowGraph<'a>,
    choices: Vec<usize>,
    /// Next one last. `Err` is the end of a call, which only needs its number.
    tasks: Vec<Result<Task<'a>, (Label, &'a Stm)>>,
    /// The procedures' bodies by address, since an environment lends them only briefly.
    bodies: FxHashMap<*const Stm, &'a Stm>,
}

impl<'a> FlowGraph<'a> {
    pub(crate) fn of(program: &'a Resolved) -> FlowGraph<'a> {
        let (nodes, points, point_of, reentered, choices_met) = Default::default();
        let graph = FlowGraph { nodes, points, point_of, reentered, choices_met };
        let choices = program.choices.iter().copied().collect();
        let mut linker = Linker { graph, choices, tasks: Vec::new(), bodies: FxHashMap::default() };
        for binding in program.environment.bindings.iter() {
            if let Binding::Procedure(procedure) = binding {
                linker.remember(procedure);
            }
        }
        let environment = program.environment.renumbered();
        let site = Site { height: environment.variables().count(), environment };
        let (at, next) = (linker.reserve(), linker.add(Node::Escape(Escape::Final)));
        linker.tasks.push(Ok(Task {
            statement: &program.statement,
            site,
            at,
            next,
            within: List::new(),
        }));
        while let Some(task) = linker.tasks.pop() {
            match task {
                Ok(task) => linker.link(task),
                Err((end, call)) => linker.number(end, call),
            }
        }
        linker.graph
    }

    /// The statement at a point, and whether a recursion comes back to that point.
    pub(crate) fn at(&self, point: usize) -> Option<(&'a Stm, bool)> {
        self.points
            .get(point)
            .map(|(label, statement)| (*statement, self.reentered.contains(label)))
    }
}

impl<'a> Linker<'a> {
    fn add(&mut self, node: Node<'a>) -> Label {
        self.graph.nodes.push(node);
        self.graph.nodes.len() - 1
    }

    fn reserve(&mut self) -> Label {
        self.add(Node::Escape(Escape::TooComplex))
    }

    fn number(&mut self, label: Label, statement: &'a Stm) {
        self.graph.point_of.insert(label, self.graph.points.len());
        self.graph.points.push((label, statement));
    }

    fn remember(&mut self, procedure: &'a Procedure) {
        self.bodies.insert(Arc::as_ptr(&procedure.body), &procedure.body);
    }

    /// Plans to link `part`, before all that is planned so far, and gives its node.
    fn plan(&mut self, part: &'a Stm, next: Label, like: &Task<'a>) -> Label {
        let (at, site, within) = (self.reserve(), like.site.clone(), like.within.clone());
        self.tasks.push(Ok(Task { statement: part, site, at, next, within }));
        at
    }

    fn link(&mut self, task: Task<'a>) {
        let Task { statement, at, next, .. } = task;
        if let Stm::Seq(first, second) = statement {
            let next = self.plan(second, next, &task);
            return self.tasks.push(Ok(Task { statement: first, next, ..task }));
        }
        self.number(at, statement);
        self.graph.nodes[at] = match statement {
            Stm::Skip | Stm::Seq(..) => Node::Goto(next),
            Stm::Abort => Node::Escape(Escape::Stuck),
            Stm::Assign(var, value) => Node::Assign(*var, value, task.site, next),
            Stm::If(test, yes, no) => {
                let (no, yes) = (self.plan(no, next, &task), self.plan(yes, next, &task));
                self.test(test, yes, no, &task.site)
            }
            Stm::While(test, body) => {
                let body = self.plan(body, at, &task);
                self.test(test, body, next, &task.site)
            }
            Stm::Or(a, b) => match self.choose(a, b) {
                Some((chosen, _)) => Node::Goto(self.plan(chosen, next, &task)),
                None => Node::Both(self.plan(b, next, &task), self.plan(a, next, &task)),
            },
            Stm::Par(a, b) => {
                let order = self.choose(a, b);
                let (first, second) = order.unwrap_or((a, b));
                let second = self.plan(second, next, &task);
                let first = self.plan(first, second, &task);
                order.map_or(Node::Escape(Escape::TooComplex), |_| Node::Goto(first))
            }
            Stm::Block(block) => self.block(block, task),
            Stm::Call(name) => self.call(*name, task),
        };
    }

    /// The two sides with the chosen one first, if there is a choice for them.
    fn choose(&mut self, a: &'a Stm, b: &'a Stm) -> Option<(&'a Stm, &'a Stm)> {
        self.graph.choices_met += 1;
        self.choices
            .get(self.graph.choices_met - 1)
            .map(|side| if *side == 1 { (a, b) } else { (b, a) })
    }

    fn test(&mut self, test: &'a Bexp, if_true: Label, if_false: Label, site: &Site) -> Node<'a> {
        let mut add = |compare| self.add(Node::Compare(compare, site.clone()));
        Node::Goto(link_test(test, if_true, if_false, &mut add))
    }

    fn block(&mut self, block: &'a Block, mut task: Task<'a>) -> Node<'a> {
        let first = self.reserve();
        let mut at = first;
        for declaration in block.variables.iter() {
            let (var, then, site) = (declaration.variable, self.reserve(), &mut task.site);
            self.graph.nodes[at] = Node::Declare(var, &declaration.value, site.clone(), then);
            let is_static = site.environment.scoping == Scoping::Static;
            if is_static {
                site.environment = site.environment.with_variable(var, site.height);
            }
            site.height += 1;
            task.next = self.add(Node::Pop((!is_static).then_some(var), task.next));
            at = then;
        }
        block.procedures.iter().for_each(|procedure| self.remember(procedure));
        task.site.environment = task.site.environment.with_procedures(&block.procedures);
        self.tasks.push(Ok(Task { statement: &block.body, at, ..task }));
        Node::Goto(first)
    }

    fn call(&mut self, name: Var, task: Task<'a>) -> Node<'a> {
        let Some((body, environment)) = task.site.environment.callee(name) else {
            return Node::Escape(Escape::Stuck);
        };
        if self.graph.nodes.len() > MAX_UNFOLDED {
            return Node::Escape(Escape::TooComplex);
        }
        let (body, height) = (self.bodies[&Arc::as_ptr(body)], task.site.height);
        let is_this = |call: &&Unfolding<'a>| {
            std::ptr::eq(call.body, body) && call.site.environment == environment
        };
        if let Some(outer) = task.within.iter().find(is_this) {
            let (mut going, mut returning) = (outer.start, task.next);
            for _ in outer.site.height..height {
                going = self.add(Node::Pop(None, going));
                returning = self.add(Node::PushAnything(returning));
            }
            let other_returns = std::mem::replace(&mut self.graph.nodes[outer.end], Node::Goto(0));
            self.graph.nodes[outer.end] = Node::Both(self.add(other_returns), returning);
            self.graph.reentered.extend([outer.start, outer.end]);
            return Node::Goto(going);
        }
        let (site, at, end) =
            (Site { environment, height }, self.reserve(), self.add(Node::Goto(task.next)));
        let within =
            task.within.pushed(Unfolding { body, site: site.clone(), start: task.at, end });
        self.tasks.push(Err((end, task.statement)));
        self.tasks.push(Ok(Task { statement: body, site, at, next: end, within }));
        Node::Goto(at)
    }
}

impl Site {
    /// How far below the top of the stack a variable is, if it is there.
    fn depth_of(&self, var: Var) -> Option<usize> {
        self.environment.location(var).map(|location| self.height - 1 - location)
    }

    fn load(&self) -> impl Fn(&mut Path, Var) -> Result<Value, Escape> {
        |path, var| match self.depth_of(var) {
            Some(depth) => path.stack_cell(depth).copied(),
            None => Ok(path.load(var)),
        }
    }
}

impl Flow for FlowGraph<'_> {
    fn points(&self) -> usize {
        self.points.len()
    }

    /// The nodes that are not points go by their labels, after the points.
    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let label =
            self.points.get(point).map_or_else(|| point - self.points(), |(label, _)| *label);
        let to = |label: Label| self.point_of.get(&label).copied().unwrap_or(self.points() + label);
        let next = match &self.nodes[label] {
            Node::Escape(escape) => return Err(*escape),
            Node::Both(first, second) => return Ok(Next::Both(to(*first), to(*second))),
            Node::Compare(compare, site) => return compare.retargeted(to).step(path, &site.load()),
            Node::Goto(next) => next,
            Node::Assign(var, value, site, next) => {
                let value = evaluate(value, path, &site.load())?;
                match site.depth_of(*var) {
                    Some(depth) => *path.stack_cell(depth)? = value,
                    None => path.store(*var, value),
                }
                next
            }
            Node::Declare(var, value, site, next) => {
                let value = evaluate(value, path, &site.load())?;
                if site.environment.scoping == Scoping::Static {
                    path.push(value);
                } else {
                    let hidden = path.load(*var);
                    path.push(hidden);
                    path.store(*var, value);
                }
                next
            }
            Node::Pop(into, next) => {
                let value = path.pop()?;
                into.iter().for_each(|var| path.store(*var, value));
                next
            }
            Node::PushAnything(next) => {
                let value = path.any_number();
                path.push(value);
                next
            }
        };
        Ok(Next::Goto(to(*next)))
    }
}
