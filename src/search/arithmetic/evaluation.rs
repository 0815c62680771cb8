//! The values of polynomials and formulas in a model.

use crate::base::Num;
use crate::kernel::arithmetic::{Effort, Formula, Model, Polynomial, Undecided};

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

impl Formula {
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
