//! The premises of a step, as its rule sees them.

use std::any::Any;
use std::fmt::Display;
use std::ops::Deref;

use super::{Fault, Judgment, Place, Statement};

/// The conclusions of a node's children. A rule says how many it takes, and of which judgments.
#[derive(Clone, Copy)]
pub struct Premises<'a>(pub(crate) &'a [&'a dyn Statement]);

impl std::fmt::Debug for Premises<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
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
            None => Err(place.fault(format_args!("a statement of {}", J::NAME), found)),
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
