//! Evaluation over the integers, as a judgment.

use crate::base::{List, Num, Numbers, notation};
use crate::expr::syntax::{Expr, Operator, Sign};
use crate::kernel::{Fault, Judgment, Place, Premises, rules, wrong_form};

/// The value of a variable, where those beyond the list are 0.
pub(crate) fn lookup(env: &List<Num>, variable: usize) -> Num {
    env.iter().nth(variable).cloned().unwrap_or_default()
}

/// `env |- expression ==> value`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluates {
    /// The values of variables 0, 1, 2, ….
    pub env: List<Num>,
    /// What is evaluated.
    pub expression: Expr<Num, Sign>,
    /// The result.
    pub value: Num,
}
notation!(Evaluates { "" env " |- " expression " ==> " value });

rules! {
    /// The rules of [`Evaluates`].
    pub enum EvaluatesRule { X_Const, X_Var, X_App }
}

impl Judgment for Evaluates {
    const NAME: &'static str = "evaluates";
    type Rule = EvaluatesRule;

    fn check(&self, rule: EvaluatesRule, premises: Premises<'_>, _: Numbers) -> Result<(), Fault> {
        use EvaluatesRule::*;
        let expected = match (rule, &self.expression) {
            (X_Const, Expr::Const(n)) => premises.none().map(|()| n.clone())?,
            (X_Var, Expr::Var(x)) => premises.none().map(|()| lookup(&self.env, *x))?,
            (X_App, Expr::App(sign, e1, e2)) => {
                let (left, right) = premises.two::<Evaluates, Evaluates>()?;
                for (premise, operand) in [(&left, e1), (&right, e2)] {
                    premise.expects("the expression", &premise.expression, operand)?;
                    premise.expects("the environment", &premise.env, &self.env)?;
                }
                sign.apply(left.value.clone(), right.value.clone())
            }
            _ => {
                return Err(wrong_form(["n", "#i", "(e1 op e2)"][rule as usize], &self.expression));
            }
        };
        Place::Conclusion.expects("the value", &self.value, &expected)
    }
}
