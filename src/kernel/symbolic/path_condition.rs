//! What is known of the numbers on a path, as hypotheses about polynomials.
//!
//! From `X >= 1`, after the test `X <= 10` and the assignment `X := X + 2`, the variable holds the
//! polynomial `x + 2`, and the hypotheses are `x - 1 >= 0` and `10 - x >= 0`. A value is translated only
//! when something asks about it, so variables that no test depends on cost no reasoning.
//!
//! A condition may admit more configurations than can really occur, but never fewer. So forgetting
//! a fact can get good evidence rejected, but cannot get bad evidence accepted.

use std::cell::Cell;
use std::rc::Rc;

use super::{Comparison, Knowledge, Meanings, Origin, Path, Source, Value};
use crate::base::{Numbers, Op};
use crate::kernel::arithmetic::{
    Effort, Formula, MAX_BITS, Polynomial, Question, Undecided, Unknowns,
};

/// A product that would be larger than this is not multiplied out.
const MAX_DEGREE: usize = 8;
const MAX_TERMS: usize = 200;

/// The most work that one operator may take.
const OPERATOR_EFFORT: u64 = 200_000;

#[derive(Clone)]
pub(crate) struct PathCondition {
    numbers: Numbers,
    /// The most work that one question may take.
    pub(crate) effort: u64,
    spent: u64,
    /// Whether that has been too little for some question, on this path or one that it has forked from or to.
    pub(super) has_given_up: Rc<Cell<bool>>,
    pub(crate) hypotheses: Vec<Formula>,
    /// How many hypotheses at the start have been asked about, and not found to be contradictory.
    background: usize,
    pub(crate) unknowns: Unknowns,
    polynomials: Meanings<Rc<Polynomial>>,
    /// The comparisons with 0 that have been made, each with its result.
    results: Vec<(Comparison, Rc<Polynomial>, bool)>,
}

impl PathCondition {
    pub(crate) fn new(numbers: Numbers, effort: u64) -> PathCondition {
        let (has_given_up, hypotheses, unknowns, polynomials, results) = Default::default();
        let (spent, background) = (0, 0);
        PathCondition {
            numbers,
            effort,
            spent,
            has_given_up,
            hypotheses,
            background,
            unknowns,
            polynomials,
            results,
        }
    }

    pub(crate) fn assume(&mut self, formula: Formula) {
        if !formula.is(true) {
            self.hypotheses.push(formula);
        }
    }

    /// Whether there is a checked certificate that `formula` is false on this path.
    pub(crate) fn excludes(&mut self, formula: &Formula) -> bool {
        if formula.is_absurd() {
            return true;
        }
        self.hypotheses.push(formula.clone());
        let (hypotheses, unknowns) = (&self.hypotheses, &self.unknowns);
        let mut effort = Effort(self.effort);
        let answer =
            Question { hypotheses, background: self.background, unknowns }.answer(&mut effort);
        self.hypotheses.pop();
        self.spent += self.effort - effort.0;
        match answer {
            Ok(Some(_)) => self.background = self.hypotheses.len(),
            Ok(None) => {}
            Err(_) => self.has_given_up.set(true),
        }
        matches!(answer, Ok(None))
    }

    /// Whether this path is proved to meet one of several lists of conditions, though not always the
    /// same one. Each condition is given as its breach: a formula that is true wherever it fails.
    pub(crate) fn meets_one_of(&mut self, lists: Vec<Vec<Formula>>) -> bool {
        if lists.iter().any(|breaches| breaches.iter().all(|breach| self.excludes(breach))) {
            return true;
        }
        // Any hypothesis may matter now, as the path itself may be impossible.
        self.background = 0;
        self.excludes(&Formula::all(lists.into_iter().map(Formula::any)))
    }

    /// Whether it is proved that no run takes this path.
    pub(crate) fn is_impossible(&mut self) -> bool {
        self.meets_one_of(Vec::new())
    }

    /// Assumes that `value` is `p`. If it has no polynomial yet, then it gets that one, which is what
    /// makes equal values the same polynomial.
    pub(crate) fn equate(&mut self, path: &Path, value: Value, p: Polynomial) {
        if self.polynomials.get(value).is_none() && matches!(path.origin(value), Origin::Start(_)) {
            self.assume_in_domain(&p);
            self.polynomials.set(value, Rc::new(p));
        } else {
            let difference = &*self.polynomial(path, value) - &p;
            self.assume(Formula::zero(difference));
        }
    }

