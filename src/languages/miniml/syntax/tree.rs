//! Expressions, with names or with de Bruijn indices.

use std::fmt::Debug;
use std::sync::Arc;

use super::level::{Binder, Level, Sealed, ValueSyntax, level};
use super::operator::Operator;
use crate::base::{Num, Sort, Term, Var};

/// An expression. `{}` prints it on one line, and `{:#}` breaks the line after each outer `let`.
#[derive(Clone, PartialEq, Eq)]
pub enum Expr<L: Source = Named> {
    /// A number.
    Num(Num),
    /// `true` or `false`
    Bool(bool),
    /// A variable, or `#0` for an index.
    Var(L::Reference),
    /// `left operator right`
    Op(Operator, Arc<Expr<L>>, Arc<Expr<L>>),
    /// `if test then yes else no`
    If(Arc<Expr<L>>, Arc<Expr<L>>, Arc<Expr<L>>),
    /// `let x = definition in body`
    Let(L::Name, Arc<Expr<L>>, Arc<Expr<L>>),
    /// `fun x -> body`
    Fun(L::Name, Arc<Expr<L>>),
    /// `mu f. fun x -> body`, a function that calls itself `f`.
    Mu(L::Name, L::Name, Arc<Expr<L>>),
    /// `function argument`
    App(Arc<Expr<L>>, Arc<Expr<L>>),
}

/// A level whose programs are expressions.
pub trait Source: Level<Body = Arc<Expr<Self>>, Number = Num> {
    /// How an expression refers to a variable: by name, or by index.
    type Reference: Copy + Debug + Eq;

    /// Whether a reference means the entry of an environment that has this position and name.
    fn refers_to(reference: Self::Reference, position: usize, name: Self::Name) -> bool;
}

/// Mini-ML with names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Named;

/// Mini-ML with de Bruijn indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nameless;

level!(Named, Var, Arc<Expr<Named>>, "clos", "env");
level!(Nameless, (), Arc<Expr<Nameless>>, "dclos", "denv");

impl Source for Named {
    type Reference = Var;

    fn refers_to(reference: Var, _: usize, name: Var) -> bool {
        reference == name
    }
}

impl Source for Nameless {
    type Reference = usize;

    fn refers_to(reference: usize, position: usize, (): ()) -> bool {
        reference == position
    }
}

/// A level whose expressions can be written and read.
pub(crate) trait Syntax:
    Source<Reference: Term, Name: Binder> + Level<Body = Arc<Expr<Self>>>
{
    const EXPRESSION: Sort;
    /// What comes before a reference.
    const SIGIL: &'static str;
}

impl Syntax for Named {
    const EXPRESSION: Sort = Sort { name: "exp", prefix: "e" };
    const SIGIL: &'static str = "";
}

impl Syntax for Nameless {
    const EXPRESSION: Sort = Sort { name: "dexp", prefix: "d" };
    const SIGIL: &'static str = "#";
}

type Child<'a, L> = (&'a Arc<Expr<L>>, Vec<<L as Level>::Name>);

impl<L: Source> Expr<L> {
    /// The subexpressions in order, each with the names bound around it, outermost first.
    pub(crate) fn children(&self) -> Vec<Child<'_, L>> {
        match self {
            Expr::Num(_) | Expr::Bool(_) | Expr::Var(_) => vec![],
            Expr::Op(_, a, b) | Expr::App(a, b) => vec![(a, vec![]), (b, vec![])],
            Expr::If(a, b, c) => vec![(a, vec![]), (b, vec![]), (c, vec![])],
            Expr::Let(x, a, b) => vec![(a, vec![]), (b, vec![*x])],
            Expr::Fun(x, body) => vec![(body, vec![*x])],
            Expr::Mu(f, x, body) => vec![(body, vec![*f, *x])],
        }
    }

    /// This expression with each subexpression replaced. `change` is told its position.
    pub(crate) fn map_children(
        &self,
        mut change: impl FnMut(usize, &Arc<Expr<L>>) -> Arc<Expr<L>>,
    ) -> Expr<L> {
        match self {
            Expr::Num(_) | Expr::Bool(_) | Expr::Var(_) => self.clone(),
            Expr::Op(op, a, b) => Expr::Op(*op, change(0, a), change(1, b)),
            Expr::App(a, b) => Expr::App(change(0, a), change(1, b)),
            Expr::If(a, b, c) => Expr::If(change(0, a), change(1, b), change(2, c)),
            Expr::Let(x, a, b) => Expr::Let(*x, change(0, a), change(1, b)),
            Expr::Fun(x, body) => Expr::Fun(*x, change(0, body)),
            Expr::Mu(f, x, body) => Expr::Mu(*f, *x, change(0, body)),
        }
    }

    /// This expression and every one inside it, in the order of the text.
    pub(crate) fn subexpressions(&self) -> impl Iterator<Item = &Expr<L>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.children().into_iter().rev().map(|(child, _)| &**child));
            Some(part)
        })
    }

    /// The number of nodes of the syntax tree.
    pub fn size(&self) -> usize {
        self.subexpressions().count()
    }

    /// The left height: how many rules evaluation applies before the machine takes its
    /// first step. It bounds how long the machine may sleep in the proofs about divergence.
    pub(crate) fn left_height(&self) -> usize {
        match self {
            Expr::Op(_, first, _)
            | Expr::Let(_, first, _)
            | Expr::If(first, ..)
            | Expr::App(first, _) => 1 + first.left_height(),
            _ => 0,
        }
    }

    /// Visits each reference, with the names that are bound around it inside this expression.
    pub(crate) fn for_each_reference(
        &self,
        bound: &mut Vec<L::Name>,
        visit: &mut impl FnMut(L::Reference, &[L::Name]),
    ) {
        if let Expr::Var(reference) = self {
            visit(*reference, bound);
        }
        for (child, names) in self.children() {
            let outside = bound.len();
            bound.extend(names);
            child.for_each_reference(bound, visit);
            bound.truncate(outside);
        }
    }
}
