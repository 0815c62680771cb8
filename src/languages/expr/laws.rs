//! The theorems of the expression compiler. Each is tested over two types of value.

use std::fmt::Debug;

use super::engines::derive;
use super::semantics::lookup;
use super::{Case, Claim, Evaluates, Expr, Operator, Sign, compile, execute};
use crate::base::{Num, Numbers};
use crate::kernel::{Builder, Checked};
use crate::languages::interface::{ANOTHER_CONCLUSION, Finding, Law, Trial, law, same};

/// Every law of the expression compiler.
#[rustfmt::skip]
pub static LAWS: &[Law<Case>] = &[
    law("interpreter", interpreter, "an expression's value is the one that its rules derive"),
    law("append", append, "running two pieces of code in turn is running them appended"),
    law("compile", compile_then_run, "on any stack, an expression's code pushes its value"),
];

/// On text, each operator writes out its operands, so no two different trees agree by accident.
impl Operator<String> for Sign {
    fn apply(&self, left: String, right: String) -> String {
        format!("({left}{}{right})", self.name())
    }
}

/// A case, with its numbers turned into values of type `V`.
struct Instance<V> {
    expression: Expr<V, Sign>,
    env: Box<dyn Fn(usize) -> V>,
    stack: Vec<V>,
}

fn instance<V: Clone + 'static>(case: &Case, convert: fn(&Num) -> V) -> Instance<V>
where
    Sign: Operator<V>,
{
    fn converted<V>(expression: &Expr<Num, Sign>, convert: fn(&Num) -> V) -> Expr<V, Sign> {
        match expression {
            Expr::Const(n) => Expr::Const(convert(n)),
            Expr::Var(variable) => Expr::Var(*variable),
            Expr::App(sign, a, b) => {
                Expr::App(*sign, converted(a, convert).into(), converted(b, convert).into())
            }
        }
    }
    let env = case.env.clone();
    let (expression, stack) =
        (converted(&case.expression, convert), case.stack.iter().map(convert).collect());
    Instance { expression, env: Box::new(move |x| convert(&lookup(&env, x))), stack }
}

pub(super) fn derivation(case: &Case) -> Finding<Checked<Claim>> {
    let mut nodes = Builder::new();
    let root = derive(&case.expression, &case.env, &mut nodes);
    Ok(nodes.finish(root).check(Numbers::Int)?)
}

fn interpreter(trial: &Trial<Case>) -> Finding {
    let Case { expression, env, .. } = trial.case.clone();
    let value = expression.eval(&|x| lookup(&env, x));
    same(
        ANOTHER_CONCLUSION,
        &Evaluates { env, expression, value }.into(),
        derivation(&trial.case)?.conclusion(),
    )
}

fn compile_then_run(trial: &Trial<Case>) -> Finding {
    fn holds<V: Clone + PartialEq + Debug>(
        Instance { expression, env, stack }: Instance<V>,
    ) -> Finding
    where
        Sign: Operator<V>,
    {
        let expected = [stack.clone(), vec![expression.eval(&env)]].concat();
        same(
            "the code leaves another stack",
            &Some(expected),
            &execute(&compile(&expression), &env, stack),
        )
    }
    holds(instance(&trial.case, Num::clone))?;
    holds(instance(&trial.case, Num::to_string))
}

/// The pieces come from the code turned round, so that they also eat into the stack, or fail.
fn append(trial: &Trial<Case>) -> Finding {
    fn holds<V: Clone + PartialEq + Debug>(
        Instance { expression, env, stack }: Instance<V>,
    ) -> Finding
    where
        Sign: Operator<V>,
    {
        let mut code = compile(&expression);
        (0..code.len()).try_for_each(|cut| {
            code.rotate_left(1);
            let in_turn = execute(&code[..cut], &env, stack.clone())
                .and_then(|between| execute(&code[cut..], &env, between));
            same("the pieces leave another stack", &execute(&code, &env, stack.clone()), &in_turn)
        })
    }
    holds(instance(&trial.case, Num::clone))?;
    holds(instance(&trial.case, Num::to_string))
}
