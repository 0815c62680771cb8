//! The values of polynomials and formulas in a model, and what they mention.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::Num;
use crate::kernel::arithmetic::{
    Effort, Formula, Model, Operation, Polynomial, Undecided, Unknowns,
};

impl Polynomial {
    pub(crate) fn value(&self, model: &Model, effort: &mut Effort) -> Result<Num, Undecided> {
        let mut sum = self.constant.clone();
        for (monomial, c) in self.terms() {
            let mut term = c.clone();
            for x in monomial {
                effort.spend_on(1, term.bits())?;
                term = model.get(x).map_or(Num::ZERO, |factor| &term * factor);
            }
            sum = &sum + &term;
        }
        Ok(sum)
    }
}

impl Unknowns {
    /// Gives each defined unknown the value that follows from the others.
    pub(crate) fn complete(&self, model: &mut Model, effort: &mut Effort) -> Result<(), Undecided> {
        for definition in &self.definitions {
            let value = match &*definition.operation {
                Operation::Name(p) => p.value(model, effort)?,
                Operation::AtLeastZero(p) => p.value(model, effort)?.max(Num::ZERO),
                Operation::Quotient(dividend, divisor) => match divisor.value(model, effort)? {
                    divisor if divisor.is_zero() => divisor,
                    divisor => dividend.value(model, effort)?.quotient(&divisor),
                },
            };
            model.insert(definition.unknown, value);
        }
        Ok(())
    }

    /// The unknown that each definition defines, by the address of its formula.
    pub(crate) fn defined_by_address(&self) -> FxHashMap<usize, usize> {
        self.definitions.iter().map(|it| (it.formula.address(), it.unknown)).collect()
    }
}

impl Formula {
    /// What tells this formula and its clones from all others.
    pub(crate) fn address(&self) -> usize {
        match self {
            Formula::Zero(p) | Formula::AtLeastZero(p) => Rc::as_ptr(p).addr(),
            Formula::All(parts) | Formula::Any(parts) => Rc::as_ptr(parts).addr(),
        }
    }

    pub(crate) fn for_each_unknown(&self, visit: &mut impl FnMut(usize)) {
        match self {
            Formula::Zero(p) | Formula::AtLeastZero(p) => {
                p.terms().iter().flat_map(|(monomial, _)| monomial).for_each(|x| visit(*x));
            }
            Formula::All(parts) | Formula::Any(parts) => {
                parts.iter().for_each(|part| part.for_each_unknown(visit));
            }
        }
    }

    pub(crate) fn is_linear(&self) -> bool {
        match self {
            Formula::Zero(p) | Formula::AtLeastZero(p) => p.degree() <= 1,
            Formula::All(parts) | Formula::Any(parts) => parts.iter().all(Formula::is_linear),
        }
    }

    pub(crate) fn holds(&self, model: &Model, effort: &mut Effort) -> Result<bool, Undecided> {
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
}
