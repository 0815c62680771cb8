//! Numbers and arithmetic, which both languages write alike.

use std::cell::Cell;

use crate::base::{Extent, Num, Numbers, Op, clipped};
use crate::profile::description::Description;
use crate::profile::form::Form;
use crate::profile::precedence::Phrase;

/// A template that repeats a hole doubles its text at each level.
const MAX_BYTES: usize = 16 << 20;

/// A text, or why there is none.
pub(super) type Written<T = Phrase> = Result<T, String>;

/// The writing of one case.
pub(super) struct Writer<'a> {
    pub(super) profile: &'a Description,
    /// The domain of the case, which may not be the profile's.
    pub(super) numbers: Numbers,
    pub(super) detours: Cell<Detours>,
    is_too_long: Cell<bool>,
}

/// What the text does otherwise than the case, which is exact only on some runs.
#[derive(Clone, Copy, Default)]
pub(super) struct Detours {
    /// It compares two numbers by their difference.
    pub(super) takes_differences: bool,
    /// It has `a + -1 * b` for `a - b`.
    pub(super) negates: bool,
    /// It has the integers' subtraction for that of the naturals.
    pub(super) goes_below_zero: bool,
}

pub(super) fn lacks(form: Form) -> String {
    format!("the profile has no template `{form}`, nor others that can stand for it")
}

impl<'a> Writer<'a> {
    pub(super) fn new(profile: &'a Description, numbers: Numbers) -> Writer<'a> {
        Writer { profile, numbers, detours: Cell::default(), is_too_long: Cell::new(false) }
    }

    pub(super) fn has(&self, form: Form) -> bool {
        self.profile.syntax.has(form)
    }

    /// Fills a template as it stands.
    pub(super) fn text(&self, form: Form, parts: &[&str]) -> Written<String> {
        let template = self.profile.syntax.get(form).ok_or_else(|| lacks(form))?;
        Ok(self.bounded(template.fill(parts)))
    }

    /// Fills a template, with the parentheses that its parts need.
    pub(super) fn phrase(&self, form: Form, parts: &[&Phrase]) -> Written {
        let template = self.profile.syntax.get(form).ok_or_else(|| lacks(form))?;
        let mut phrase = match &self.profile.syntax.precedence {
            _ if template.is_identity() => parts[0].clone(),
            Some(precedence) => precedence.fill(form, template, parts),
            None => {
                let texts = Vec::from_iter(parts.iter().map(|part| &*part.text));
                Phrase::atom(template.fill(&texts))
            }
        };
        phrase.text = self.bounded(phrase.text);
        Ok(phrase)
    }

    fn bounded(&self, text: String) -> String {
        self.is_too_long.set(self.is_too_long.get() || text.len() > MAX_BYTES);
        if self.is_too_long.get() { String::new() } else { text }
    }

    /// The text of a whole program, which ends its last line.
    pub(super) fn finish(&self, text: String) -> Written<String> {
        match self.is_too_long.get() {
            true => Err(format!("its text would be over {} MiB", MAX_BYTES >> 20)),
            false if text.ends_with('\n') => Ok(text),
            false => Ok(text + "\n"),
        }
    }

    /// A read of the variable with this spelled name.
    pub(super) fn variable(&self, name: &str) -> Written {
        self.phrase(Form::Var, &[&Phrase::atom(name.to_owned())])
    }

    fn fits(&self, n: &Num) -> bool {
        self.profile.bounds.bits.is_none_or(|bits| Extent::default().with(n).bits <= bits)
    }

    pub(super) fn small(&self, n: i64) -> Written {
        self.literal(&n.into())
    }

    pub(super) fn literal(&self, n: &Num) -> Written {
        let magnitude = n.abs();
        let digits = || self.phrase(Form::Num, &[&Phrase::atom(magnitude.to_string())]);
        if !self.fits(n) {
            let bits = self.profile.bounds.bits.unwrap_or_default();
            Err(format!("the number {} does not fit in {bits} bits", clipped(n, 40)))
        } else if !n.is_negative() {
            digits()
        } else if self.profile.numbers == Numbers::Nat {
            Err(format!("the number {} is not among the profile's naturals", clipped(n, 40)))
        } else if !self.fits(&magnitude) {
            // The least integer has no literal, as its magnitude is too large.
            let one = Num::from(1);
            self.minus(&self.literal(&(n + &one))?, &self.literal(&one)?, Some(&one))
        } else if self.has(Form::Negative) {
            self.phrase(Form::Negative, &[&digits()?])
        } else {
            let difference = self.phrase(Form::Sub, &[&self.small(0)?, &digits()?]);
            difference.map_err(|_| lacks(Form::Negative))
        }
    }

    /// `a op b`, where `literal` is `b` if that is a literal.
    pub(super) fn operation(
        &self,
        op: Op,
        a: &Phrase,
        b: &Phrase,
        literal: Option<&Num>,
    ) -> Written {
        let is_monus = op == Op::Sub && self.numbers == Numbers::Nat;
        if is_monus && self.has(Form::Monus) {
            self.phrase(Form::Monus, &[a, b])
        } else if op == Op::Sub {
            let goes_below_zero = is_monus && self.profile.numbers == Numbers::Int;
            self.detours.update(|it| Detours { goes_below_zero, ..it });
            self.minus(a, b, literal)
        } else {
            self.phrase(Form::of(op), &[a, b])
        }
    }

    /// `a - b` in the profile's own domain.
    pub(super) fn minus(&self, a: &Phrase, b: &Phrase, literal: Option<&Num>) -> Written {
        if self.has(Form::Sub) {
            return self.phrase(Form::Sub, &[a, b]);
        } else if self.profile.numbers == Numbers::Nat {
            return self.phrase(Form::Monus, &[a, b]).map_err(|_| lacks(Form::Sub));
        }
        let opposite = match literal {
            Some(n) if self.fits(&-n) => self.literal(&-n),
            _ => {
                self.detours.update(|it| Detours { negates: true, ..it });
                self.small(-1).and_then(|factor| self.phrase(Form::Mul, &[&factor, b]))
            }
        };
        opposite.and_then(|it| self.phrase(Form::Add, &[a, &it])).map_err(|_| lacks(Form::Sub))
    }
}
