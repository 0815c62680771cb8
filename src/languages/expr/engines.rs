//! Producing derivations, which the kernel then checks. Nothing here is trusted.

use super::semantics::lookup;
use super::{Claim, Evaluates, EvaluatesRule, Expr, Sign};
use crate::base::{List, Num};
use crate::kernel::{Builder, NodeId};

/// Derives that an expression has the value that the interpreter gives it.
pub(super) fn derive(
    expression: &Expr<Num, Sign>,
    env: &List<Num>,
    nodes: &mut Builder<Claim>,
) -> NodeId {
    let (rule, premises) = match expression {
        Expr::Const(_) => (EvaluatesRule::X_Const, vec![]),
        Expr::Var(_) => (EvaluatesRule::X_Var, vec![]),
        Expr::App(_, left, right) => {
            (EvaluatesRule::X_App, vec![derive(left, env, nodes), derive(right, env, nodes)])
        }
    };
    let value = expression.eval(&|x| lookup(env, x));
    nodes.add(
        rule,
        Evaluates { env: env.clone(), expression: expression.clone(), value },
        &premises,
    )
}
