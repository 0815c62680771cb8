//! Finite and infinite sequences of any one-step relation.

use std::fmt::Display;

use super::Place::Conclusion;
use super::{Fault, Judgment, Premises, rules};
use crate::base::{Numbers, Term, notation};

/// The configurations of a small-step semantics or a machine.
pub(crate) trait Configuration: Term + Clone + Eq + Display + 'static {
    /// The name of the judgment for its finite sequences.
    const STEPS: &'static str;
    /// The name of the judgment for its infinite sequences.
    const FOREVER: &'static str;

    /// Checks that `premises` are a recurrent set that holds this configuration.
    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault>;
}

/// `from --> to`: one step. Each semantics gives this its own rules.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step<C> {
    /// The configuration before the step.
    pub from: C,
    /// The configuration after it.
    pub to: C,
}
notation!(Step<C> where C: Term { "" from " --> " to });

/// `from -->* to`: zero or more steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Steps<C> {
    /// The first configuration.
    pub from: C,
    /// The last configuration.
    pub to: C,
}
notation!(Steps<C> where C: Term { "" from " -->* " to });

rules! {
    /// The rules of [`Steps`].
    pub enum StepsRule { star_refl, star_step }
}

impl<C: Configuration> Judgment for Steps<C>
where
    Step<C>: Judgment,
{
    const NAME: &'static str = C::STEPS;
    type Rule = StepsRule;

    fn check(&self, rule: StepsRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        match rule {
            StepsRule::star_refl => {
                premises.none()?;
                Conclusion.expects("the last configuration", &self.to, &self.from)
            }
            StepsRule::star_step => {
                let (step, rest) = premises.two::<Step<C>, Steps<C>>()?;
                step.expects("a start at", &step.from, &self.from)?;
                rest.expects("a start at", &rest.from, &step.to)?;
                Conclusion.expects("the last configuration", &self.to, &rest.to)
            }
        }
    }
}

/// `from --> forever`: an infinite sequence of steps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forever<C> {
    /// The first configuration.
    pub from: C,
}
notation!(Forever<C> where C: Term { "" from } " --> forever");

rules! {
    /// The rules of [`Forever`].
    pub enum ForeverRule { infseq_step, infseq_recurrent }
}

impl<C: Configuration> Judgment for Forever<C>
where
    Step<C>: Judgment,
{
    const NAME: &'static str = C::FOREVER;
    const COINDUCTIVE: bool = true;
    type Rule = ForeverRule;

    fn check(
        &self,
        rule: ForeverRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        match rule {
            ForeverRule::infseq_step => {
                let (step, rest) = premises.two::<Step<C>, Forever<C>>()?;
                step.expects("a start at", &step.from, &self.from)?;
                rest.expects("a start at", &rest.from, &step.to)
            }
            ForeverRule::infseq_recurrent => self.from.check_recurrent(premises, numbers),
        }
    }
}
