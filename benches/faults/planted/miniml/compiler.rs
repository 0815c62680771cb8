//! A compiler straight from names to SECD code, with a few rewrites on the way.

use std::sync::Arc;

use juicio::miniml::{Code, Expr, Instr, Operator};
use juicio::{List, Num, Op, Var};

pub fn compile(program: &Expr, fault: &str) -> Code {
    code(program, &List::new(), fault).into_iter().collect()
}

fn mentions(expression: &Expr, x: Var) -> bool {
    expression.to_string().split(|c: char| !c.is_alphanumeric()).any(|word| word == x.name())
}

/// Replaces `x` by the variable `y`, with no thought for binders of `y` on the way.
fn renamed(expression: &Arc<Expr>, x: Var, y: Var) -> Arc<Expr> {
    let part = |inner| renamed(inner, x, y);
    let under = |names: &[Var], inner: &Arc<Expr>| {
        if names.contains(&x) { inner.clone() } else { renamed(inner, x, y) }
    };
    Arc::new(match &**expression {
        Expr::Var(name) if *name == x => Expr::Var(y),
        Expr::Op(operator, a, b) => Expr::Op(*operator, part(a), part(b)),
        Expr::App(a, b) => Expr::App(part(a), part(b)),
        Expr::If(a, b, c) => Expr::If(part(a), part(b), part(c)),
        Expr::Let(name, a, b) => Expr::Let(*name, part(a), under(&[*name], b)),
        Expr::Fun(name, body) => Expr::Fun(*name, under(&[*name], body)),
        Expr::Mu(f, name, body) => Expr::Mu(*f, *name, under(&[*f, *name], body)),
        leaf => leaf.clone(),
    })
}

/// A simpler expression that a faulty optimiser takes this one for.
fn rewritten(expression: &Expr, fault: &str) -> Option<Arc<Expr>> {
    let zero = Arc::new(Expr::Num(Num::ZERO));
    match (fault, expression) {
        ("ml-product-with-zero-folded", Expr::Op(Operator::Arithmetic(Op::Mul), a, _))
            if *a == zero =>
        {
            Some(zero)
        }
        ("ml-unused-definition-dropped", Expr::Let(x, _, body)) if !mentions(body, *x) => {
            Some(body.clone())
        }
        ("ml-equal-branches-lose-their-test", Expr::If(_, yes, no)) if yes == no => {
            Some(yes.clone())
        }
        ("ml-inlining-captures", Expr::App(function, argument)) => match (&**function, &**argument)
        {
            (Expr::Fun(x, body), Expr::Var(y)) => Some(renamed(body, *x, *y)),
            _ => None,
        },
        _ => None,
    }
}

fn code(expression: &Expr, scope: &List<Var>, fault: &str) -> Vec<Instr> {
    if let Some(simpler) = rewritten(expression, fault) {
        return code(&simpler, scope, fault);
    }
    let here = |part: &Expr| code(part, scope, fault);
    let block = |body: &Expr, scope: &List<Var>, closer| {
        code(body, scope, fault).into_iter().chain([closer]).collect()
    };
    match expression {
        Expr::Num(n) => vec![Instr::Const(n.clone())],
        Expr::Bool(truth) => vec![Instr::Bool(*truth)],
        Expr::Var(x) => {
            let mut binders = scope.iter().enumerate().filter(|(_, name)| *name == x);
            let binder =
                if fault == "ml-outermost-binder-wins" { binders.last() } else { binders.next() };
            vec![Instr::Acc(binder.map_or(scope.len(), |(index, _)| index))]
        }
        Expr::Op(operator, a, b) if fault == "ml-operands-reversed" => {
            [here(b), here(a), vec![Instr::Op(*operator)]].concat()
        }
        Expr::Op(operator, a, b) => [here(a), here(b), vec![Instr::Op(*operator)]].concat(),
        Expr::App(function, argument) => {
            [here(function), here(argument), vec![Instr::App]].concat()
        }
        Expr::If(test, yes, no) => [
            here(test),
            vec![Instr::Sel(block(yes, scope, Instr::Join), block(no, scope, Instr::Join))],
        ]
        .concat(),
        Expr::Let(x, definition, body) => {
            let inner = scope.pushed(*x);
            let definition = code(
                definition,
                if fault == "ml-let-visible-in-its-own-definition" { &inner } else { scope },
                fault,
            );
            let end = (fault != "ml-endlet-missing").then_some(Instr::EndLet);
            [definition, vec![Instr::Let], code(body, &inner, fault), end.into_iter().collect()]
                .concat()
        }
        Expr::Fun(x, body) => vec![Instr::Clos(block(body, &scope.pushed(*x), Instr::Ret))],
        Expr::Mu(f, x, body) => {
            let inner = match fault {
                "ml-own-name-and-parameter-swapped" => scope.pushed(*x).pushed(*f),
                "ml-own-name-takes-no-slot" if !mentions(body, *f) => scope.pushed(*x),
                _ => scope.pushed(*f).pushed(*x),
            };
            vec![Instr::ClosRec(block(body, &inner, Instr::Ret))]
        }
    }
}
