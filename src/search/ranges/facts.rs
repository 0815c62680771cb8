//! What is known about some unknown integers, and what follows from it.

use std::cell::Cell;

use super::elimination::unsatisfiable;
use super::linear_form::{LinearForm, Symbol};
use crate::kernel::arithmetic::{Interval, Linear};

/// How many times one question may be split into cases.
const MAX_SPLITS: usize = 48;

/// After this much work that nobody has accounted for, hard questions get no answer.
const MAX_UNACCOUNTED: u64 = 50_000;

/// A conjunction of facts. Every form in it is asserted to be `>= 0`.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    ranges: Vec<Interval>,
    /// Inequalities of two or more symbols.
    relations: Vec<LinearForm>,
    /// Pairs of inequalities, of which at least one holds.
    choices: Vec<[LinearForm; 2]>,
    /// Products that have been given a symbol: left, right, product.
    pub(super) products: Vec<[LinearForm; 3]>,
    contradictory: bool,
    spent: Cell<u64>,
}

impl Facts {
    /// A new unknown in this range.
    pub(crate) fn fresh(&mut self, range: Interval) -> LinearForm {
        self.contradictory |= range.is_empty();
        self.ranges.push(range);
        Linear::unknown(Symbol(self.ranges.len() - 1))
    }

    /// Assumes `form >= 0`.
    pub(crate) fn assume(&mut self, form: LinearForm) {
        let form = form.tightened();
        match form.terms() {
            [] => self.contradictory |= form.constant.is_negative(),
            [_] => self.narrow_ranges(&form),
            _ if self.relations.contains(&form) => {}
            _ => {
                self.narrow_ranges(&form);
                self.relations.push(form);
            }
        }
    }

    pub(crate) fn assume_within(&mut self, form: &LinearForm, range: &Interval) {
        if let Some(low) = &range.low {
            self.assume(form.plus(&-low));
        }
        if let Some(high) = &range.high {
            self.assume((-form).plus(high));
        }
    }

    /// Assumes `first >= 0` or `second >= 0`.
    pub(crate) fn assume_either(&mut self, first: LinearForm, second: LinearForm) {
        self.choices.push([first, second]);
    }

    /// Whether `form >= 0` can be shown to follow.
    pub(crate) fn proves(&self, form: &LinearForm) -> bool {
        self.refutes(&[form.complement()])
    }

    pub(crate) fn proves_within(&self, form: &LinearForm, range: &Interval) -> bool {
        range.low.as_ref().is_none_or(|low| self.proves(&form.plus(&-low)))
            && range.high.as_ref().is_none_or(|high| self.proves(&(-form).plus(high)))
    }

    /// Whether it can be shown that the forms are never all `>= 0`.
    pub(crate) fn refutes(&self, forms: &[LinearForm]) -> bool {
        let mut open = Vec::new();
        for form in forms {
            let Interval { low, high } = self.enclosure(form);
            if high.is_some_and(|high| high.is_negative()) {
                return true;
            } else if low.is_none_or(|low| low.is_negative()) {
                open.push(form.clone());
            }
        }
        self.contradictory || !self.is_exhausted() && self.refutes_by_elimination(open)
    }

    /// An interval that holds every value of `form`.
    pub(crate) fn range(&self, form: &LinearForm) -> Interval {
        let mut range = self.enclosure(form);
        self.charge(self.relations.len() as u64);
        for relation in &self.relations {
            // form = factor · relation + rest, and the relation is at least 0.
            let (symbol, coefficient) = &relation.terms()[0];
            let Some(factor) = form.coefficient(*symbol).map(|c| c.quotient(coefficient)) else {
                continue;
            };
            let rest = self.enclosure(&form.plus_multiple(&-&factor, relation));
            if factor.is_negative() {
                range.lower_high(rest.high)
            } else {
                range.raise_low(rest.low)
            }
        }
        range
    }

    /// `form` with each symbol that has only one possible value replaced by it.
    pub(crate) fn simplified(&self, form: &LinearForm) -> LinearForm {
        let value = |symbol: Symbol| match self.ranges[symbol.0].as_point() {
            Some(n) => Some(Linear::constant(n.clone())),
            None => Some(Linear::unknown(symbol)),
        };
        match form.unknowns().any(|symbol| self.ranges[symbol.0].as_point().is_some()) {
            true => form.substitute(value).unwrap_or_else(|| form.clone()),
            false => form.clone(),
        }
    }

