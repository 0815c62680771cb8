//! The operators on polynomials. A result that is no polynomial is a new unknown, with a definition.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Effort, Formula, Polynomial, Undecided};
use crate::base::{Num, Numbers, Op};

/// A polynomial, and the formula under which it is the value that was asked for. Whatever the other
/// unknowns are, some value of the new ones satisfies the formula, so assuming it excludes nothing.
pub(crate) type Defined = (Polynomial, Formula);

/// The unknowns of some questions, numbered from 0.
#[derive(Clone, Default)]
pub(crate) struct Unknowns {
    pub(crate) count: usize,
    /// The same operation gives the same unknown each time, so equal terms need no reasoning.
    by_operation: FxHashMap<Rc<Operation>, usize>,
    pub(crate) definitions: Vec<Definition>,
    /// The pairs that were multiplied, which a product no longer shows. It is a hint for the search.
    pub(crate) products: Vec<Rc<[Polynomial; 2]>>,
}

#[derive(Clone)]
pub(crate) struct Definition {
    pub(crate) unknown: usize,
    pub(crate) operation: Rc<Operation>,
    pub(crate) formula: Formula,
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) enum Operation {
    Quotient(Polynomial, Polynomial),
    AtLeastZero(Polynomial),
    Name(Polynomial),
}

impl Unknowns {
    /// An unknown of which nothing is said.
    pub(crate) fn fresh(&mut self) -> Polynomial {
        self.count += 1;
        Polynomial::numbered(self.count - 1)
    }

    /// `left op right`. With a zero divisor, the quotient is 0 and the remainder is the dividend.
    pub(crate) fn apply(
        &mut self,
        numbers: Numbers,
        op: Op,
        left: &Polynomial,
        right: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Defined, Undecided> {
        effort.spend(left.size() + right.size())?;
        let plain = |result| Ok((result, Formula::truth(true)));
        if let (Some(a), Some(b)) = (left.as_constant(), right.as_constant()) {
            effort.spend_on(1, a.bits() + b.bits())?;
            if let Some(result) = numbers.apply(op, a, b) {
                return plain(Polynomial::constant(result));
            }
        }
        match op {
            Op::Add => plain(left + right),
            Op::Sub if numbers == Numbers::Int => plain(left - right),
            Op::Sub => self.define(Operation::AtLeastZero(left - right), effort),
            Op::Mul => plain(self.product(left, right, effort)?),
            Op::Div => self.define(Operation::Quotient(left.clone(), right.clone()), effort),
            Op::Mod => {
                let (quotient, definition) = self.apply(numbers, Op::Div, left, right, effort)?;
                Ok((left - &quotient.product(right, effort)?, definition))
            }
        }
    }

    /// One unknown in place of a polynomial that is too large to multiply out.
    pub(crate) fn name(
        &mut self,
        p: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Defined, Undecided> {
        self.define(Operation::Name(p.clone()), effort)
    }

    fn product(
        &mut self,
        left: &Polynomial,
        right: &Polynomial,
        effort: &mut Effort,
    ) -> Result<Polynomial, Undecided> {
        if left.degree() > 0 && right.degree() > 0 {
            self.products.push(Rc::new([left.clone(), right.clone()]));
        }
        left.product(right, effort)
    }

    fn define(&mut self, operation: Operation, effort: &mut Effort) -> Result<Defined, Undecided> {
        if let Some(known) = self.by_operation.get(&operation).map(|at| &self.definitions[*at]) {
            return Ok((Polynomial::numbered(known.unknown), known.formula.clone()));
        }
        let (unknown, result) = (self.count, self.fresh());
        let formula = match &operation {
            Operation::Name(p) => Formula::zero(&result - p),
            Operation::AtLeastZero(p) => is_greater_of_zero_and(&result, p),
            Operation::Quotient(dividend, divisor) => {
                let remainder = dividend - &self.product(&result, divisor, effort)?;
                is_division(&result, &remainder, dividend, divisor)
            }
        };
        let operation = Rc::new(operation);
        self.by_operation.insert(operation.clone(), self.definitions.len());
        self.definitions.push(Definition { unknown, operation, formula: formula.clone() });
        Ok((result, formula))
    }
}

fn is_greater_of_zero_and(result: &Polynomial, other: &Polynomial) -> Formula {
    if let Some(n) = other.as_constant() {
        return Formula::zero(result.plus(&-&n.clone().max(Num::ZERO)));
    }
    let excess = result - other;
    Formula::all([
        Formula::at_least_zero(result.clone()),
        Formula::at_least_zero(excess.clone()),
        Formula::any([Formula::zero(excess), Formula::zero(result.clone())]),
    ])
}

/// A remainder has the sign of the dividend, and is smaller than the divisor.
fn is_division(
    quotient: &Polynomial,
    remainder: &Polynomial,
    dividend: &Polynomial,
    divisor: &Polynomial,
) -> Formula {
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
            Formula::all([divisor.clone(), quotient.clone()].map(Formula::zero)),
        ]),
    ])
}
