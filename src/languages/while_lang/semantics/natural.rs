//! The natural semantics: a statement takes one store to another.
//!
//! There are two judgments. The first is that of the core language with `or`. The second has the
//! same rules under an environment, and two more for blocks and calls. `abort` and `par` have none.

use std::sync::Arc;

use super::{Declares, Environment, Store};
use crate::base::{Numbers, Var, notation};
use crate::imp::semantics::{test_is, value_of};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, Rule, rules, wrong_form};
use crate::while_lang::syntax::{Block, Stm};

/// `(statement, from) ==> to`; or if `SCOPED`, `environment |- (statement, from) ==> to`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Natural<const SCOPED: bool> {
    /// The declarations in force. It is the default one unless `SCOPED`.
    pub environment: Environment,
    /// What is run.
    pub statement: Arc<Stm>,
    /// The initial store.
    pub from: Store,
    /// The final store.
    pub to: Store,
}
notation!(Natural<false> { "(" statement ", " from ") ==> " to }, environment: Environment::default());
notation!(Natural<true> { "" environment " |- (" statement ", " from ") ==> " to });

rules! {
    /// The rules of `Natural<false>`.
    pub enum NaturalRule {
        ass_ns, skip_ns, comp_ns, if_tt_ns, if_ff_ns, while_tt_ns, while_ff_ns, or_1_ns, or_2_ns,
    }
}

rules! {
    /// The rules of `Natural<true>`.
    pub enum ScopedRule {
        ass_ns, skip_ns, comp_ns, if_tt_ns, if_ff_ns, while_tt_ns, while_ff_ns, or_1_ns, or_2_ns,
        block_ns, call_rec_ns,
    }
}

impl Judgment for Natural<false> {
    const NAME: &'static str = "ns";
    type Rule = NaturalRule;

    fn check(
        &self,
        rule: NaturalRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        Conclusion.expects("the environment", &self.environment, &Environment::default())?;
        self.follows(ScopedRule::ALL[rule as usize], premises, numbers)
    }
}

impl Judgment for Natural<true> {
    const NAME: &'static str = "ns_env";
    type Rule = ScopedRule;

    fn check(
        &self,
        rule: ScopedRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        self.environment.fits(&self.from)?;
        self.follows(rule, premises, numbers)
    }
}

impl<const SCOPED: bool> Natural<SCOPED>
where
    Self: Judgment,
{
    fn follows(
        &self,
        rule: ScopedRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use ScopedRule::*;
        let Natural { environment: env, statement, from, to } = self;
        let ends_in = |expected: &Store| Conclusion.expects("the final state", to, expected);
        let as_one_run_of = |part| ends_in(premises.one::<Self>()?.runs(env, part, from)?);
        let as_two_runs_of = |first_part, second_part| {
            let (first, second) = premises.two::<Self, Self>()?;
            ends_in(second.runs(env, second_part, first.runs(env, first_part, from)?)?)
        };
        let test = |expected, b| test_is(expected, b, &env.view(from), numbers);
        match (rule, &**statement) {
            (ass_ns, Stm::Assign(x, a)) => {
                premises.none()?;
                let mut store = from.clone();
                env.assign(&mut store, *x, value_of(a, &env.view(from), numbers)?);
                ends_in(&store)
            }
            (skip_ns, Stm::Skip) => premises.none().and_then(|()| ends_in(from)),
            (comp_ns, Stm::Seq(s1, s2)) => as_two_runs_of(s1, s2),
            (if_tt_ns, Stm::If(b, s1, _)) => test(true, b).and_then(|()| as_one_run_of(s1)),
            (if_ff_ns, Stm::If(b, _, s2)) => test(false, b).and_then(|()| as_one_run_of(s2)),
            (while_tt_ns, Stm::While(b, s)) => {
                test(true, b).and_then(|()| as_two_runs_of(s, statement))
            }
            (while_ff_ns, Stm::While(b, _)) => {
                test(false, b)?;
                premises.none().and_then(|()| ends_in(from))
            }
            (or_1_ns, Stm::Or(s1, _)) => as_one_run_of(s1),
            (or_2_ns, Stm::Or(_, s2)) => as_one_run_of(s2),
            (block_ns, Stm::Block(block)) => {
                let (declarations, body) = premises.two::<Declares, Self>()?;
                let (inner, store) = declarations.enters(block, env, from)?;
                ends_in(&env.leave(block, from, body.runs(&inner, &block.body, store)?.clone()))
            }
            (call_rec_ns, Stm::Call(p)) => {
                let (body, inner) = callee(env, *p)?;
                ends_in(premises.one::<Self>()?.runs(&inner, body, from)?)
            }
            (ass_ns, _) => Err(wrong_form("x := a", statement)),
            (skip_ns, _) => Err(wrong_form("skip", statement)),
            (comp_ns, _) => Err(wrong_form("S1; S2", statement)),
            (if_tt_ns | if_ff_ns, _) => Err(wrong_form("if b then S1 else S2 end", statement)),
            (while_tt_ns | while_ff_ns, _) => Err(wrong_form("while b do S end", statement)),
            (or_1_ns | or_2_ns, _) => Err(wrong_form("S1 or S2", statement)),
            (block_ns, _) => Err(wrong_form(Block::FORM, statement)),
            (call_rec_ns, _) => Err(wrong_form("call p", statement)),
        }
    }
}

impl Block {
    pub(super) const FORM: &str = "begin DV DP S end";
}

/// The side condition of a call: that the procedure is declared.
pub(super) fn callee(env: &Environment, name: Var) -> Result<(&Arc<Stm>, Environment), Fault> {
    let undeclared = || Place::SideCondition.fault(format_args!("a procedure {name}"), env);
    env.callee(name).ok_or_else(undeclared)
}

impl<'a, const SCOPED: bool> Premise<'a, Natural<SCOPED>> {
    /// Requires that this premise runs `statement` from `from`, and gives its final store.
    pub(super) fn runs(
        &self,
        environment: &Environment,
        statement: &Arc<Stm>,
        from: &Store,
    ) -> Result<&'a Store, Fault> {
        self.expects("the statement", &self.statement, statement)?;
        self.expects("the environment", &self.environment, environment)?;
        self.expects("the initial state", &self.from, from)?;
        Ok(&Premise::statement(self).to)
    }
}
