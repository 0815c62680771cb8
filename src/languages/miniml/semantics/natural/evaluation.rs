//! The natural semantics: in an environment, an expression has a value.

use std::fmt::Display;
use std::sync::Arc;

use crate::base::{Budget, Meter, Num, Numbers, notation};
use crate::kernel::Place::Conclusion;
use crate::kernel::{Fault, Judgment, Place, Premise, Premises, rules, wrong_form};
use crate::miniml::semantics::recurrence::Symbolic;
use crate::miniml::semantics::value::{Activation, Closure, Env, Value};
use crate::miniml::syntax::{Expr, Named, Nameless, Source, Syntax};

/// A level that has the judgments of evaluation and divergence, under these names.
pub(crate) trait Evaluable: Syntax + Symbolic {
    const EVAL: &'static str;
    const DIVERGES: &'static str;
}

impl Evaluable for Named {
    const EVAL: &'static str = "eval";
    const DIVERGES: &'static str = "evalinf";
}

impl Evaluable for Nameless {
    const EVAL: &'static str = "deval";
    const DIVERGES: &'static str = "devalinf";
}

/// `env |- expression ==> value`, or with `||-` for de Bruijn indices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Eval<L: Source> {
    /// The values of the free variables.
    pub env: Env<L>,
    /// What is evaluated.
    pub expression: L::Body,
    /// The result.
    pub value: Value<L>,
}
notation!(Eval<Named> { "" env " |- " expression " ==> " value });
notation!(Eval<Nameless> { "" env " ||- " expression " ==> " value });

rules! {
    /// The rules of [`Eval`].
    pub enum EvalRule {
        E_Num, E_Bool, E_Var, E_Op, E_Let, E_IfTrue, E_IfFalse, E_Fun, E_Mu, E_App, E_AppRec,
    }
}

impl<L: Evaluable> Judgment for Eval<L>
where
    Eval<L>: Display,
{
    const NAME: &'static str = L::EVAL;
    type Rule = EvalRule;

    fn check(&self, rule: EvalRule, premises: Premises<'_>, numbers: Numbers) -> Result<(), Fault> {
        use EvalRule::*;
        let Eval { env, expression, value } = self;
        let axiom = |value| premises.none().map(|()| value);
        let expected = match (rule, &**expression) {
            (E_Num, Expr::Num(n)) => axiom(Value::Num(n.clone()))?,
            (E_Bool, Expr::Bool(truth)) => axiom(Value::Bool(*truth))?,
            (E_Var, Expr::Var(x)) => {
                let unbound =
                    || Place::SideCondition.fault(format_args!("a value for {expression}"), env);
                axiom(env.lookup::<L>(*x).ok_or_else(unbound)?.clone())?
            }
            (E_Op, Expr::Op(operator, e1, e2)) => {
                let (left, right) = premises.two::<Self, Self>()?;
                let (n1, n2) = (left.number(env, e1)?, right.number(env, e2)?);
                let result = operator.apply(n1, n2, &mut Meter::new(numbers, Budget::default()));
                result
                    .map_err(|stop| Place::SideCondition.fault("a result of the operator", stop))?
            }
            (E_Let, Expr::Let(x, e1, e2)) => {
                let (definition, body) = premises.two::<Self, Self>()?;
                body.gives(&env.bind(*x, definition.gives(env, e1)?.clone()), e2)?.clone()
            }
            (E_IfTrue, Expr::If(e1, branch, _)) | (E_IfFalse, Expr::If(e1, _, branch)) => {
                let (test, taken) = premises.two::<Self, Self>()?;
                test.is(rule == E_IfTrue, env, e1)?;
                taken.gives(env, branch)?.clone()
            }
            (E_Fun, Expr::Fun(x, body)) => axiom(Value::closure(None, *x, body, env))?,
            (E_Mu, Expr::Mu(f, x, body)) => axiom(Value::closure(Some(*f), *x, body, env))?,
            (E_App | E_AppRec, Expr::App(e1, e2)) => {
                let (function, argument, result) = premises.three::<Self, Self, Self>()?;
                let closure = function.closure(rule == E_AppRec, env, e1)?;
                let Activation { body, env } = closure.call(argument.gives(env, e2)?.clone());
                result.gives(&env, &body)?.clone()
            }
            (E_Num | E_Bool, _) => return Err(wrong_form("a literal of that kind", expression)),
            (E_Var, _) => return Err(wrong_form("x", expression)),
            (E_Op, _) => return Err(wrong_form("e1 op e2", expression)),
            (E_Let, _) => return Err(wrong_form("let x = e1 in e2", expression)),
            (E_IfTrue | E_IfFalse, _) => {
                return Err(wrong_form("if e1 then e2 else e3", expression));
            }
            (E_Fun, _) => return Err(wrong_form("fun x -> e", expression)),
            (E_Mu, _) => return Err(wrong_form("mu f. fun x -> e", expression)),
            (E_App | E_AppRec, _) => return Err(wrong_form("e1 e2", expression)),
        };
        Conclusion.expects("the value", value, &expected)
    }
}

/// Each requires that the premise evaluates `expression` in `env`, to a value of some kind.
#[expect(private_bounds, reason = "its methods are private too")]
impl<'a, L: Evaluable> Premise<'a, Eval<L>> {
    pub(super) fn gives(&self, env: &Env<L>, expression: &L::Body) -> Result<&'a Value<L>, Fault> {
        self.expects("the expression", &self.expression, expression)?;
        self.expects("the environment", &self.env, env)?;
        Ok(&self.statement().value)
    }

    pub(super) fn number(&self, env: &Env<L>, expression: &L::Body) -> Result<&'a Num, Fault> {
        match self.gives(env, expression)? {
            Value::Num(n) => Ok(n),
            other => Err(self.place().fault("a number", other)),
        }
    }

    pub(super) fn is(&self, truth: bool, env: &Env<L>, expression: &L::Body) -> Result<(), Fault> {
        self.expects("the value", self.gives(env, expression)?, &Value::Bool(truth))
    }

    pub(super) fn closure(
        &self,
        recursive: bool,
        env: &Env<L>,
        expression: &L::Body,
    ) -> Result<&'a Arc<Closure<L>>, Fault> {
        let kind = if recursive { "a recursive closure" } else { "a plain closure" };
        match self.gives(env, expression)? {
            Value::Closure(closure) if closure.itself.is_some() == recursive => Ok(closure),
            other => Err(self.place().fault(kind, other)),
        }
    }
}
