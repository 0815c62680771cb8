//! The five forms of command that IMP shares with the languages built on it.
//!
//! The parser and the printer are written once, for any [`Command`]. A language with more forms
//! says how to read and write those alone.

use std::fmt::{self, Display, Formatter};
use std::sync::Arc;

use serde_json::Value;

use super::tree::{Aexp, Bexp};
use crate::base::{InputError, Names, ReadContext, Reader, Sort, Term, Var};

/// A view of a command in one of the five forms.
pub(crate) enum Shape<'a, C> {
    Skip,
    Assign(Var, &'a Aexp),
    Seq(&'a Arc<C>, &'a Arc<C>),
    If(&'a Bexp, &'a Arc<C>, &'a Arc<C>),
    While(&'a Bexp, &'a Arc<C>),
}

pub(crate) trait Command: Display + Clone + 'static {
    const SORT: Sort;

    /// `None` for a form of the language's own.
    fn shape(&self) -> Option<Shape<'_, Self>>;

    fn with_shape(shape: Shape<'_, Self>) -> Self;

    /// Reads what may stand between two semicolons.
    fn read_statement(input: &mut Reader<'_>) -> Result<Arc<Self>, InputError>;

    /// Writes a form of its own on one line.
    fn write_own(&self, _: &mut Formatter<'_>, _: &Names) -> fmt::Result {
        Ok(())
    }

    /// Writes a form of its own where a line has been indented already.
    fn lay_out_own(&self, _: &mut Formatter<'_>, _indent: usize) -> fmt::Result {
        Ok(())
    }

    // These three are as in `Term`, and `forms!` defines them.
    fn to_json(&self, names: &Names) -> Value;
    fn from_json(value: &Value, context: &mut ReadContext) -> Result<Self, InputError>;
    fn parts<'a>(&'a self, parts: &mut Vec<&'a dyn Term>);
}

/// The commands one after another, nested to the right; `skip` if there are none.
pub(crate) fn sequence<C: Command>(commands: Vec<Arc<C>>) -> Arc<C> {
    let before = |rest: Arc<C>, first: Arc<C>| Arc::new(C::with_shape(Shape::Seq(&first, &rest)));
    commands.into_iter().rev().reduce(before).unwrap_or_else(|| C::with_shape(Shape::Skip).into())
}

/// The two parts of a command, if it is a sequence.
pub(crate) fn halves<C: Command>(command: &C) -> Option<(&Arc<C>, &Arc<C>)> {
    if let Shape::Seq(first, rest) = command.shape()? { Some((first, rest)) } else { None }
}

/// The inverse of [`sequence`].
pub(crate) fn statements<C: Command>(command: &C) -> impl Iterator<Item = &C> {
    std::iter::successors(Some(command), |suffix| Some(&**halves(*suffix)?.1))
        .map(|suffix| halves(suffix).map_or(suffix, |(first, _)| first))
}

/// The same command in another language, unless it has a form of its own.
pub(crate) fn translated<From: Command, To: Command>(command: &From) -> Option<Arc<To>> {
    let statement = |statement: &From| {
        Some(Arc::new(match statement.shape()? {
            Shape::Skip => To::with_shape(Shape::Skip),
            Shape::Assign(var, value) => To::with_shape(Shape::Assign(var, value)),
            Shape::Seq(..) => return translated(statement),
            Shape::If(test, yes, no) => {
                To::with_shape(Shape::If(test, &translated(&**yes)?, &translated(&**no)?))
            }
            Shape::While(test, body) => To::with_shape(Shape::While(test, &translated(&**body)?)),
        }))
    };
    statements(command).map(statement).collect::<Option<_>>().map(sequence)
}
