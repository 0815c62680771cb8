//! Formulas about polynomials, and the operators that are not polynomials as formulas.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::effort::{Effort, Undecided};
use super::omega::Model;
use super::polynomial::Polynomial;
use crate::base::{Num, Numbers, Op};

/// A formula with no negation and no quantifier.
#[derive(Clone)]
pub(crate) enum Formula {
    Zero(Rc<Polynomial>),
    AtLeastZero(Rc<Polynomial>),
    All(Rc<[Formula]>),
    Any(Rc<[Formula]>),
}

impl Formula {
    pub(crate) fn truth(truth: bool) -> Formula {
        if truth { Formula::all([]) } else { Formula::any([]) }
    }

    pub(crate) fn zero(p: Polynomial) -> Formula {
        p.as_constant().map_or_else(|| Formula::Zero(p.into()), |n| Formula::truth(n.is_zero()))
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

    fn is(&self, truth: bool) -> bool {
        matches!((self, truth), (Formula::All(parts), true) | (Formula::Any(parts), false) if parts.is_empty())
    }

    pub(super) fn holds(&self, model: &Model, effort: &mut Effort) -> Result<bool, Undecided> {
        let (parts, decisive) = match self {
            Formula::Zero(p) => return Ok(p.value(model, effort)?.is_zero()),
            Formula::AtLeastZero(p) => return Ok(!p.value(model, effort)?.is_negative()),
            Formula::All(parts) => (parts, false),
            Formula::Any(cases) => (cases, true),
        };
        effort.spend(1)?;
        for part in parts.iter() {
            if part.holds(model, effort)? == decisive {
                return Ok(decisive);
            }
        }
        Ok(!decisive)
    }

    /// What tells this formula and its clones from all others.
    pub(super) fn address(&self) -> usize {
        match self {
            Formula::Zero(p) | Formula::AtLeastZero(p) => Rc::as_ptr(p).addr(),
            Formula::All(parts) | Formula::Any(parts) => Rc::as_ptr(parts).addr(),
        }
    }
}

/// The unknowns of one question. The first ones are the caller's. Each of the others is the
/// result of an operator, and has a definition that some value always satisfies.
pub(crate) struct Unknowns {
    given: usize,
    defined: FxHashMap<(Op, Polynomial, Polynomial), (Polynomial, Formula)>,
}

impl Unknowns {
    pub(crate) fn new(given: usize) -> Unknowns {
        Unknowns { given, defined: FxHashMap::default() }
    }

    /// One of the caller's unknowns, counted from 0.
    pub(crate) fn given(index: usize) -> Polynomial {
        Polynomial::unknown(index)
    }

    /// `left op right`, provided the formula that comes with it holds. With a zero divisor
    /// the result means nothing.
    pub(crate) fn apply(
        &mut self,
        numbers: Numbers,
        op: Op,
        left: Polynomial,
        right: Polynomial,
        effort: &mut Effort,
    ) -> Result<(Polynomial, Formula), Undecided> {
        effort.spend(left.size() + right.size())?;
        let plain = |result| Ok((result, Formula::truth(true)));
        if let (Some(a), Some(b)) = (left.as_constant(), right.as_constant()) {
            effort.spend_on(1, a.bits() + b.bits())?;
            return plain(Polynomial::constant(numbers.apply(op, &a, &b).unwrap_or_default()));
        }
        match op {
            Op::Add => plain(&left + &right),
            Op::Mul => plain(left.times(&right, effort)?),
            Op::Sub if numbers == Numbers::Int => plain(&left - &right),
            Op::Sub | Op::Div => self.define((op, left, right), effort),
            Op::Mod => {
                let (quotient, definition) =
                    self.define((Op::Div, left.clone(), right.clone()), effort)?;
                Ok((&left - &quotient.times(&right, effort)?, definition))
            }
        }
    }

    /// The unknown for a quotient or a difference of naturals: the same one each time.
    fn define(
        &mut self,
        operation: (Op, Polynomial, Polynomial),
        effort: &mut Effort,
    ) -> Result<(Polynomial, Formula), Undecided> {
        if let Some(known) = self.defined.get(&operation) {
            return Ok(known.clone());
        }
        let result = Polynomial::unknown(self.given + self.defined.len());
        let definition = match &operation {
            (Op::Sub, left, right) => is_greater_of_zero_and(&result, &(left - right)),
            (_, left, right) => is_remainder(&(left - &result.times(right, effort)?), left, right),
        };
        self.defined.insert(operation, (result.clone(), definition.clone()));
        Ok((result, definition))
    }
}

fn is_greater_of_zero_and(result: &Polynomial, other: &Polynomial) -> Formula {
    let excess = result - other;
    Formula::all([
        Formula::at_least_zero(result.clone()),
        Formula::at_least_zero(excess.clone()),
        Formula::any([Formula::zero(excess), Formula::zero(result.clone())]),
    ])
}

/// A remainder has the sign of the dividend, and is smaller than the divisor.
fn is_remainder(remainder: &Polynomial, dividend: &Polynomial, divisor: &Polynomial) -> Formula {
    let both = |a, b| Formula::all([a, b].map(Formula::at_least_zero));
    let smaller_than = |magnitude: &Polynomial| {
        let largest = magnitude.plus(&Num::from(-1));
        let within = both(&largest - remainder, &largest + remainder);
        Formula::all([Formula::at_least_zero(largest), within])
    };
    Formula::all([
        Formula::any([
            both(dividend.clone(), remainder.clone()),
            both(dividend.complement(), -remainder),
        ]),
        Formula::any([
            smaller_than(divisor),
            smaller_than(&-divisor),
            Formula::zero(divisor.clone()),
        ]),
    ])
}
