//! Formulas about polynomials.

use std::rc::Rc;

use super::Polynomial;
use crate::base::Num;

/// A formula with no negation and no quantifier.
#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Zero(Rc<Polynomial>),
    AtLeastZero(Rc<Polynomial>),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
}

impl Formula {
    pub(crate) fn truth(truth: bool) -> Formula {
        if truth { Formula::All(Rc::default()) } else { Formula::Any(Rc::default()) }
    }

    pub(crate) fn zero(p: Polynomial) -> Formula {
        match p.as_constant() {
            Some(n) => Formula::truth(n.is_zero()),
            None => Formula::Zero(p.into()),
        }
    }

    pub(crate) fn nonzero(p: &Polynomial) -> Formula {
        Formula::any([(-p).complement(), p.complement()].map(Formula::at_least_zero))
    }

    pub(crate) fn at_least_zero(p: Polynomial) -> Formula {
        match p.as_constant() {
            Some(n) => Formula::truth(!n.is_negative()),
            None => Formula::AtLeastZero(p.into()),
        }
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(true, parts, Formula::All)
    }

    pub(crate) fn any(cases: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::joined(false, cases, Formula::Any)
    }

    /// Joins the parts with a connective that the truth value `neutral` does not affect.
    fn joined(
        neutral: bool,
        parts: impl IntoIterator<Item = Formula>,
        join: fn(Rc<[Formula]>) -> Formula,
    ) -> Formula {
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is(neutral)).collect();
        match (&parts[..], parts.iter().find(|part| part.is(!neutral))) {
            ([only], _) | (_, Some(only)) => only.clone(),
            _ => join(parts.into()),
        }
    }

    /// Whether it is this truth value itself.
    pub(crate) fn is(&self, truth: bool) -> bool {
        matches!((self, truth), (Formula::All(parts), true) | (Formula::Any(parts), false) if parts.is_empty())
    }

    /// Whether it is false by its form alone, as `-1 >= 0` is, or a disjunction of no cases.
    pub(crate) fn is_absurd(&self) -> bool {
        match self {
            Formula::Zero(p) => p.as_constant().is_some_and(|n| !n.is_zero()),
            Formula::AtLeastZero(p) => p.as_constant().is_some_and(Num::is_negative),
            Formula::All(_) | Formula::Any(_) => self.is(false),
        }
    }
}
