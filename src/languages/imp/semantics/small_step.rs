//! The small-step semantics: a command reduces to another, until it is `skip`.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::flow::check_recurrent;
use super::{test_is, value_of};
use crate::base::{Numbers, State, notation};
use crate::imp::syntax::Com;
use crate::kernel::Place::Conclusion;
use crate::kernel::{Configuration, Fault, Judgment, Premises, Step, rules, wrong_form};

/// What is left to run, and the state to run it in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// The rest of the program.
    pub command: Arc<Com>,
    /// The current state.
    pub state: State,
}
notation!(Config { "(" command ", " state } ")");

/// By the state alone, so that a long program costs no more than a short one.
impl Hash for Config {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state.hash(hasher);
    }
}

impl Configuration for Config {
    const STEPS: &'static str = "csteps";
    const FOREVER: &'static str = "cstepsinf";

    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        check_recurrent(premises, numbers, &self.command, &self.state)
    }
}

rules! {
    /// The rules of one reduction, `Step<Config>`.
    pub enum ReduceRule { CS_Ass, CS_SeqStep, CS_SeqFinish, CS_IfTrue, CS_IfFalse, CS_While }
}

impl Judgment for Step<Config> {
    const NAME: &'static str = "cstep";
    type Rule = ReduceRule;

    fn check(
        &self,
        rule: ReduceRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use ReduceRule::*;
        let Config { command, state } = &self.from;
        let leads_to = |command: &Com, state: &State| {
            Conclusion.expects("the next command", &*self.to.command, command)?;
            Conclusion.expects("the next state", &self.to.state, state)
        };
        if rule != CS_SeqStep {
            premises.none()?;
        }
        match (rule, &**command) {
            (CS_Ass, Com::Assign(x, a)) => {
                leads_to(&Com::Skip, &state.with(*x, value_of(a, state, numbers)?))
            }
            (CS_SeqStep, Com::Seq(c1, c2)) => {
                let first = premises.one::<Step<Config>>()?;
                first.expects("the command", &first.from.command, c1)?;
                first.expects("the state", &first.from.state, state)?;
                leads_to(&Com::Seq(first.to.command.clone(), c2.clone()), &first.to.state)
            }
            (CS_SeqFinish, Com::Seq(c1, c2)) if **c1 == Com::Skip => leads_to(c2, state),
            (CS_IfTrue, Com::If(b, c1, _)) => {
                test_is(true, b, state, numbers)?;
                leads_to(c1, state)
            }
            (CS_IfFalse, Com::If(b, _, c2)) => {
                test_is(false, b, state, numbers)?;
                leads_to(c2, state)
            }
            (CS_While, Com::While(b, c)) => {
                let round = Com::Seq(c.clone(), command.clone());
                leads_to(&Com::If(b.clone(), round.into(), Com::Skip.into()), state)
            }
            (CS_Ass, _) => Err(wrong_form("x := a", command)),
            (CS_SeqStep, _) => Err(wrong_form("c1; c2", command)),
            (CS_SeqFinish, _) => Err(wrong_form("skip; c2", command)),
            (CS_IfTrue | CS_IfFalse, _) => Err(wrong_form("if b then c1 else c2 end", command)),
            (CS_While, _) => Err(wrong_form("while b do c end", command)),
        }
    }
}
