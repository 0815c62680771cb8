//! The natural semantics on unknown numbers.

use super::Abstractable;
use super::flow::{Event, Task, Unknown};
use crate::base::List;
use crate::kernel::recurrent::{Escape, Path};
use crate::miniml::semantics::value::{Activation, Value};
use crate::miniml::syntax::{Expr, Named, Nameless, Source};

/// An expression that waits for its first premise, or with that one's value, for its second.
#[derive(Clone)]
pub(crate) struct Waiting<L: Source>(Activation<Unknown<L>>, Option<Value<Unknown<L>>>);

fn advance<L>(
    mut task: Task<L>,
    mut context: List<Waiting<L>>,
    path: &mut Path,
) -> Result<Event<L>, Escape>
where
    L: Source + Abstractable<Context = List<Waiting<L>>>,
{
    loop {
        let value = match task {
            Task::Give(value) => value,
            Task::Enter(at) => match &*at.body {
                Expr::Num(n) => Value::Num(Some(path.constant(n))),
                Expr::Bool(truth) => Value::Bool(*truth),
                Expr::Var(x) => at.env.lookup::<L>(*x).ok_or(Escape::Stuck)?.clone(),
                Expr::Fun(x, body) => Value::closure(None, *x, body, &at.env),
                Expr::Mu(f, x, body) => Value::closure(Some(*f), *x, body, &at.env),
                Expr::Op(_, first, _)
                | Expr::Let(_, first, _)
                | Expr::If(first, ..)
                | Expr::App(first, _) => {
                    task = Task::Enter(Activation { body: first.clone(), env: at.env.clone() });
                    context = context.pushed(Waiting(at, None));
                    continue;
                }
            },
        };
        let Some((Waiting(at, earlier), rest)) =
            context.split().map(|(top, rest)| (top.clone(), rest.clone()))
        else {
            return Ok(Event::Returns(value));
        };
        let (next, env);
        (next, env, context) = match (&*at.body, earlier, value) {
            (Expr::Op(_, _, second), None, first @ Value::Num(Some(_)))
            | (Expr::App(_, second), None, first @ Value::Closure(_)) => {
                (second, at.env.clone(), rest.pushed(Waiting(at.clone(), Some(first))))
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
        task = Task::Enter(Activation { body: next.clone(), env });
    }
}

fn reads<L: Source>(body: &Expr<L>, names: &[L::Name]) -> Vec<bool> {
    let mut read = vec![false; names.len()];
    body.for_each_reference(&mut Vec::new(), &mut |reference, bound| {
        let mut scope = bound.iter().rev().chain(names).enumerate();
        let position = scope.position(|(position, name)| L::refers_to(reference, position, *name));
        position
            .and_then(|position| position.checked_sub(bound.len()))
            .into_iter()
            .for_each(|entry| read[entry] = true);
    });
    read
}

macro_rules! abstractable {
    ($level:ty, $recurrent:literal, $calls:literal) => {
        impl Abstractable for $level {
            const RECURRENT: &'static str = $recurrent;
            const CALLS: &'static str = $calls;
            type Context = List<Waiting<$level>>;

            fn advance(
                task: Task<Self>,
                context: Self::Context,
                path: &mut Path,
            ) -> Result<Event<Self>, Escape> {
                advance(task, context, path)
            }

            fn reads(body: &Self::Body, names: &[Self::Name]) -> Vec<bool> {
                reads(body, names)
            }
        }
    };
}
abstractable!(Named, "recurrent", "calls");
abstractable!(Nameless, "drecurrent", "dcalls");