    /// The work done on these facts since the last call.
    pub(crate) fn take_spent(&self) -> u64 {
        self.spent.take()
    }

    /// A measure of what a clone costs.
    pub(crate) fn size(&self) -> usize {
        self.ranges.len() + self.relations.len() + self.choices.len() + self.products.len()
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent.get() > MAX_UNACCOUNTED
    }

    pub(super) fn charge(&self, work: u64) {
        self.spent.set(self.spent.get() + work);
    }

    /// The range of `form` that the ranges of its symbols give.
    fn enclosure(&self, form: &LinearForm) -> Interval {
        self.charge(1 + form.terms().len() as u64);
        form.terms().iter().fold(Interval::point(form.constant.clone()), |sum, (symbol, c)| {
            sum.plus_multiple(c, &self.ranges[symbol.0])
        })
    }

    /// From `c·x + rest >= 0` follows `c·x >= -(the most that rest can be)`.
    fn narrow_ranges(&mut self, form: &LinearForm) {
        for (symbol, c) in form.terms().iter().take(8) {
            let rest = form.plus_multiple(&-c, &Linear::unknown(*symbol));
            let Some(most) = self.enclosure(&rest).high else { continue };
            let (bound, range) = (most.floor_div(&c.abs()), &mut self.ranges[symbol.0]);
            if c.is_negative() {
                range.lower_high(Some(bound))
            } else {
                range.raise_low(Some(-&bound))
            }
            self.contradictory |= range.is_empty();
        }
    }

    /// Gathers the facts that share symbols with `system`, directly or not, and eliminates.
    fn refutes_by_elimination(&self, mut system: Vec<LinearForm>) -> bool {
        let mut symbols: Vec<Symbol> = system.iter().flat_map(LinearForm::unknowns).collect();
        let mut relations: Vec<&LinearForm> = self.relations.iter().collect();
        let mut unrelated_choices: Vec<&[LinearForm; 2]> = self.choices.iter().collect();
        let (mut choices, mut seen) = (Vec::new(), Vec::new());
        let asked = system.len();
        while let Some(symbol) = symbols.pop() {
            if seen.contains(&symbol) {
                continue;
            }
            seen.push(symbol);
            self.charge((seen.len() + relations.len() + unrelated_choices.len()) as u64);
            let mentions = |form: &LinearForm| form.coefficient(symbol).is_some();
            for relation in relations.extract_if(.., |relation| mentions(relation)) {
                symbols.extend(relation.unknowns());
                system.push(relation.clone());
            }
            for choice in unrelated_choices.extract_if(.., |choice| choice.iter().any(mentions)) {
                symbols.extend(choice.iter().flat_map(LinearForm::unknowns));
                choices.push(choice);
            }
        }
        if asked <= 1 && system.len() == asked && choices.is_empty() {
            // Independent symbols reach both ends of the enclosure, which did not refute it.
            return false;
        }
        for symbol in seen {
            let (unknown, range) = (Linear::unknown(symbol), &self.ranges[symbol.0]);
            system.extend(range.low.as_ref().map(|low| unknown.plus(&-low)));
            system.extend(range.high.as_ref().map(|high| (-&unknown).plus(high)));
        }
        self.refutes_by_cases(&mut system, &choices, &mut { MAX_SPLITS })
    }

    fn refutes_by_cases(
        &self,
        system: &mut Vec<LinearForm>,
        choices: &[&[LinearForm; 2]],
        splits: &mut usize,
    ) -> bool {
        let mut spent = 0;
        let refuted = unsatisfiable(system, &mut spent);
        self.charge(spent);
        let Some((choice, rest)) =
            choices.split_first().filter(|_| !refuted && *splits > 0 && !self.is_exhausted())
        else {
            return refuted;
        };
        *splits -= 1;
        choice.iter().all(|case| {
            system.push(case.clone());
            let refuted = self.refutes_by_cases(system, rest, splits);
            system.pop();
            refuted
        })
    }
}
