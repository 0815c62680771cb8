//! The abstract syntax of Mini-ML, with names or with indices, and its text and JSON forms.
//! This is trusted.

mod dialect;
mod json;
mod level;
mod listing;
mod parser;
mod printer;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use level::{BigSecd, Level, Machine, Named, Nameless, Secd, Source};
pub(crate) use level::{Binder, Sealed, Written};
pub use listing::listing;
pub(crate) use listing::{Listed, parse_code_in};
pub use parser::parse;
pub(crate) use parser::{LEXICON, parse_in};

use super::semantics::Value;
use crate::base::{Meter, Num, Op, Sort, Stop, Term};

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

/// An operator on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// `+`, `-`, `*`, `/` or `%`
    Arithmetic(Op),
    /// `=`
    Eq,
    /// `<=`
    Le,
    /// `<`
    Lt,
}

impl Operator {
    pub(crate) fn all() -> impl Iterator<Item = Operator> {
        Op::ALL.map(Operator::Arithmetic).into_iter().chain([
            Operator::Eq,
            Operator::Le,
            Operator::Lt,
        ])
    }

    /// The operator in source text.
    pub fn symbol(self) -> &'static str {
        match self {
            Operator::Arithmetic(op) => op.symbol(),
            Operator::Eq => "=",
            Operator::Le => "<=",
            Operator::Lt => "<",
        }
    }

    /// The operator in JSON and in machine code.
    pub fn name(self) -> &'static str {
        match self {
            Operator::Arithmetic(op) => op.name(),
            Operator::Eq => "eq",
            Operator::Le => "le",
            Operator::Lt => "lt",
        }
    }

    pub(crate) fn named(name: &str) -> Option<Operator> {
        Operator::all().find(|operator| operator.name() == name)
    }

    /// How tightly it binds, from 1 to 3.
    fn level(self) -> u8 {
        if let Operator::Arithmetic(op) = self { 2 + u8::from(op.is_multiplicative()) } else { 1 }
    }

    pub(crate) fn apply<L: Level<Number = Num>>(
        self,
        left: &Num,
        right: &Num,
        meter: &mut Meter,
    ) -> Result<Value<L>, Stop> {
        Ok(match self {
            Operator::Arithmetic(op) => Value::Num(meter.apply(op, left, right)?),
            Operator::Eq => Value::Bool(left == right),
            Operator::Le => Value::Bool(left <= right),
            Operator::Lt => Value::Bool(left < right),
        })
    }
}

/// A level whose expressions can be written and read.
pub(crate) trait Syntax:
    Source<Reference: Term, Name: level::Binder> + Level<Body = Arc<Expr<Self>>>
{
    const EXPRESSION: Sort;
    /// What comes before a reference.
    const SIGIL: &'static str;

    fn reference_text(reference: Self::Reference) -> String;
}

impl Syntax for Named {
    const EXPRESSION: Sort = Sort { name: "exp", prefix: "e" };
    const SIGIL: &'static str = "";

    fn reference_text(reference: crate::base::Var) -> String {
        reference.to_string()
    }
}

impl Syntax for Nameless {
    const EXPRESSION: Sort = Sort { name: "dexp", prefix: "d" };
    const SIGIL: &'static str = "#";

    fn reference_text(reference: usize) -> String {
        format!("#{reference}")
    }
}

/// A level with expressions, values, and a text form for both.
pub(crate) trait Textual: Syntax + Written {}
impl<L: Syntax + Written> Textual for L {}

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
