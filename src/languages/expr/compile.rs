//! The compiler. It emits the right operand first, so the left one is on top.

use super::{Expr, Instr};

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
