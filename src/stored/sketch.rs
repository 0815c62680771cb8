//! Derivations that are not finished: a `?` may stand for a rule, or for part of a statement.

use std::fmt;

use crate::base::Numbers;
use crate::kernel::{
    AnyClaim, BoxedClaim, Fault, Judgment, Place, Premises, Statement, System, rules,
};

/// What stands in place of a rule's name at an open goal. The kernel knows no such rule.
pub(crate) const HOLE: &str = "?";

/// The statement of a step, as far as it is written.
pub(crate) enum Sketch {
    Stated(BoxedClaim),
    Vague(Vague),
}

/// The text of a statement that has a `?` in it.
pub(crate) struct Vague(pub(crate) Box<str>);

impl Sketch {
    pub(crate) fn stated(&self) -> Option<&dyn AnyClaim> {
        if let Sketch::Stated(claim) = self { Some(&**claim) } else { None }
    }

    /// Whether it is a `?` by itself, which stands for any number of premises.
    pub(crate) fn is_blank(&self) -> bool {
        matches!(self, Sketch::Vague(Vague(text)) if &**text == HOLE)
    }
}

impl System for Sketch {
    fn statement(&self) -> &dyn Statement {
        match self {
            Sketch::Stated(claim) => claim.statement(),
            Sketch::Vague(vague) => vague,
        }
    }
}

rules! {
    pub(crate) enum VagueRule { unfinished }
}

/// It may turn out to be of any judgment, so a cycle through it is not yet wrong.
impl Judgment for Vague {
    const NAME: &'static str = HOLE;
    const COINDUCTIVE: bool = true;
    type Rule = VagueRule;

    fn check(&self, _: VagueRule, _: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        Err(Place::Conclusion.fault("a whole statement", self))
    }
}

impl fmt::Display for Vague {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
