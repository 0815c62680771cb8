//! The coinductive semantics: in an environment, an expression runs for ever.

use std::fmt::Display;

use super::evaluation::{Eval, Evaluable};
use crate::base::{Numbers, notation};
use crate::kernel::{Fault, Judgment, Premise, Premises, not_stuck, rules, wrong_form};
use crate::miniml::semantics::recurrence::check_recurrent;
use crate::miniml::semantics::value::{Activation, Env, Value};
use crate::miniml::syntax::{Expr, Named, Nameless, Operator, Source};

/// `env |- expression ==> forever`, or with `||-` for de Bruijn indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diverges<L: Source> {
    /// The values of the free variables.
    pub env: Env<L>,
    /// What is evaluated.
    pub expression: L::Body,
}
notation!(Diverges<Named> { "" env " |- " expression } " ==> forever");
notation!(Diverges<Nameless> { "" env " ||- " expression } " ==> forever");

rules! {
    /// The rules of [`Diverges`].
    pub enum DivergesRule {
        Einf_OpL, Einf_OpR, Einf_LetL, Einf_LetR, Einf_If, Einf_IfTrue, Einf_IfFalse,
        Einf_AppL, Einf_AppR, Einf_AppRRec, Einf_AppF, Einf_AppFRec, Einf_Recurrent,
    }
}

impl<L: Evaluable> Judgment for Diverges<L>
where
    Diverges<L>: Display,
    Eval<L>: Display,
{
    const NAME: &'static str = L::DIVERGES;
    const COINDUCTIVE: bool = true;
    type Rule = DivergesRule;

    fn check(
        &self,
        rule: DivergesRule,
        premises: Premises<'_>,
        numbers: Numbers,
    ) -> Result<(), Fault> {
        use DivergesRule::*;
        let Diverges { env, expression } = self;
        let two = || premises.two::<Eval<L>, Self>();
        match (rule, &**expression) {
            (Einf_OpL, Expr::Op(_, e1, _))
            | (Einf_LetL, Expr::Let(_, e1, _))
            | (Einf_If, Expr::If(e1, ..))
            | (Einf_AppL, Expr::App(e1, _)) => is_about(&premises.one()?, env, e1),
            (Einf_OpR, Expr::Op(_, e1, e2)) => {
                let (left, right) = two()?;
                left.number(env, e1)?;
                is_about(&right, env, e2)
            }
            (Einf_LetR, Expr::Let(x, e1, e2)) => {
                let (definition, body) = two()?;
                is_about(&body, &env.bind(*x, definition.gives(env, e1)?.clone()), e2)
            }
            (Einf_IfTrue, Expr::If(e1, branch, _)) | (Einf_IfFalse, Expr::If(e1, _, branch)) => {
                let (test, taken) = two()?;
                test.is(rule == Einf_IfTrue, env, e1)?;
                is_about(&taken, env, branch)
            }
            (Einf_AppR | Einf_AppRRec, Expr::App(e1, e2)) => {
                let (function, argument) = two()?;
                function.closure(rule == Einf_AppRRec, env, e1)?;
                is_about(&argument, env, e2)
            }
            (Einf_AppF | Einf_AppFRec, Expr::App(e1, e2)) => {
                let (function, argument, call) = premises.three::<Eval<L>, Eval<L>, Self>()?;
                let closure = function.closure(rule == Einf_AppFRec, env, e1)?;
                let Activation { body, env } = closure.call(argument.gives(env, e2)?.clone());
                is_about(&call, &env, &body)
            }
            (Einf_Recurrent, _) => check_recurrent(premises, numbers, expression, env),
            (Einf_OpL | Einf_OpR, _) => Err(wrong_form("e1 op e2", expression)),
            (Einf_LetL | Einf_LetR, _) => Err(wrong_form("let x = e1 in e2", expression)),
            (Einf_If | Einf_IfTrue | Einf_IfFalse, _) => {
                Err(wrong_form("if e1 then e2 else e3", expression))
            }
            (Einf_AppL | Einf_AppR | Einf_AppRRec | Einf_AppF | Einf_AppFRec, _) => {
                Err(wrong_form("e1 e2", expression))
            }
        }
    }

    fn check_dead_end(&self, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        let Diverges { env, expression } = self;
        let value_of = |first| premises.one::<Eval<L>>()?.gives(env, first);
        let is_stuck = match (&**expression, premises.two::<Eval<L>, Eval<L>>()) {
            (Expr::Op(operator, e1, e2), Ok((left, right))) => {
                left.number(env, e1)?;
                match (operator, right.gives(env, e2)?) {
                    (Operator::Arithmetic(op), Value::Num(n)) => op.divides() && n.is_zero(),
                    (_, value) => !matches!(value, Value::Num(_)),
                }
            }
            (Expr::Op(_, e1, _), _) => !matches!(value_of(e1)?, Value::Num(_)),
            (Expr::If(e1, ..), _) => !matches!(value_of(e1)?, Value::Bool(_)),
            (Expr::App(e1, _), _) => !matches!(value_of(e1)?, Value::Closure(_)),
            _ => false,
        };
        if is_stuck { Ok(()) } else { Err(not_stuck(expression)) }
    }
}

fn is_about<L: Evaluable>(
    premise: &Premise<'_, Diverges<L>>,
    env: &Env<L>,
    expression: &L::Body,
) -> Result<(), Fault> {
    premise.expects("the expression", &premise.expression, expression)?;
    premise.expects("the environment", &premise.env, env)
}
