//! The structural semantics: one step, to what is left to run or to a final state.
//!
//! `abort` has no rule, and neither have blocks and calls.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::Environment;
use super::recurrence::{check_recurrent, has_no};
use crate::base::{Construct, Numbers, State};
use crate::imp::semantics::{test_is, value_of};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Configuration, Fault, Judgment, Premises, Step, rules, wrong_form};
use crate::while_lang::syntax::Stm;

/// `(statement, state)`, or a bare state once nothing is left to run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    /// The current state.
    pub state: State,
    /// The rest of the program.
    pub statement: Option<Arc<Stm>>,
}

/// By the state alone, so that a long program costs no more than a short one.
impl Hash for Config {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.state.hash(hasher);
    }
}

impl Configuration for Config {
    const STEPS: &'static str = "sos_steps";
    const FOREVER: &'static str = "sosinf";

    fn check_recurrent(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        let statement = self.statement.as_ref().ok_or_else(|| wrong_form("(S, s)", self))?;
        has_no(Construct::Blocks, statement, &Environment::default())?;
        check_recurrent(
            premises,
            numbers,
            &Environment::default(),
            statement,
            &self.state.clone().into(),
        )
    }
}

rules! {
    /// The rules of one step, `Step<Config>`.
    pub enum StructuralRule {
        ass_sos, skip_sos, comp_1_sos, comp_2_sos, if_tt_sos, if_ff_sos, while_sos,
        or_1_sos, or_2_sos, par_1_sos, par_2_sos, par_3_sos, par_4_sos,
    }
}

impl Judgment for Step<Config> {
    const NAME: &'static str = "sos";
    type Rule = StructuralRule;

    fn check(
        &self,
        rule: StructuralRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use StructuralRule::*;
        let Config { statement: Some(statement), state } = &self.from else {
            return Err(wrong_form("(S, s)", &self.from));
        };
        let leads_to = |statement: Option<Arc<Stm>>, state: State| {
            Conclusion.expects("the next configuration", &self.to, &Config { statement, state })
        };
        let becomes =
            |next: Arc<Stm>| premises.none().and_then(|()| leads_to(Some(next), state.clone()));
        let step_of = |part: &Arc<Stm>| {
            let step = premises.one::<Step<Config>>()?;
            let start = Config { statement: Some(part.clone()), state: state.clone() };
            step.expects("a start at", &step.from, &start).map(|()| step)
        };
        // The premise's step leaves some of `part` to run, which goes back into the whole.
        let goes_on = |part, whole: &dyn Fn(Arc<Stm>) -> Stm| {
            let step = step_of(part)?;
            let unfinished = || step.place().fault("a step to some `(S', s')`", &step.to);
            let rest = step.to.statement.clone().ok_or_else(unfinished)?;
            leads_to(Some(whole(rest).into()), step.to.state.clone())
        };
        // The premise's step finishes `part`, which leaves `other`.
        let finishes = |part, other: &Arc<Stm>| match step_of(part)? {
            step if step.to.statement.is_none() => {
                leads_to(Some(other.clone()), step.to.state.clone())
            }
            step => Err(step.place().fault("a step to a final state", &step.to)),
        };
        match (rule, &**statement) {
            (ass_sos, Stm::Assign(x, a)) => {
                premises.none()?;
                leads_to(None, state.with(*x, value_of(a, state, numbers)?))
            }
            (skip_sos, Stm::Skip) => premises.none().and_then(|()| leads_to(None, state.clone())),
            (comp_1_sos, Stm::Seq(s1, s2)) => goes_on(s1, &|rest| Stm::Seq(rest, s2.clone())),
            (comp_2_sos, Stm::Seq(s1, s2)) => finishes(s1, s2),
            (if_tt_sos, Stm::If(b, s1, _)) => {
                test_is(true, b, state, numbers).and_then(|()| becomes(s1.clone()))
            }
            (if_ff_sos, Stm::If(b, _, s2)) => {
                test_is(false, b, state, numbers).and_then(|()| becomes(s2.clone()))
            }
            (while_sos, Stm::While(b, s)) => {
                let round = Stm::Seq(s.clone(), statement.clone());
                becomes(Stm::If(b.clone(), round.into(), Stm::Skip.into()).into())
            }
            (or_1_sos, Stm::Or(s1, _)) => becomes(s1.clone()),
            (or_2_sos, Stm::Or(_, s2)) => becomes(s2.clone()),
            (par_1_sos, Stm::Par(s1, s2)) => goes_on(s1, &|rest| Stm::Par(rest, s2.clone())),
            (par_2_sos, Stm::Par(s1, s2)) => finishes(s1, s2),
            (par_3_sos, Stm::Par(s1, s2)) => goes_on(s2, &|rest| Stm::Par(s1.clone(), rest)),
            (par_4_sos, Stm::Par(s1, s2)) => finishes(s2, s1),
            (ass_sos, _) => Err(wrong_form("x := a", statement)),
            (skip_sos, _) => Err(wrong_form("skip", statement)),
            (comp_1_sos | comp_2_sos, _) => Err(wrong_form("S1; S2", statement)),
            (if_tt_sos | if_ff_sos, _) => Err(wrong_form("if b then S1 else S2 end", statement)),
            (while_sos, _) => Err(wrong_form("while b do S end", statement)),
            (or_1_sos | or_2_sos, _) => Err(wrong_form("S1 or S2", statement)),
            (par_1_sos | par_2_sos | par_3_sos | par_4_sos, _) => {
                Err(wrong_form("S1 par S2", statement))
            }
        }
    }
}
