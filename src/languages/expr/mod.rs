//! A compiler for expressions, generic in the values and in the operators on them.
//!
//! It is the smallest complete language here, and `docs/tutorial.md` walks through it.
//!
//! ```
//! use juicio::expr::{Expr, Instr, compile, execute};
//!
//! let join = |left: String, right: String| left + &right;
//! let greeting = Expr::app(join, Expr::Const("hello, ".to_owned()), Expr::Var(0));
//! let env = |_| "world".to_owned();
//!
//! // The right operand is compiled first, so the left one is on top.
//! let code = compile(&greeting);
//! assert!(matches!(code[0], Instr::Load(0)));
//! assert_eq!(greeting.eval(&env), "hello, world");
//! assert_eq!(execute(&code, &env, vec![]), Some(vec!["hello, world".to_owned()]));
//! ```

mod case;
mod engines;
mod laws;
mod semantics;
mod syntax;

use std::sync::Arc;

pub use case::Case;
pub use laws::LAWS;
pub use semantics::{Claim, Evaluates, EvaluatesRule, Sign};

/// A binary operator on values of type `V`. Any function of two values is one.
pub trait Operator<V> {
    /// `left op right`
    fn apply(&self, left: V, right: V) -> V;
}

impl<V, F: Fn(V, V) -> V> Operator<V> for F {
    fn apply(&self, left: V, right: V) -> V {
        self(left, right)
    }
}

/// An expression with values of type `V` and operators of type `O`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr<V, O> {
    /// A constant.
    Const(V),
    /// The variable with this number.
    Var(usize),
    /// An operator, applied to a left and a right operand.
    App(O, Arc<Expr<V, O>>, Arc<Expr<V, O>>),
}

/// An instruction of the stack machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instr<V, O> {
    /// Pushes a constant.
    Const(V),
    /// Pushes the value of a variable.
    Load(usize),
    /// Pops the left operand, then the right one, and pushes the result.
    App(O),
}

impl<V: Clone, O: Operator<V>> Expr<V, O> {
    /// `left operator right`
    pub fn app(operator: O, left: Expr<V, O>, right: Expr<V, O>) -> Expr<V, O> {
        Expr::App(operator, Arc::new(left), Arc::new(right))
    }

    /// The value, where `env` gives each variable's.
    pub fn eval(&self, env: &impl Fn(usize) -> V) -> V {
        match self {
            Expr::Const(constant) => constant.clone(),
            Expr::Var(variable) => env(*variable),
            Expr::App(operator, left, right) => operator.apply(left.eval(env), right.eval(env)),
        }
    }
}

/// Code that pushes the value of an expression.
pub fn compile<V: Clone, O: Clone>(expression: &Expr<V, O>) -> Vec<Instr<V, O>> {
    fn emit<V: Clone, O: Clone>(expression: &Expr<V, O>, code: &mut Vec<Instr<V, O>>) {
        match expression {
            Expr::Const(constant) => code.push(Instr::Const(constant.clone())),
            Expr::Var(variable) => code.push(Instr::Load(*variable)),
            Expr::App(operator, left, right) => {
                emit(right, code);
                emit(left, code);
                code.push(Instr::App(operator.clone()));
            }
        }
    }
    let mut code = Vec::new();
    emit(expression, &mut code);
    code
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

#[cfg(test)]
mod tests {
    use super::*;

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
