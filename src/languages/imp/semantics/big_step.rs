//! The big-step semantics: a command takes one state to another.

use std::sync::Arc;

use super::{test_is, value_of};
use crate::base::{Numbers, State, notation};
use crate::imp::syntax::Com;
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Premise, Premises, rules, wrong_form};

/// `(command, from) ==> to`: run from the state `from`, the command ends in the state `to`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exec {
    /// What is run.
    pub command: Arc<Com>,
    /// The initial state.
    pub from: State,
    /// The final state.
    pub to: State,
}
notation!(Exec { "(" command ", " from ") ==> " to });

rules! {
    /// The rules of [`Exec`].
    pub enum ExecRule { E_Skip, E_Asgn, E_Seq, E_IfTrue, E_IfFalse, E_WhileFalse, E_WhileTrue }
}

impl Judgment for Exec {
    const NAME: &'static str = "ceval";
    type Rule = ExecRule;

    fn check(&self, rule: ExecRule, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        use ExecRule::*;
        let Exec { command, from, to } = self;
        let ends_in = |expected| Conclusion.expects("the final state", to, expected);
        match (rule, &**command) {
            (E_Skip, Com::Skip) => {
                premises.none()?;
                ends_in(from)
            }
            (E_Asgn, Com::Assign(x, a)) => {
                premises.none()?;
                ends_in(&from.with(*x, value_of(a, from, numbers)?))
            }
            (E_Seq, Com::Seq(c1, c2)) => {
                let (first, second) = premises.two::<Exec, Exec>()?;
                ends_in(second.runs(c2, first.runs(c1, from)?)?)
            }
            (E_IfTrue, Com::If(b, c1, _)) => {
                test_is(true, b, from, numbers)?;
                ends_in(premises.one::<Exec>()?.runs(c1, from)?)
            }
            (E_IfFalse, Com::If(b, _, c2)) => {
                test_is(false, b, from, numbers)?;
                ends_in(premises.one::<Exec>()?.runs(c2, from)?)
            }
            (E_WhileFalse, Com::While(b, _)) => {
                test_is(false, b, from, numbers)?;
                premises.none()?;
                ends_in(from)
            }
            (E_WhileTrue, Com::While(b, c)) => {
                test_is(true, b, from, numbers)?;
                let (round, rest) = premises.two::<Exec, Exec>()?;
                ends_in(rest.runs(command, round.runs(c, from)?)?)
            }
            (E_Skip, _) => Err(wrong_form("skip", command)),
            (E_Asgn, _) => Err(wrong_form("x := a", command)),
            (E_Seq, _) => Err(wrong_form("c1; c2", command)),
            (E_IfTrue | E_IfFalse, _) => Err(wrong_form("if b then c1 else c2 end", command)),
            (E_WhileFalse | E_WhileTrue, _) => Err(wrong_form("while b do c end", command)),
        }
    }
}

impl<'a> Premise<'a, Exec> {
    /// Requires that this premise runs `command` from `from`, and gives its final state.
    pub(super) fn runs(&self, command: &Arc<Com>, from: &State) -> Result<&'a State, Fault> {
        self.expects("the command", &self.command, command)?;
        self.expects("the initial state", &self.from, from)?;
        Ok(&self.statement().to)
    }
}
