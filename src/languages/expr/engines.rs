//! The interpreter, the machine, and the producer of derivations.

use super::semantics::lookup;
use super::{Claim, Evaluates, EvaluatesRule, Expr, Instr, Operator, Sign};
use crate::base::{List, Num};
use crate::kernel::{Builder, NodeId};

impl<V: Clone, O: Operator<V>> Expr<V, O> {
    /// The value, where `env` gives each variable's.
    pub fn eval(&self, env: &impl Fn(usize) -> V) -> V {
        match self {
            Expr::Const(constant) => constant.clone(),
            Expr::Var(variable) => env(*variable),
            Expr::App(operator, left, right) => operator.apply(left.eval(env), right.eval(env)),
        }
    }
}

/// Runs code on a stack, whose top is last. `None` if an operator lacks an operand.
pub fn execute<V: Clone, O: Operator<V>>(
    code: &[Instr<V, O>],
    env: &impl Fn(usize) -> V,
    mut stack: Vec<V>,
) -> Option<Vec<V>> {
    for instruction in code {
        let pushed = match instruction {
            Instr::Const(constant) => constant.clone(),
            Instr::Load(variable) => env(*variable),
            Instr::App(operator) => operator.apply(stack.pop()?, stack.pop()?),
        };
        stack.push(pushed);
    }
    Some(stack)
}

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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::compile;

    fn plus(left: usize, right: usize) -> usize {
        left + right
    }

    type Sum = Expr<usize, fn(usize, usize) -> usize>;
    type Step = Instr<usize, fn(usize, usize) -> usize>;

    #[test]
    fn the_interpreter_gives_the_textbook_values() {
        let sum = Sum::app(plus, Sum::Const(3), Sum::Var(2));
        assert_eq!(Sum::Const(3).eval(&|x| x), 3);
        assert_eq!(Sum::Var(2).eval(&|x| x), 2);
        assert_eq!(Sum::Var(2).eval(&|x| x + 1), 3);
        assert_eq!(sum.eval(&|x| x + 1), 6);
        assert_eq!(sum.eval(&|x| x + 4), 9);
    }

    #[test]
    fn the_machine_gives_the_textbook_stacks() {
        let code = [Step::Load(2), Step::Const(3), Step::App(plus)];
        assert_eq!(execute(&code[1..2], &|x| x, vec![7]), Some(vec![7, 3]));
        assert_eq!(execute(&code[..2], &|x| x, vec![7]), Some(vec![7, 2, 3]));
        assert_eq!(execute(&code[..2], &|x| x + 4, vec![7]), Some(vec![7, 6, 3]));
        assert_eq!(execute(&code, &|x| x + 4, vec![7]), Some(vec![7, 9]));
        assert_eq!(execute(&code[2..], &|x| x, vec![7]), None);
    }

    #[test]
    fn the_right_operand_is_compiled_first() {
        assert!(matches!(compile(&Sum::Const(3))[..], [Step::Const(3)]));
        assert!(matches!(compile(&Sum::Var(2))[..], [Step::Load(2)]));
        let code = compile(&Sum::app(plus, Sum::Const(3), Sum::Var(2)));
        assert!(matches!(code[..], [Step::Load(2), Step::Const(3), Step::App(_)]));
    }
}
