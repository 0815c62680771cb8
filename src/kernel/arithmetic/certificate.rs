//! The checker of certificates: proofs that no integers satisfy some hypotheses.
//!
//! A certificate is a list of lines. Each gives only a [`Step`], and the checker works out the formula
//! that follows by it. Here is one for the hypotheses `2x - 1 >= 0` and `x <= 0 or 3 - 4x >= 0`:
//!
//! | Line | Step | Formula | Rests on |
//! |---|---|---|---|
//! | 0 | hypothesis 0 | `2x - 1 >= 0` | |
//! | 1 | cut 0 | `x - 1 >= 0` | |
//! | 2 | hypothesis 1 | `-x >= 0 or 3 - 4x >= 0` | |
//! | 3 | suppose the first case of 2 | `-x >= 0` | 3 |
//! | 4 | combine 1 and 3 | `-1 >= 0` | 3 |
//! | 5 | discharge 3, as 4 is absurd | `3 - 4x >= 0` | |
//! | 6 | combine 4 times 1, and 5 | `-1 >= 0` | |
//!
//! What makes this sound is one invariant: wherever the hypotheses hold, and the suppositions that a
//! line rests on, that line holds. So if the last line is absurd and rests on nothing, the hypotheses
//! hold nowhere. Combinations alone would do for rational numbers. Cuts and cases make the method
//! complete for linear formulas over the integers, and products reach some of the others.

use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::{Formula, Polynomial};
use crate::base::Num;

/// The position of an earlier line.
pub(crate) type Line = usize;

#[derive(Clone, Debug)]
pub(crate) struct Certificate(pub(crate) Vec<Step>);

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Hypothesis(usize),
    /// One part of a conjunction.
    Part(Line, usize),
    /// A sum of multiples. Only an equation may have a negative factor, and only equations give one.
    Combine([(Num, Line); 2]),
    /// Divides by the common factor of the coefficients. An inequality is rounded, so that
    /// `2x - 1 >= 0` gives `x - 1 >= 0`. An equation that would need it, like `2x - 1 = 0`, is absurd.
    Cut(Line),
    /// From `p = 0`, that `p >= 0`.
    Weaken(Line),
    /// From `p >= 0` and `q >= 0`, that `p·q >= 0`.
    Multiply(Line, Line),
    /// From `p = 0`, that `p·q = 0` for this `q`.
    Scale(Line, Rc<Polynomial>),
    /// That `p·(p - 1) >= 0`, since no integer lies between 0 and 1.
    Square(Rc<Polynomial>),
    /// That `p >= 0` or `p < 0`.
    Sign(Rc<Polynomial>),
    /// From `p >= 0`, that `p = 0` or `p >= 1`.
    ZeroOrMore(Line),
    /// One case of a disjunction, for the sake of argument.
    Suppose(Line, usize),
    /// From an absurd line, the cases that a supposition left out. They do not rest on it.
    Discharge {
        supposition: Line,
        absurd: Line,
    },
}

/// A line that has been checked.
pub(super) struct Fact {
    pub(super) formula: Formula,
    /// The suppositions that it rests on.
    pub(super) rests_on: SmallVec<[Line; 2]>,
}

impl Certificate {
    /// Whether this shows that no integers make all the hypotheses true.
    pub(crate) fn refutes(&self, hypotheses: &[Formula]) -> bool {
        let mut facts = Vec::with_capacity(self.0.len());
        for step in &self.0 {
            match self.follow(step, &facts, hypotheses) {
                Some(fact) => facts.push(fact),
                None => return false,
            }
        }
        facts.last().is_some_and(|last| last.formula.is_absurd() && last.rests_on.is_empty())
    }

    /// What follows by a step from the `facts` before it, unless the step is wrong.
    pub(super) fn follow(
        &self,
        step: &Step,
        facts: &[Fact],
        hypotheses: &[Formula],
    ) -> Option<Fact> {
        use Formula::{All, Any, AtLeastZero, Zero};
        let mut rests_on: SmallVec<[Line; 2]> = smallvec![];
        // A formula can be read only through this, which takes over what it rests on.
        let mut cite = |line: &Line| {
            let fact = facts.get(*line)?;
            for supposition in &fact.rests_on {
                if !rests_on.contains(supposition) {
                    rests_on.push(*supposition);
                }
            }
            Some(&fact.formula)
        };
        let at_least_zero = |p: Polynomial| AtLeastZero(p.into());
        let minus_one = |p: &Polynomial| p.plus(&Num::from(-1));
        let formula = match step {
            Step::Hypothesis(index) => hypotheses.get(*index)?.clone(),
            Step::Part(line, index) => match cite(line)? {
                All(parts) => parts.get(*index)?.clone(),
                _ => return None,
            },
            Step::Combine([(a, first), (b, second)]) => combine(a, cite(first)?, b, cite(second)?)?,
            Step::Cut(line) => match cite(line)? {
                AtLeastZero(p) => at_least_zero((**p).clone().tightened()),
                Zero(p) if p.may_be_zero() => Zero((**p).clone().tightened().into()),
                Zero(_) => Formula::truth(false),
                _ => return None,
            },
            Step::Weaken(line) => match cite(line)? {
                Zero(p) => AtLeastZero(p.clone()),
                _ => return None,
            },
            Step::Multiply(first, second) => match (cite(first)?, cite(second)?) {
                (AtLeastZero(p), AtLeastZero(q)) => at_least_zero(&**p * q),
                _ => return None,
            },
            Step::Scale(line, q) => match cite(line)? {
                Zero(p) => Zero((&**p * q).into()),
                _ => return None,
            },
            Step::Square(p) => at_least_zero(&**p * &minus_one(p)),
            Step::Sign(p) => Any([AtLeastZero(p.clone()), at_least_zero(p.complement())].into()),
            Step::ZeroOrMore(line) => match cite(line)? {
                AtLeastZero(p) => Any([Zero(p.clone()), at_least_zero(minus_one(p))].into()),
                _ => return None,
            },
            Step::Suppose(line, index) => {
                let Any(cases) = &facts.get(*line)?.formula else { return None };
                rests_on.push(facts.len());
                cases.get(*index)?.clone()
            }
            Step::Discharge { supposition, absurd } => {
                let Step::Suppose(line, index) = self.0[..facts.len()].get(*supposition)? else {
                    return None;
                };
                let Any(cases) = cite(line)? else { return None };
                let absurd = facts.get(*absurd).filter(|fact| fact.formula.is_absurd())?;
                let others = absurd.rests_on.iter().filter(|other| *other != supposition);
                rests_on.extend(others.copied());
                match [&cases[..*index], &cases[index + 1..]].concat().as_slice() {
                    [only] => only.clone(),
                    rest => Any(rest.into()),
                }
            }
        };
        Some(Fact { formula, rests_on })
    }
}

fn combine(a: &Num, first: &Formula, b: &Num, second: &Formula) -> Option<Formula> {
    fn term<'a>(factor: &Num, formula: &'a Formula) -> Option<&'a Polynomial> {
        match formula {
            Formula::Zero(p) => Some(p),
            Formula::AtLeastZero(p) if !factor.is_negative() => Some(p),
            _ => None,
        }
    }
    let sum = term(a, first)?.times(a).plus_multiple(b, term(b, second)?).into();
    Some(match (first, second) {
        (Formula::Zero(_), Formula::Zero(_)) => Formula::Zero(sum),
        _ => Formula::AtLeastZero(sum),
    })
}
