//! Judgments, their rules, the premises that a rule sees, and the systems that gather judgments.

use std::any::Any;
use std::fmt::{self, Display};
use std::ops::Deref;

use super::{Fault, Place};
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
            None => Err(no_such_rule(J::NAME, rule_names::<J::Rule>, name)),
        }
    }
}

/// The names of a judgment's rules.
pub(super) fn rule_names<R: Rule>() -> Vec<&'static str> {
    let mut names = Vec::new();
    for rule in R::ALL {
        names.push(rule.name());
    }
    names
}

#[cold]
fn no_such_rule(judgment: &str, rules: fn() -> Vec<&'static str>, found: &str) -> Fault {
    Place::Rule.fault(format_args!("a rule of {judgment} ({})", one_of(rules())), found)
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

/// The conclusions of a node's children. A rule says how many it takes, and of which judgments.
#[derive(Clone, Copy)]
pub struct Premises<'a>(pub(crate) &'a [&'a dyn Statement]);

impl fmt::Debug for Premises<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(ToString::to_string)).finish()
    }
}

/// One premise, which knows its position so that a fault can name it.
#[derive(Debug)]
pub struct Premise<'a, J> {
    place: Place,
    statement: &'a J,
}

type Two<'a, A, B> = (Premise<'a, A>, Premise<'a, B>);
type Three<'a, A, B, C> = (Premise<'a, A>, Premise<'a, B>, Premise<'a, C>);

impl<'a> Premises<'a> {
    /// For an axiom.
    pub fn none(self) -> Result<(), Fault> {
        self.count(0)
    }

    /// For a rule with one premise.
    pub fn one<A: Judgment>(self) -> Result<Premise<'a, A>, Fault> {
        self.count(1)?;
        self.nth(1)
    }

    /// For a rule with two premises.
    pub fn two<A: Judgment, B: Judgment>(self) -> Result<Two<'a, A, B>, Fault> {
        self.count(2)?;
        Ok((self.nth(1)?, self.nth(2)?))
    }

    /// For a rule with three premises.
    pub fn three<A: Judgment, B: Judgment, C: Judgment>(self) -> Result<Three<'a, A, B, C>, Fault> {
        self.count(3)?;
        Ok((self.nth(1)?, self.nth(2)?, self.nth(3)?))
    }

    fn count(self, expected: usize) -> Result<(), Fault> {
        match self.0.len() {
            found if found == expected => Ok(()),
            found => Err(Place::PremiseCount.fault(expected, found)),
        }
    }

    fn nth<J: Judgment>(self, position: usize) -> Result<Premise<'a, J>, Fault> {
        let (place, found) = (Place::Premise(position), self.0[position - 1]);
        match (found as &dyn Any).downcast_ref() {
            Some(statement) => Ok(Premise { place, statement }),
            None => Err(place.mismatch("a statement of", &J::NAME, found)),
        }
    }
}

impl<'a, J> Premise<'a, J> {
    /// What this premise states.
    pub fn statement(&self) -> &'a J {
        self.statement
    }

    /// Where this premise stands in its step.
    pub fn place(&self) -> Place {
        self.place
    }

    /// Requires that the named part of this premise is what the rule expects.
    #[inline]
    pub fn expects<T: PartialEq + Display>(
        &self,
        part: &str,
        found: &T,
        expected: &T,
    ) -> Result<(), Fault> {
        self.place.expects(part, found, expected)
    }
}

impl<J> Deref for Premise<'_, J> {
    type Target = J;

    fn deref(&self) -> &J {
        self.statement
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
