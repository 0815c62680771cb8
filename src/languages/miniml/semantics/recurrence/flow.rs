//! Evaluation on unknown numbers, as a flow that the kernel can follow.
//!
//! The first points of the flow are the patterns. A level evaluates by itself until it comes to an
//! *event*: an operator, a call, or the return of the pattern's own call. Those are where a path
//! may fork or end, so the rest of the evaluation is then put aside under a new point, for the
//! kernel to come back to. No recurrent set can name such a point.

use std::cell::RefCell;

use super::pattern::{Calls, Returns, Wildcard, WithNumbers, filled};
use crate::base::Num;
use crate::kernel::recurrent::Program;
use crate::kernel::symbolic::{self, Comparison, Escape, Flow, Next, Path};
use crate::miniml::semantics::value::{Activation, Value};
use crate::miniml::syntax::{Level, Operator, ValueSyntax};

/// A level on unknown numbers. `Value::Num(None)` is a value of which nothing is known,
/// not even that it is a number.
pub(crate) type Unknown<L> = WithNumbers<L, Option<symbolic::Value>>;

/// A level that can be evaluated on unknown numbers.
pub(crate) trait Symbolic: ValueSyntax + Level<Number = Num> {
    /// The name of the judgment for its recurrent sets, and the word before its patterns.
    const RECURRENT: &'static str;
    const CALLS: &'static str;

    /// What waits for a value. The default is that only the caller of a pattern does.
    type Context: Clone + Default;

    /// Evaluates until the next event.
    fn advance(
        task: Control<Unknown<Self>>,
        context: Self::Context,
        path: &mut Path,
    ) -> Result<Event<Unknown<Self>, Self::Context>, Escape>;

    /// For each of these entries of an environment, whether `body` may read it.
    fn reads(body: &Self::Body, names: &[Self::Name]) -> Vec<bool>;
}

/// What evaluation does next: run a body, or hand a value to what waits for it.
pub(crate) enum Control<L: Level> {
    Enter(Activation<L>),
    Give(Value<L>),
}

pub(crate) enum Event<L: Level, Context> {
    /// The pattern's own call returns.
    Returns(Value<L>),
    Calls(Activation<L>, Context),
    Operates(Operator, Value<L>, Value<L>, Context),
}

/// A path that needs more points than this is too complex.
const MAX_POINTS: usize = 200_000;

pub(crate) struct CallFlow<'a, L: Symbolic> {
    calls: &'a Calls<L>,
    /// The points after the patterns: the rest of some path each, to be taken up once.
    pending: RefCell<Vec<Option<Continuation<L>>>>,
}

enum Continuation<L: Symbolic> {
    /// With whether the path's own pattern may return a number.
    Resume(Control<Unknown<L>>, L::Context, bool),
    /// A call that fits the pattern at this point, with its numbers.
    Arrive(usize, Vec<symbolic::Value>),
}

impl<'a, L: Symbolic> CallFlow<'a, L> {
    pub(crate) fn new(calls: &'a Calls<L>) -> CallFlow<'a, L> {
        CallFlow { calls, pending: RefCell::default() }
    }

    fn point_for(&self, continuation: Continuation<L>) -> usize {
        let mut pending = self.pending.borrow_mut();
        pending.push(Some(continuation));
        self.points() + pending.len() - 1
    }

    fn continuation_at(&self, point: usize, path: &mut Path) -> Result<Continuation<L>, Escape> {
        let Some(pattern) = self.calls.patterns.iter().nth(point) else {
            let continuation =
                self.pending.borrow_mut().get_mut(point - self.points()).and_then(Option::take);
            return continuation.filter(|_| point < MAX_POINTS).ok_or(Escape::TooComplex);
        };
        let mut fill = |wildcard| {
            if wildcard == Wildcard::Number { path.pop().ok().map(Some) } else { Some(None) }
        };
        let env = filled::<Unknown<L>>(&pattern.env, &mut fill).ok_or(Escape::Stuck)?;
        let task = Control::Enter(Activation { body: pattern.body.clone(), env });
        Ok(Continuation::Resume(task, L::Context::default(), pattern.returns == Returns::Number))
    }

    fn call(
        &self,
        call: Activation<Unknown<L>>,
        context: L::Context,
        may_return: bool,
        path: &mut Path,
    ) -> Next {
        // A value of which nothing is known does not fit `?`.
        let fitted =
            self.calls.fitted(&call.body, &call.env).find_map(|(point, pattern, numbers)| {
                let numbers = numbers.into_iter().collect::<Option<_>>()?;
                Some((Continuation::Arrive(point, numbers), pattern.returns))
            });
        let resume = |task| self.point_for(Continuation::Resume(task, context, may_return));
        match fitted {
            None => Next::Goto(resume(Control::Enter(call))),
            Some((arrival, Returns::Never)) => Next::Goto(self.point_for(arrival)),
            // The call must lie in its pattern's regions, and the caller go on with any number.
            Some((arrival, Returns::Number)) => {
                let result = Control::Give(Value::Num(Some(path.any_number())));
                Next::Both(self.point_for(arrival), resume(result))
            }
        }
    }
}

impl<L: Symbolic> Flow for CallFlow<'_, L> {
    fn points(&self) -> usize {
        self.calls.patterns.len()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let (task, context, may_return) = match self.continuation_at(point, path)? {
            Continuation::Resume(task, context, may_return) => (task, context, may_return),
            Continuation::Arrive(pattern, numbers) => {
                numbers.into_iter().rev().for_each(|number| path.push(number));
                return Ok(Next::Goto(pattern));
            }
        };
        match L::advance(task, context, path)? {
            Event::Returns(Value::Num(Some(_))) if may_return => Ok(Next::Done),
            Event::Returns(_) => Err(Escape::Final),
            Event::Calls(call, context) => Ok(self.call(call, context, may_return, path)),
            Event::Operates(operator, Value::Num(Some(a)), Value::Num(Some(b)), context) => {
                let giving = |value| {
                    let task = Control::Give(value);
                    self.point_for(Continuation::Resume(task, context.clone(), may_return))
                };
                let branch = |test, left, right, holds: bool| {
                    let (if_true, if_false) =
                        (giving(Value::Bool(holds)), giving(Value::Bool(!holds)));
                    Next::Branch { test, left, right, if_true, if_false }
                };
                Ok(match operator {
                    Operator::Arithmetic(op) => {
                        Next::Goto(giving(Value::Num(Some(path.apply(op, a, b)))))
                    }
                    Operator::Eq => branch(Comparison::Equal, a, b, true),
                    Operator::Le => branch(Comparison::AtMost, a, b, true),
                    Operator::Lt => branch(Comparison::AtMost, b, a, false),
                })
            }
            Event::Operates(..) => Err(Escape::Stuck),
        }
    }
}

impl<L: Symbolic> Program for Calls<L> {
    const RECURRENT: &'static str = L::RECURRENT;

    fn flow(&self) -> impl Flow {
        CallFlow::new(self)
    }
}
