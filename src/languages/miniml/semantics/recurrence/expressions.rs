//! The natural semantics on unknown numbers.

use super::flow::{Control, Event, Symbolic, Unknown};
use crate::base::List;
use crate::kernel::symbolic::{Escape, Path};
use crate::miniml::semantics::value::{Activation, Value};
use crate::miniml::syntax::{Expr, Named, Nameless, Source, Syntax};

/// An expression that waits for its first premise, or with that one's value, for its second.
#[derive(Clone)]
pub(crate) struct Frame<L: Syntax>(Activation<Unknown<L>>, Option<Value<Unknown<L>>>);

fn advance<L: Syntax>(
    mut task: Control<Unknown<L>>,
    mut context: List<Frame<L>>,
    path: &mut Path,
) -> Result<Event<Unknown<L>, List<Frame<L>>>, Escape> {
    loop {
        let value = match task {
            Control::Give(value) => value,
            Control::Enter(at) => match &*at.body {
                Expr::Num(n) => Value::Num(Some(path.constant(n))),
                Expr::Bool(truth) => Value::Bool(*truth),
                Expr::Var(x) => at.env.lookup::<L>(*x).ok_or(Escape::Stuck)?.clone(),
                Expr::Fun(x, body) => Value::closure(None, *x, body, &at.env),
                Expr::Mu(f, x, body) => Value::closure(Some(*f), *x, body, &at.env),
                Expr::Op(_, first, _)
                | Expr::Let(_, first, _)
                | Expr::If(first, ..)
                | Expr::App(first, _) => {
                    task = Control::Enter(Activation { body: first.clone(), env: at.env.clone() });
                    context = context.pushed(Frame(at, None));
                    continue;
                }
            },
        };
        let Some((Frame(at, earlier), rest)) =
            context.split().map(|(top, rest)| (top.clone(), rest.clone()))
        else {
            return Ok(Event::Returns(value));
        };
        let (next, env);
        (next, env, context) = match (&*at.body, earlier, value) {
            (Expr::Op(_, _, second), None, first @ Value::Num(Some(_)))
            | (Expr::App(_, second), None, first @ Value::Closure(_)) => {
                (second, at.env.clone(), rest.pushed(Frame(at.clone(), Some(first))))
            }
            (Expr::Op(operator, ..), Some(left), right) => {
                return Ok(Event::Operates(*operator, left, right, rest));
            }
            (Expr::App(..), Some(Value::Closure(closure)), argument) => {
                return Ok(Event::Calls(closure.call(argument), rest));
            }
            (Expr::Let(x, _, body), _, value) => (body, at.env.bind(*x, value), rest),
            (Expr::If(_, yes, no), _, Value::Bool(truth)) => {
                (if truth { yes } else { no }, at.env.clone(), rest)
            }
            _ => return Err(Escape::Stuck),
        };
        task = Control::Enter(Activation { body: next.clone(), env });
    }
}

fn reads<L: Source>(body: &Expr<L>, names: &[L::Name]) -> Vec<bool> {
    let mut read = vec![false; names.len()];
    body.for_each_reference(&mut Vec::new(), &mut |reference, bound| {
        let mut scope = bound.iter().rev().chain(names).enumerate();
        let position = scope.position(|(position, name)| L::refers_to(reference, position, *name));
        if let Some(entry) = position.and_then(|position| position.checked_sub(bound.len())) {
            read[entry] = true;
        }
    });
    read
}

macro_rules! symbolic {
    ($level:ty, $recurrent:literal, $calls:literal) => {
        impl Symbolic for $level {
            const RECURRENT: &'static str = $recurrent;
            const CALLS: &'static str = $calls;
            type Context = List<Frame<$level>>;

            fn advance(
                task: Control<Unknown<Self>>,
                context: Self::Context,
                path: &mut Path,
            ) -> Result<Event<Unknown<Self>, Self::Context>, Escape> {
                advance::<$level>(task, context, path)
            }

            fn reads(body: &Self::Body, names: &[Self::Name]) -> Vec<bool> {
                reads::<$level>(body, names)
            }
        }
    };
}
symbolic!(Named, "recurrent", "calls");
symbolic!(Nameless, "drecurrent", "dcalls");
