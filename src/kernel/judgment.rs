//! Judgments, their rules, and the systems that gather them.

use std::any::Any;
use std::fmt::Display;

use super::{Fault, Place, Premises};
use crate::base::{Numbers, one_of};

/// The rules of one judgment, as an enum.
pub trait Rule: Copy + 'static {
    /// Every rule.
    const ALL: &'static [Self];

    /// The name under which `spec/rules` states this rule.
    fn name(self) -> &'static str;

    /// The rule with this name.
    fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

/// A form of statement, together with the rules that can conclude it.
pub trait Judgment: Display + 'static {
    /// The name under which `spec/rules` declares it.
    const NAME: &'static str;
    /// Whether a derivation of it may be infinite, and so written as a cycle.
    const COINDUCTIVE: bool = false;
    /// Its rules.
    type Rule: Rule;

    /// Checks one step: that `rule` concludes `self` from exactly these premises.
    fn check(
        &self,
        rule: Self::Rule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault>;

    /// For a statement that a run diverges: checks that, given the parts of it that `premises`
    /// have finished, no rule lets the run go on.
    fn check_dead_end(&self, _premises: Premises<'_>, _numbers: Numbers) -> Result<(), Fault> {
        Err(Place::Rule.fault("a run that can get stuck", self))
    }
}

/// A statement of any judgment. Every [`Judgment`] is one.
pub trait Statement: Any + Display {
    /// The name of its judgment.
    fn judgment(&self) -> &'static str;

    /// Whether its judgment is coinductive.
    fn is_coinductive(&self) -> bool;

    /// [`Judgment::check`], with the rule given by name.
    fn check_by(&self, rule: &str, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault>;

    /// [`Judgment::check_dead_end`].
    fn check_stuck(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault>;
}

impl<J: Judgment> Statement for J {
    fn check_stuck(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        self.check_dead_end(premises, numbers)
    }

    fn judgment(&self) -> &'static str {
        J::NAME
    }

    fn is_coinductive(&self) -> bool {
        J::COINDUCTIVE
    }

    fn check_by(&self, name: &str, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        match J::Rule::named(name) {
            Some(rule) => self.check(rule, premises, numbers),
            None => {
                let rules = one_of(J::Rule::ALL.iter().map(|rule| rule.name()));
                Err(Place::Rule.fault(format_args!("a rule of {} ({rules})", J::NAME), name))
            }
        }
    }
}

/// The judgments that can meet in one derivation, as an enum with a variant each.
pub trait System {
    /// The statement that this variant holds.
    fn statement(&self) -> &dyn Statement;

    /// The statement, if it is of the judgment `J`.
    fn get<J: Judgment>(&self) -> Option<&J> {
        (self.statement() as &dyn Any).downcast_ref()
    }
}

/// Declares the rules of a judgment. The variants are spelled as `spec/rules` spells them.
macro_rules! rules {
    ($(#[$doc:meta])* $visibility:vis enum $rules:ident { $($rule:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[allow(non_camel_case_types)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $visibility enum $rules {
            $(#[doc = concat!("The rule `", stringify!($rule), "`.")] $rule),+
        }

        impl $crate::kernel::Rule for $rules {
            const ALL: &'static [Self] = &[$(Self::$rule),+];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => stringify!($rule)),+
                }
            }
        }
    };
}
pub(crate) use rules;
