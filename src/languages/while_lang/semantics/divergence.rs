//! The coinductive natural semantics: some run of a statement never ends.
//!
//! The textbook has no such judgment, which is why its natural semantics cannot tell `abort`
//! from a loop. Each rule here is one of its rules, with the last premise left running.

use std::sync::Arc;

use super::natural::callee;
use super::recurrence::{check_recurrent, has_no};
use super::stuck::cannot_start;
use super::{Declares, Environment, Natural, Store};
use crate::base::{Construct, Numbers, notation};
use crate::imp::semantics::test_is;
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Premise, Premises, Rule, not_stuck, rules, wrong_form};
use crate::while_lang::syntax::{Block, Stm};

/// `(statement, from) ==> forever`; or if `SCOPED`, the same after `environment |-`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diverges<const SCOPED: bool> {
    /// The declarations in force. It is the default one unless `SCOPED`.
    pub environment: Environment,
    /// What is run.
    pub statement: Arc<Stm>,
    /// The initial store.
    pub from: Store,
}
notation!(Diverges<false> { "(" statement ", " from } ") ==> forever", environment: Environment::default());
notation!(Diverges<true> { "" environment " |- (" statement ", " from } ") ==> forever");

rules! {
    /// The rules of `Diverges<false>`.
    pub enum DivergesRule {
        comp_1_inf, comp_2_inf, if_tt_inf, if_ff_inf, while_body_inf, while_loop_inf,
        or_1_inf, or_2_inf, recurrent_inf,
    }
}

rules! {
    /// The rules of `Diverges<true>`.
    pub enum ScopedDivergesRule {
        comp_1_inf, comp_2_inf, if_tt_inf, if_ff_inf, while_body_inf, while_loop_inf,
        or_1_inf, or_2_inf, recurrent_inf, block_inf, call_inf, forget_inf,
    }
}

impl Judgment for Diverges<false> {
    const NAME: &'static str = "nsinf";
    const COINDUCTIVE: bool = true;
    type Rule = DivergesRule;

    fn check(
        &self,
        rule: DivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        Conclusion.expects("the environment", &self.environment, &Environment::default())?;
        self.follows(ScopedDivergesRule::ALL[rule as usize], premises, numbers)
    }

    fn check_dead_end(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        premises.none().and_then(|()| self.has_no_rule(numbers))
    }
}

impl Judgment for Diverges<true> {
    const NAME: &'static str = "nsinf_env";
    const COINDUCTIVE: bool = true;
    type Rule = ScopedDivergesRule;

    fn check(
        &self,
        rule: ScopedDivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        self.environment.fits(&self.from)?;
        self.follows(rule, premises, numbers)
    }

    fn check_dead_end(&self, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        self.environment.fits(&self.from)?;
        premises.none().and_then(|()| self.has_no_rule(numbers))
    }
}

impl<const SCOPED: bool> Diverges<SCOPED>
where
    Self: Judgment,
    Natural<SCOPED>: Judgment,
{
    fn has_no_rule(&self, numbers: Numbers) -> Result<(), Fault> {
        let is_stuck = cannot_start(&self.statement, &self.environment, &self.from, numbers);
        if is_stuck { Ok(()) } else { Err(not_stuck(&self.statement)) }
    }

    fn follows(
        &self,
        rule: ScopedDivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use ScopedDivergesRule::*;
        let Diverges { environment: env, statement, from } = self;
        let as_does = |part| premises.one::<Self>()?.is_about(env, part, from);
        let after_a_run_of = |first_part, second_part| {
            let (first, second) = premises.two::<Natural<SCOPED>, Self>()?;
            second.is_about(env, second_part, first.runs(env, first_part, from)?)
        };
        let test = |expected, b| test_is(expected, b, &env.view(from), numbers);
        match (rule, &**statement) {
            (comp_1_inf, Stm::Seq(s1, _)) => as_does(s1),
            (comp_2_inf, Stm::Seq(s1, s2)) => after_a_run_of(s1, s2),
            (if_tt_inf, Stm::If(b, s1, _)) => test(true, b).and_then(|()| as_does(s1)),
            (if_ff_inf, Stm::If(b, _, s2)) => test(false, b).and_then(|()| as_does(s2)),
            (while_body_inf, Stm::While(b, s)) => test(true, b).and_then(|()| as_does(s)),
            (while_loop_inf, Stm::While(b, s)) => {
                test(true, b).and_then(|()| after_a_run_of(s, statement))
            }
            (or_1_inf, Stm::Or(s1, _)) => as_does(s1),
            (or_2_inf, Stm::Or(_, s2)) => as_does(s2),
            (recurrent_inf, _) => {
                has_no(Construct::Par, statement, env)?;
                if !SCOPED {
                    has_no(Construct::Blocks, statement, env)?;
                }
                check_recurrent(premises, numbers, env, statement, from)
            }
            (block_inf, Stm::Block(block)) => {
                let (declarations, body) = premises.two::<Declares, Self>()?;
                let (inner, store) = declarations.enters(block, env, from)?;
                body.is_about(&inner, &block.body, store)
            }
            (call_inf, Stm::Call(p)) => {
                let (body, inner) = callee(env, *p)?;
                premises.one::<Self>()?.is_about(&inner, body, from)
            }
            // This drops the newest locations, so that a loop around a block can be a cycle. The
            // premise's own check requires that the environment mentions none of them. The store
            // must shrink, or this rule could be a cycle by itself.
            (forget_inf, _) => {
                let premise = premises.one::<Self>()?;
                if premise.from.next() >= from.next() {
                    let expected = format_args!("fewer than {} locations", from.next());
                    return Err(premise.place().fault(expected, &premise.from));
                }
                let mut store = from.clone();
                store.truncate(premise.from.next());
                premise.is_about(env, statement, &store)
            }
            (comp_1_inf | comp_2_inf, _) => Err(wrong_form("S1; S2", statement)),
            (if_tt_inf | if_ff_inf, _) => Err(wrong_form("if b then S1 else S2 end", statement)),
            (while_body_inf | while_loop_inf, _) => Err(wrong_form("while b do S end", statement)),
            (or_1_inf | or_2_inf, _) => Err(wrong_form("S1 or S2", statement)),
            (block_inf, _) => Err(wrong_form(Block::FORM, statement)),
            (call_inf, _) => Err(wrong_form("call p", statement)),
        }
    }
}

impl<const SCOPED: bool> Premise<'_, Diverges<SCOPED>> {
    fn is_about(
        &self,
        environment: &Environment,
        statement: &Arc<Stm>,
        from: &Store,
    ) -> Result<(), Fault> {
        self.expects("the statement", &self.statement, statement)?;
        self.expects("the environment", &self.environment, environment)?;
        self.expects("the initial state", &self.from, from)
    }
}
