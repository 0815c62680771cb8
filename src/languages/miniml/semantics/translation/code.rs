//! The translation to code, as a judgment.

use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::Arc;

use crate::base::{Numbers, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Premise, Premises, rules, wrong_form};
use crate::miniml::syntax::{BigSecd, Code, Expr, Instr, Machine, Nameless, Secd};

/// `expression ~> secd code`, or `~> big code` for the big-step machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compiles<M: Machine> {
    /// What is compiled.
    pub expression: Arc<Expr<Nameless>>,
    /// Its code.
    pub code: Code,
    /// The machine that it is for.
    pub machine: PhantomData<M>,
}
notation!(Compiles<Secd> { "" expression " ~> secd " code } "", machine: PhantomData);
notation!(Compiles<BigSecd> { "" expression " ~> big " code } "", machine: PhantomData);

rules! {
    /// The rules of [`Compiles`].
    pub enum CompilesRule { K_Num, K_Bool, K_Var, K_Op, K_Let, K_If, K_Fun, K_Mu, K_App }
}

impl<M: Machine> Judgment for Compiles<M>
where
    Compiles<M>: Display,
{
    const NAME: &'static str = if M::HAS_FRAMES { "compiles" } else { "bcompiles" };
    type Rule = CompilesRule;

    fn check(&self, rule: CompilesRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use CompilesRule::*;
        let only = |instruction| Code::new().pushed(instruction);
        let axiom = |instruction| premises.none().map(|()| only(instruction));
        let body =
            |d| Ok(code_of(&premises.one::<Self>()?, d)?.followed_by(&ending::<M>(Instr::Ret)));
        let expected = match (rule, &*self.expression) {
            (K_Num, Expr::Num(n)) => axiom(Instr::Const(n.clone()))?,
            (K_Bool, Expr::Bool(truth)) => axiom(Instr::Bool(*truth))?,
            (K_Var, Expr::Var(index)) => axiom(Instr::Acc(*index))?,
            (K_Op, Expr::Op(operator, d1, d2)) => {
                let (left, right) = premises.two::<Self, Self>()?;
                code_of(&left, d1)?
                    .followed_by(&code_of(&right, d2)?.followed_by(&only(Instr::Op(*operator))))
            }
            (K_Let, Expr::Let((), d1, d2)) => {
                let (definition, body) = premises.two::<Self, Self>()?;
                code_of(&definition, d1)?.followed_by(
                    &code_of(&body, d2)?.followed_by(&only(Instr::EndLet)).pushed(Instr::Let),
                )
            }
            (K_If, Expr::If(d1, d2, d3)) => {
                let (test, yes, no) = premises.three::<Self, Self, Self>()?;
                let [yes, no] = [code_of(&yes, d2)?, code_of(&no, d3)?]
                    .map(|branch| branch.followed_by(&ending::<M>(Instr::Join)));
                code_of(&test, d1)?.followed_by(&only(Instr::Sel(yes, no)))
            }
            (K_Fun, Expr::Fun((), d)) => only(Instr::Clos(body(d)?)),
            (K_Mu, Expr::Mu((), (), d)) => only(Instr::ClosRec(body(d)?)),
            (K_App, Expr::App(d1, d2)) => {
                let (function, argument) = premises.two::<Self, Self>()?;
                code_of(&function, d1)?
                    .followed_by(&code_of(&argument, d2)?.followed_by(&only(Instr::App)))
            }
            _ => return Err(wrong_form("the rule's own form of expression", &self.expression)),
        };
        Conclusion.expects("the code", &self.code, &expected)
    }
}

/// Requires that a premise compiles `expression`, and gives its code.
pub(super) fn code_of<'a, M: Machine>(
    premise: &Premise<'a, Compiles<M>>,
    expression: &Arc<Expr<Nameless>>,
) -> Result<&'a Code, Fault> {
    premise.expects("the expression", &premise.expression, expression)?;
    Ok(&premise.statement().code)
}

/// The end of a branch or a body: `closer`, on a machine that has frames for it to pop.
pub(crate) fn ending<M: Machine>(closer: Instr) -> Code {
    M::HAS_FRAMES.then_some(closer).into_iter().collect()
}
