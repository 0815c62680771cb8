//! The flow graph of a statement, and its steps on unknown numbers. `unfolding.rs` builds it.
//!
//! The kernel's paths have variables and a stack, and no environment or store. So a block keeps on
//! the stack what it must give up or put back at its end. Under static scope that is its variables:
//! `begin var x := 1; … end` pushes 1, its body reads and writes that cell for `x`, and its end pops
//! it. Under the other scopes it pushes the outer value of `x` and assigns to `x` itself, and its end
//! pops the outer value back.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Environment;
use crate::base::{Scoping, Var};
use crate::imp::semantics::{Compare, evaluate};
use crate::imp::syntax::Aexp;
use crate::kernel::symbolic::{Escape, Flow, Next, Path, Value};
use crate::while_lang::syntax::Stm;

/// A position among the nodes. Only some nodes are points, and those are numbered apart.
pub(super) type Label = usize;

#[derive(Default)]
pub(crate) struct FlowGraph<'a> {
    pub(super) nodes: Vec<Node<'a>>,
    /// Each point's node and statement.
    points: Vec<(Label, &'a Stm)>,
    point_of: FxHashMap<Label, usize>,
    /// The starts and the ends of the calls that a recursion comes back to.
    pub(super) reentered: FxHashSet<Label>,
    /// How many times an `or` or a `par` was met.
    pub(crate) choices_met: usize,
}

pub(super) enum Node<'a> {
    Goto(Label),
    /// A run may go either way.
    Both(Label, Label),
    Compare(Compare<'a>, Scope),
    Assign(Var, &'a Aexp, Scope, Label),
    Declare(Var, &'a Aexp, Scope, Label),
    /// Pops a value, into the variable if there is one.
    Pop(Option<Var>, Label),
    PushAnything(Label),
    Escape(Escape),
}

/// What names mean at some node, and how high the stack is there. A location is a cell of the
/// stack, counted from the bottom.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) environment: Environment,
    pub(super) height: usize,
}

impl<'a> FlowGraph<'a> {
    pub(super) fn add(&mut self, node: Node<'a>) -> Label {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Makes a node the next point.
    pub(super) fn number(&mut self, label: Label, statement: &'a Stm) {
        self.point_of.insert(label, self.points.len());
        self.points.push((label, statement));
    }

    /// The statement at a point, and whether a recursion comes back to that point.
    pub(crate) fn at(&self, point: usize) -> Option<(&'a Stm, bool)> {
        let (label, statement) = self.points.get(point)?;
        Some((statement, self.reentered.contains(label)))
    }
}

impl Scope {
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

    /// To the kernel, a node that is no point is its label plus the number of points.
    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let label =
            self.points.get(point).map_or_else(|| point - self.points(), |(label, _)| *label);
        let to = |label: Label| self.point_of.get(&label).copied().unwrap_or(self.points() + label);
        let next = match &self.nodes[label] {
            Node::Escape(escape) => return Err(*escape),
            Node::Both(first, second) => return Ok(Next::Both(to(*first), to(*second))),
            Node::Compare(compare, scope) => {
                return compare.retargeted(to).step(path, &scope.load());
            }
            Node::Goto(next) => next,
            Node::Assign(var, value, scope, next) => {
                let value = evaluate(value, path, &scope.load())?;
                match scope.depth_of(*var) {
                    Some(depth) => *path.stack_cell(depth)? = value,
                    None => path.store(*var, value),
                }
                next
            }
            Node::Declare(var, value, scope, next) => {
                let value = evaluate(value, path, &scope.load())?;
                if scope.environment.scoping == Scoping::Static {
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
