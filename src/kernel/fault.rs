//! What is wrong with a step, as data.

use std::fmt::{self, Display};

use super::NodeId;
use crate::base::{clipped, printable};

/// The part of a step that is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The rule does not apply to this conclusion.
    Rule,
    /// The conclusion is not the one that the rule gives.
    Conclusion,
    /// The rule takes another number of premises.
    PremiseCount,
    /// This premise, counted from 1, is not the one that the rule needs.
    Premise(usize),
    /// A side condition of the rule is false.
    SideCondition,
}

/// Why a step is not an instance of its rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// Where the step is wrong.
    pub place: Place,
    /// What the rule needs there.
    pub expected: String,
    /// What the step has there.
    pub found: String,
}

impl Place {
    /// A fault at this place.
    pub fn fault(self, expected: impl Display, found: impl Display) -> Fault {
        self.describe(&expected, &found)
    }

    /// [`Place::fault`], compiled once for all the types that rules show.
    #[cold]
    fn describe(self, expected: &dyn Display, found: &dyn Display) -> Fault {
        const SHOWN: usize = 400;
        let (expected, found) = (clipped(expected, SHOWN), clipped(found, SHOWN));
        Fault { place: self, expected: printable(&expected), found: printable(&found) }
    }

    /// Requires that the named part of this place is what the rule expects.
    #[inline]
    pub fn expects<T: PartialEq + Display>(
        self,
        part: &str,
        found: &T,
        expected: &T,
    ) -> Result<(), Fault> {
        if found == expected { Ok(()) } else { Err(self.mismatch(part, expected, found)) }
    }

    #[cold]
    pub(super) fn mismatch(self, part: &str, expected: &dyn Display, found: &dyn Display) -> Fault {
        self.describe(&format_args!("{part} {expected}"), found)
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Rule => f.write_str("rule"),
            Place::Conclusion => f.write_str("conclusion"),
            Place::PremiseCount => f.write_str("number of premises"),
            Place::Premise(position) => write!(f, "premise {position}"),
            Place::SideCondition => f.write_str("side condition"),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "wrong {}: expected {}, found {}", self.place, self.expected, self.found)
    }
}

/// A wrong step of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WrongStep {
    /// The node.
    pub node: NodeId,
    /// The rule that it names.
    pub rule: &'static str,
    /// What is wrong.
    pub fault: Fault,
}

impl Display for WrongStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "node {}, by {}: {}", self.node.index(), printable(self.rule), self.fault)
    }
}

/// The kernel's refusal of a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection(pub(super) Vec<WrongStep>);

impl Rejection {
    /// The wrong steps in the order of their nodes: at least one, and at most a thousand.
    pub fn steps(&self) -> &[WrongStep] {
        &self.0
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.len() {
            1 => write!(f, "{}", self.0[0]),
            count => write!(f, "{} (and {} more)", self.0[0], count - 1),
        }
    }
}

impl std::error::Error for Rejection {}

/// The fault of a rule whose conclusion has another form than `found`.
pub(crate) fn wrong_form(form: &str, found: impl Display) -> Fault {
    Place::Rule.fault(format_args!("a conclusion about `{form}`"), found)
}