    pub(crate) fn polynomial(&mut self, path: &Path, wanted: Value) -> Rc<Polynomial> {
        let mut polynomials = std::mem::take(&mut self.polynomials);
        let p = polynomials.of(path, wanted, |source| {
            Rc::new(match source {
                Source::AnyNumber => self.any_number(),
                Source::Constant(n) => Polynomial::constant(n.clone()),
                Source::Apply(op, left, right) => self.apply(self.numbers, op, left, right),
            })
        });
        self.polynomials = polynomials;
        p
    }

    /// `left op right`, or an unknown of which nothing is said, if that is too much work.
    pub(crate) fn apply(
        &mut self,
        numbers: Numbers,
        op: Op,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Polynomial {
        let (mut effort, known) = (Effort(OPERATOR_EFFORT), self.unknowns.definitions.len());
        let is_too_large = op == Op::Mul
            && (left.degree() + right.degree() > MAX_DEGREE
                || left.terms().len() * right.terms().len() > MAX_TERMS
                || left.bits() + right.bits() > MAX_BITS);
        let mut attempt = || -> Result<_, Undecided> {
            if !is_too_large {
                return self.unknowns.apply(numbers, op, left, right, &mut effort);
            }
            let (left, _) = self.unknowns.name(left, &mut effort)?;
            let (right, _) = self.unknowns.name(right, &mut effort)?;
            self.unknowns.apply(numbers, op, &left, &right, &mut effort)
        };
        let result = attempt().map_or_else(|_| self.unknowns.fresh(), |(result, _)| result);
        self.spent += OPERATOR_EFFORT - effort.0;
        self.hypotheses
            .extend(self.unknowns.definitions[known..].iter().map(|it| it.formula.clone()));
        result
    }

    fn any_number(&mut self) -> Polynomial {
        let unknown = self.unknowns.fresh();
        self.assume_in_domain(&unknown);
        unknown
    }

    /// A run over the naturals that starts with no negative number, and meets no negative
    /// constant, never has one. [`Path`] sees to the constants, and each rule to the start.
    fn assume_in_domain(&mut self, p: &Polynomial) {
        if self.numbers == Numbers::Nat {
            self.assume(Formula::at_least_zero(p.clone()));
        }
    }
}

impl Knowledge for PathCondition {
    fn fork(
        mut self,
        path: &Path,
        test: Comparison,
        [left, right]: [Value; 2],
    ) -> [Option<Self>; 2] {
        let gap = Rc::new(&*self.polynomial(path, right) - &self.polynomial(path, left));
        let only = |known, holds| if holds { [Some(known), None] } else { [None, Some(known)] };
        self.spent += self.results.len() as u64 / 4;
        let earlier = self.results.iter().find(|(other, p, _)| *other == test && *p == gap);
        if let Some(&(.., holds)) = earlier {
            return only(self, holds);
        }
        let [if_true, if_false] = match test {
            Comparison::AtMost => [(*gap).clone(), gap.complement()].map(Formula::at_least_zero),
            Comparison::Equal => [Formula::zero((*gap).clone()), Formula::nonzero(&gap)],
        };
        if gap.as_constant().is_some() {
            return only(self, if_true.is(true));
        }
        let sides = if self.excludes(&if_false) {
            only(self, true)
        } else if self.excludes(&if_true) {
            only(self, false)
        } else {
            let mut failing = PathCondition { spent: 0, ..self.clone() };
            for (known, formula) in [(&mut self, if_true), (&mut failing, if_false)] {
                known.assume(formula);
                known.background = known.hypotheses.len();
            }
            [Some(self), Some(failing)]
        };
        let [mut holding, mut failing] = sides;
        holding.iter_mut().for_each(|known| known.results.push((test, gap.clone(), true)));
        failing.iter_mut().for_each(|known| known.results.push((test, gap.clone(), false)));
        [holding, failing]
    }

    fn take_spent(&mut self) -> u64 {
        std::mem::take(&mut self.spent)
    }

    fn size(&self) -> usize {
        self.hypotheses.len() + self.results.len()
    }
}
