//! Comparisons and truth values, from whichever of them a language has.
//!
//! An operand may be written twice or out of order, so it must be one whose evaluation only gives
//! a value or gets stuck.

use super::phrases::{Detours, Writer};
use crate::base::{Num, Numbers};
use crate::profile::form::Form;
use crate::profile::precedence::Phrase;

/// A condition and its opposite. A language may have a way to write only one, or neither.
#[derive(Clone, Default)]
pub(super) struct Condition {
    pub(super) holds: Option<Phrase>,
    pub(super) fails: Option<Phrase>,
}

/// A side of a comparison.
pub(super) struct Operand<'a> {
    pub(super) phrase: Phrase,
    pub(super) literal: Option<&'a Num>,
    pub(super) is_compound: bool,
}

impl Condition {
    pub(super) fn opposite(self) -> Condition {
        Condition { holds: self.fails, fails: self.holds }
    }

    pub(super) fn is_unwritten(&self) -> bool {
        self.holds.is_none() && self.fails.is_none()
    }
}

impl Operand<'_> {
    /// People put the heavier side first: `x >= 1`, and `x + y > z`.
    fn weight(&self) -> u8 {
        u8::from(self.literal.is_none()) + u8::from(self.is_compound)
    }
}

impl Writer<'_> {
    /// Fills a template, if there is one and all its parts are written.
    pub(super) fn joining(&self, form: Form, parts: &[&Option<Phrase>]) -> Option<Phrase> {
        let parts: Option<Vec<_>> = parts.iter().map(|part| part.as_ref()).collect();
        self.has(form).then(|| self.phrase(form, &parts?).ok())?
    }

    /// The condition, with `not` for a side that it lacks.
    pub(super) fn completed(&self, holds: Option<Phrase>, fails: Option<Phrase>) -> Condition {
        let holds = holds.or_else(|| self.joining(Form::Not, &[&fails]));
        let fails = fails.or_else(|| self.joining(Form::Not, &[&holds]));
        Condition { holds, fails }
    }

    fn relation(&self, form: Form, a: &Operand<'_>, b: &Operand<'_>) -> Option<Phrase> {
        self.has(form).then(|| self.phrase(form, &[&a.phrase, &b.phrase]).ok())?
    }

    /// `a form b`, or `b mirror a`. Each has its turn, so that both operators are tested.
    fn either_way(&self, [form, mirror]: [Form; 2], a: &Operand, b: &Operand) -> Option<Phrase> {
        match self.has(mirror) && (a.weight() < b.weight() || !self.has(form)) {
            true => self.relation(mirror, b, a),
            false => self.relation(form, a, b),
        }
    }

    /// `a - b`
    fn difference(&self, a: &Operand<'_>, b: &Operand<'_>) -> Option<Phrase> {
        if b.literal.is_some_and(Num::is_zero) {
            return Some(a.phrase.clone());
        }
        self.detours.update(|it| Detours { takes_differences: true, ..it });
        self.minus(&a.phrase, &b.phrase, b.literal).ok()
    }

    /// That a number is 0. A natural that is not 0 is positive.
    fn is_zero(&self, number: &Option<Phrase>) -> Condition {
        let is_natural = self.profile.numbers == Numbers::Nat;
        let other =
            if is_natural && !self.has(Form::Nonzero) { Form::Positive } else { Form::Nonzero };
        self.completed(self.joining(Form::Zero, &[number]), self.joining(other, &[number]))
    }

    fn tests_for_zero(&self) -> bool {
        let is_natural = self.profile.numbers == Numbers::Nat;
        self.has(Form::Zero) || self.has(Form::Nonzero) || (is_natural && self.has(Form::Positive))
    }

    /// `a <= b`
    pub(super) fn at_most(&self, a: &Operand<'_>, b: &Operand<'_>) -> Condition {
        let holds = self.either_way([Form::Le, Form::Ge], a, b);
        let Condition { holds, fails } = match self.either_way([Form::Lt, Form::Gt], b, a) {
            None if holds.is_none() => return self.at_most_by_difference(a, b),
            fails => self.completed(holds, fails),
        };
        let holds = holds.or_else(|| {
            let less = self.either_way([Form::Lt, Form::Gt], a, b);
            self.joining(Form::Or, &[&less, &self.relation(Form::Eq, a, b)])
        });
        let fails = fails.or_else(|| {
            let at_least = self.either_way([Form::Le, Form::Ge], b, a);
            self.joining(Form::And, &[&at_least, &self.relation(Form::Ne, a, b)])
        });
        Condition { holds, fails }
    }

    fn at_most_by_difference(&self, a: &Operand<'_>, b: &Operand<'_>) -> Condition {
        if self.has(Form::Positive) {
            self.completed(None, self.joining(Form::Positive, &[&self.difference(a, b)]))
        } else if self.profile.numbers == Numbers::Nat && self.tests_for_zero() {
            self.is_zero(&self.difference(a, b))
        } else {
            Condition::default()
        }
    }

    /// `a = b`
    pub(super) fn equal(&self, a: &Operand<'_>, b: &Operand<'_>) -> Condition {
        if self.has(Form::Eq) || self.has(Form::Ne) {
            return self.completed(self.relation(Form::Eq, a, b), self.relation(Form::Ne, a, b));
        }
        let is_ordered = [Form::Le, Form::Lt, Form::Ge, Form::Gt].iter().any(|it| self.has(*it));
        if is_ordered || !self.tests_for_zero() {
            return self.both(&self.at_most(a, b), &self.at_most(b, a));
        }
        let (a, b) = if a.weight() < b.weight() { (b, a) } else { (a, b) };
        let mut distance = self.difference(a, b);
        if self.profile.numbers == Numbers::Nat && !b.literal.is_some_and(Num::is_zero) {
            // A difference of naturals stops at 0, so one of the two always is.
            distance = self.joining(Form::Add, &[&distance, &self.difference(b, a)]);
        }
        self.is_zero(&distance)
    }

    /// `a and b`
    pub(super) fn both(&self, a: &Condition, b: &Condition) -> Condition {
        let holds = self.joining(Form::And, &[&a.holds, &b.holds]);
        let fails = self.joining(Form::Not, &[&holds]);
        self.completed(holds, fails.or_else(|| self.joining(Form::Or, &[&a.fails, &b.fails])))
    }

    /// A test of a variable that is 0 or 1, with the values that make it false and true.
    pub(super) fn flag(&self, name: &str) -> Option<(Phrase, [i64; 2])> {
        let nought = Num::ZERO;
        let flag = Operand { phrase: self.variable(name).ok()?, literal: None, is_compound: false };
        let zero =
            Operand { phrase: self.small(0).ok()?, literal: Some(&nought), is_compound: false };
        let is_zero = Some(self.at_most(&flag, &zero)).filter(|it| !it.is_unwritten());
        let Condition { holds, fails } = is_zero.unwrap_or_else(|| self.equal(&flag, &zero));
        fails.map(|test| (test, [0, 1])).or(holds.map(|test| (test, [1, 0])))
    }

    /// `true` or `false`
    pub(super) fn truth(&self, truth: bool) -> Option<Phrase> {
        let syntax = &self.profile.syntax;
        let is_bare = |form| syntax.get(form).is_some_and(|template| template.is_identity());
        let form = if truth { Form::True } else { Form::False };
        if self.has(form) {
            return self.phrase(form, &[]).ok();
        } else if syntax.has_integer_conditions {
            return self.small(i64::from(truth != is_bare(Form::Zero))).ok();
        }
        // Each of these forms with operands that make it false, and that make it true.
        let ways: [(Form, [&[i64]; 2]); 9] = [
            (Form::Eq, [&[0, 1], &[0, 0]]),
            (Form::Le, [&[1, 0], &[0, 1]]),
            (Form::Lt, [&[1, 0], &[0, 1]]),
            (Form::Ne, [&[0, 0], &[0, 1]]),
            (Form::Ge, [&[0, 1], &[1, 0]]),
            (Form::Gt, [&[0, 1], &[1, 0]]),
            (Form::Zero, [&[1], &[0]]),
            (Form::Nonzero, [&[0], &[1]]),
            (Form::Positive, [&[0], &[1]]),
        ];
        let Some((form, operands)) = ways.into_iter().find(|(form, _)| self.has(*form)) else {
            let other = self.joining(if truth { Form::False } else { Form::True }, &[]);
            return self.joining(Form::Not, &[&other]);
        };
        let operands =
            Vec::from_iter(operands[usize::from(truth)].iter().map(|n| self.small(*n).ok()));
        self.joining(form, &Vec::from_iter(&operands))
    }
}
