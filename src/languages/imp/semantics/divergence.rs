//! The coinductive big-step semantics: a command runs for ever.

use std::sync::Arc;

use super::flow::check_recurrent;
use super::{Exec, has_no_value, test_is};
use crate::base::{Numbers, State, notation};
use crate::imp::syntax::Com;
use crate::kernel::{Fault, Judgment, Premise, Premises, not_stuck, rules, wrong_form};

/// `(command, from) ==> forever`: run from the state `from`, the command never ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diverges {
    /// What is run.
    pub command: Arc<Com>,
    /// The initial state.
    pub from: State,
}
notation!(Diverges { "(" command ", " from } ") ==> forever");

rules! {
    /// The rules of [`Diverges`].
    pub enum DivergesRule {
        Einf_Seq_1, Einf_Seq_2, Einf_IfTrue, Einf_IfFalse, Einf_WhileBody, Einf_WhileLoop,
        Einf_Recurrent,
    }
}

impl Judgment for Diverges {
    const NAME: &'static str = "cevalinf";
    const COINDUCTIVE: bool = true;
    type Rule = DivergesRule;

    fn check(
        &self,
        rule: DivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use DivergesRule::*;
        let Diverges { command, from } = self;
        match (rule, &**command) {
            (Einf_Seq_1, Com::Seq(c1, _)) => premises.one::<Diverges>()?.is_about(c1, from),
            (Einf_Seq_2, Com::Seq(c1, c2)) => {
                let (first, second) = premises.two::<Exec, Diverges>()?;
                second.is_about(c2, first.runs(c1, from)?)
            }
            (Einf_IfTrue, Com::If(b, c1, _)) => {
                test_is(true, b, from, numbers)?;
                premises.one::<Diverges>()?.is_about(c1, from)
            }
            (Einf_IfFalse, Com::If(b, _, c2)) => {
                test_is(false, b, from, numbers)?;
                premises.one::<Diverges>()?.is_about(c2, from)
            }
            (Einf_WhileBody, Com::While(b, c)) => {
                test_is(true, b, from, numbers)?;
                premises.one::<Diverges>()?.is_about(c, from)
            }
            (Einf_WhileLoop, Com::While(b, c)) => {
                test_is(true, b, from, numbers)?;
                let (round, rest) = premises.two::<Exec, Diverges>()?;
                rest.is_about(command, round.runs(c, from)?)
            }
            (Einf_Recurrent, _) => check_recurrent(premises, numbers, command, from),
            (Einf_Seq_1 | Einf_Seq_2, _) => Err(wrong_form("c1; c2", command)),
            (Einf_IfTrue | Einf_IfFalse, _) => Err(wrong_form("if b then c1 else c2 end", command)),
            (Einf_WhileBody | Einf_WhileLoop, _) => Err(wrong_form("while b do c end", command)),
        }
    }

    fn check_dead_end(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        let Diverges { command, from } = self;
        let is_stuck = match &**command {
            Com::Assign(_, a) => has_no_value(numbers, |meter| a.metered(from, meter)),
            Com::If(b, ..) | Com::While(b, _) => {
                has_no_value(numbers, |meter| b.metered(from, meter))
            }
            Com::Skip | Com::Seq(..) => false,
        };
        if is_stuck { premises.none() } else { Err(not_stuck(command)) }
    }
}

impl Premise<'_, Diverges> {
    fn is_about(&self, command: &Arc<Com>, from: &State) -> Result<(), Fault> {
        self.expects("the command", &self.command, command)?;
        self.expects("the initial state", &self.from, from)
    }
}
