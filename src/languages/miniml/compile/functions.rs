//! The translations as functions.

use std::sync::Arc;

use crate::base::{List, Var};
use crate::miniml::semantics::translation::ending;
use crate::miniml::{Code, Expr, Instr, Machine, Nameless};

/// Replaces each variable by the number of binders between it and its own.
/// `None` if there is a free variable.
pub fn to_indices(program: &Expr) -> Option<Arc<Expr<Nameless>>> {
    indices(program, &List::new())
}

/// The translation in a context that lists the variables in scope, innermost first.
pub(crate) fn indices(expression: &Expr, context: &List<Var>) -> Option<Arc<Expr<Nameless>>> {
    let here = |part: &Expr| indices(part, context);
    Some(Arc::new(match expression {
        Expr::Num(n) => Expr::Num(n.clone()),
        Expr::Bool(truth) => Expr::Bool(*truth),
        Expr::Var(x) => Expr::Var(context.iter().position(|name| name == x)?),
        Expr::Op(operator, left, right) => Expr::Op(*operator, here(left)?, here(right)?),
        Expr::If(test, yes, no) => Expr::If(here(test)?, here(yes)?, here(no)?),
        Expr::Let(x, definition, body) => {
            Expr::Let((), here(definition)?, indices(body, &context.pushed(*x))?)
        }
        Expr::Fun(x, body) => Expr::Fun((), indices(body, &context.pushed(*x))?),
        Expr::Mu(f, x, body) => Expr::Mu((), (), indices(body, &context.pushed(*f).pushed(*x))?),
        Expr::App(function, argument) => Expr::App(here(function)?, here(argument)?),
    }))
}

/// Compiles for the machine `M`.
///
/// ```
/// use juicio::miniml::{BigSecd, Secd, compile, parse, to_indices};
/// let identity = to_indices(&*parse("(fun x -> x) 1")?).unwrap();
/// assert_eq!(compile::<Secd>(&identity).to_string(), "[clos [acc 0, ret], const 1, app]");
/// assert_eq!(compile::<BigSecd>(&identity).to_string(), "[clos [acc 0], const 1, app]");
/// # Ok::<(), juicio::InputError>(())
/// ```
pub fn compile<M: Machine>(expression: &Expr<Nameless>) -> Code {
    emit::<M>(expression, Code::new())
}

/// The code of an expression in front of `then`. Building it backwards keeps it linear.
fn emit<M: Machine>(expression: &Expr<Nameless>, then: Code) -> Code {
    let inner = |body, closer| emit::<M>(body, ending::<M>(closer));
    match expression {
        Expr::Num(n) => then.pushed(Instr::Const(n.clone())),
        Expr::Bool(truth) => then.pushed(Instr::Bool(*truth)),
        Expr::Var(index) => then.pushed(Instr::Acc(*index)),
        Expr::Op(operator, left, right) => {
            emit::<M>(left, emit::<M>(right, then.pushed(Instr::Op(*operator))))
        }
        Expr::If(test, yes, no) => emit::<M>(
            test,
            then.pushed(Instr::Sel(inner(yes, Instr::Join), inner(no, Instr::Join))),
        ),
        Expr::Let((), definition, body) => {
            emit::<M>(definition, emit::<M>(body, then.pushed(Instr::EndLet)).pushed(Instr::Let))
        }
        Expr::Fun((), body) => then.pushed(Instr::Clos(inner(body, Instr::Ret))),
        Expr::Mu((), (), body) => then.pushed(Instr::ClosRec(inner(body, Instr::Ret))),
        Expr::App(function, argument) => {
            emit::<M>(function, emit::<M>(argument, then.pushed(Instr::App)))
        }
    }
}
