//! The abstract syntax of Peal.

use std::sync::Arc;

use super::data::{Arithmetic, DataType, Datum, Relation};
use super::types::Type;
use crate::base::Var;

/// An operator on truth values. The first three stop early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// `&&`
    And,
    /// `||`
    Or,
    /// `=>`
    Implies,
    /// `<=>`
    Iff,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// From numbers to a number.
    Arithmetic(Arithmetic),
    /// From numbers to a truth value.
    Relation(Relation),
    /// From truth values to a truth value.
    Connective(Connective),
}

/// What a phrase is, apart from the phrases in it. Each says what its parts are, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// A literal.
    Constant(Datum),
    /// A name.
    Identifier(Var),
    /// `-e`
    Minus,
    /// `~b`
    Not,
    /// `e1 op e2`
    Binary(Operator),
    /// `skip`
    Skip,
    /// `a := e`
    Assign,
    /// `c1; c2`
    Seq,
    /// `if b then c1 else c2`
    If,
    /// `while b do c`
    While,
    /// `loop c`
    Loop,
    /// `escape k in c`
    Escape(Var),
    /// `newvar x int in c`
    Newvar(Var, DataType),
    /// `let x be p1 in p2`
    Let(Var),
    /// `letrec x : type be p1 in p2`
    Letrec(Var, Type),
    /// `\x : type. p`
    Lambda(Var, Type),
    /// `p1 p2`
    Apply,
    /// `(p1, p2)`
    Pair,
    /// `fst p`
    First,
    /// `snd p`
    Second,
}

/// A phrase, which need not have a type. `{}` prints it on one line and `{:#}` lays it out.
#[derive(Clone)]
pub struct Phrase {
    pub(super) form: Form,
    /// As many as the form has.
    pub(super) parts: Vec<Arc<Phrase>>,
}

impl Connective {
    pub(crate) const ALL: [Connective; 4] = [Self::And, Self::Or, Self::Implies, Self::Iff];
}

impl Operator {
    pub(crate) fn all() -> impl Iterator<Item = Operator> {
        let arithmetic = Arithmetic::ALL.map(Operator::Arithmetic).into_iter();
        let numeric = arithmetic.chain(Relation::ALL.map(Operator::Relation));
        numeric.chain(Connective::ALL.map(Operator::Connective))
    }

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Operator::Arithmetic(operator) => operator.symbol(),
            Operator::Relation(relation) => relation.symbol(),
            Operator::Connective(connective) => ["&&", "||", "=>", "<=>"][connective as usize],
        }
    }
}

impl Form {
    /// The name that a phrase binds in its part at this position.
    pub(crate) fn bound_in(&self, position: usize) -> Option<Var> {
        match self {
            Form::Escape(name) | Form::Newvar(name, _) | Form::Lambda(name, _) => Some(*name),
            Form::Letrec(name, _) => Some(*name),
            Form::Let(name) if position == 1 => Some(*name),
            _ => None,
        }
    }

    /// How many parts a phrase of this form has.
    pub fn arity(&self) -> usize {
        use Form::*;
        match self {
            Constant(_) | Identifier(_) | Skip => 0,
            Minus | Not | Loop | Escape(_) | Newvar(..) | Lambda(..) | First | Second => 1,
            Binary(_) | Assign | Seq | While | Let(_) | Letrec(..) | Apply | Pair => 2,
            If => 3,
        }
    }

    /// The phrase of this form with these parts.
    ///
    /// # Panics
    /// If they are not as many as [`Form::arity`] says.
    pub fn of(self, parts: impl IntoIterator<Item = Arc<Phrase>>) -> Arc<Phrase> {
        let parts: Vec<_> = parts.into_iter().collect();
        assert_eq!(parts.len(), self.arity(), "the number of parts of {self:?}");
        Arc::new(Phrase { form: self, parts })
    }
}

impl Phrase {
    /// What it is.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The phrases directly inside it, in the order of the text.
    pub fn parts(&self) -> &[Arc<Phrase>] {
        &self.parts
    }

    /// The commands one after another, nested to the right; `skip` if there are none.
    pub(crate) fn sequence(commands: Vec<Arc<Phrase>>) -> Arc<Phrase> {
        let sequence = commands.into_iter().rev().reduce(|rest, first| Form::Seq.of([first, rest]));
        sequence.unwrap_or_else(|| Form::Skip.of([]))
    }

    /// This phrase and every one inside it, in the order of the text.
    pub(crate) fn descendants(self: &Arc<Phrase>) -> impl Iterator<Item = &Arc<Phrase>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|phrase| pending.extend(phrase.parts.iter().rev()))
        })
    }

    /// The number of phrases in it, itself included.
    pub fn size(self: &Arc<Phrase>) -> usize {
        self.descendants().count()
    }

    /// The binders that the root reaches through the bodies of `newvar`, `let` and `letrec` alone.
    pub(crate) fn spine(&self) -> impl Iterator<Item = &Form> {
        let bodies =
            std::iter::successors(Some(self), |phrase| phrase.parts.last().map(|body| &**body));
        bodies
            .map(Phrase::form)
            .take_while(|form| matches!(form, Form::Newvar(..) | Form::Let(_) | Form::Letrec(..)))
    }

    /// The variables of the spine, outermost first. Their last values are a program's result.
    pub fn result_variables(&self) -> Vec<Var> {
        self.spine()
            .filter_map(|form| if let Form::Newvar(var, _) = form { Some(*var) } else { None })
            .collect()
    }
}

/// Walks along last parts, so that a long sequence does not overflow the stack.
impl PartialEq for Phrase {
    fn eq(&self, other: &Phrase) -> bool {
        let (mut left, mut right) = (self, other);
        while !std::ptr::eq(left, right) {
            (left, right) = match (left.parts.split_last(), right.parts.split_last()) {
                (Some((a, before_a)), Some((b, before_b)))
                    if left.form == right.form && before_a == before_b =>
                {
                    (a, b)
                }
                (None, None) => return left.form == right.form,
                _ => return false,
            };
        }
        true
    }
}

impl Eq for Phrase {}

/// Without recursion, for the same reason.
impl Drop for Phrase {
    fn drop(&mut self) {
        while let Some(part) = self.parts.pop() {
            if let Some(mut unshared) = Arc::into_inner(part) {
                self.parts.append(&mut unshared.parts);
            }
        }
    }
}
