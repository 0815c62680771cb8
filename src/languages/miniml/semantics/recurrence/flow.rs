//! Evaluation on unknown numbers, as a flow whose points are patterns of calls.

use std::cell::RefCell;

use super::Calls;
use super::pattern::{Hole, Returns, With, filled};
use crate::base::Num;
use crate::kernel::recurrent;
use crate::kernel::recurrent::{Comparison, Escape, Flow, Next, Path, Program};
use crate::miniml::semantics::value::{Activation, Value};
use crate::miniml::syntax::{Level, Operator, ValueSyntax};

/// A level on unknown numbers. `Value::Num(None)` is a value of which nothing is known,
/// not even that it is a number.
pub(crate) type Unknown<L> = With<L, Option<recurrent::Value>>;

/// A level that can be evaluated on unknown numbers.
pub(crate) trait Abstractable: ValueSyntax + Level<Number = Num> {
    /// The name of the judgment for its recurrent sets, and the word before its patterns.
    const RECURRENT: &'static str;
    const CALLS: &'static str;

    /// What waits for a value. The default is the caller of a pattern.
    type Context: Clone + Default;

    /// Evaluates until the next event.
    fn advance(
        task: Task<Self>,
        context: Self::Context,
        path: &mut Path,
    ) -> Result<Event<Self>, Escape>;

    /// For each of these entries of an environment, whether `body` may read it.
    fn reads(body: &Self::Body, names: &[Self::Name]) -> Vec<bool>;
}

#[derive(Clone)]
pub(crate) enum Task<L: Level> {
    Enter(Activation<Unknown<L>>),
    Give(Value<Unknown<L>>),
}

pub(crate) enum Event<L: Abstractable> {
    /// The pattern's own call returns.
    Returns(Value<Unknown<L>>),
    Calls(Activation<Unknown<L>>, L::Context),
    Operates(Operator, Value<Unknown<L>>, Value<Unknown<L>>, L::Context),
}

/// A path that needs more points than this is too complex.
const MAX_POINTS: usize = 200_000;

pub(crate) struct CallFlow<'a, L: Abstractable> {
    calls: &'a Calls<L>,
    /// The points after the patterns: places in the middle of a path, each visited once.
    pending: RefCell<Vec<Option<Place<L>>>>,
}

enum Place<L: Abstractable> {
    /// With whether the path's own pattern may return a number.
    Resume(Task<L>, L::Context, bool),
    /// A call that fits the pattern at this point, with its numbers.
    Arrive(usize, Vec<recurrent::Value>),
}

impl<'a, L: Abstractable> CallFlow<'a, L> {
    pub(crate) fn new(calls: &'a Calls<L>) -> CallFlow<'a, L> {
        CallFlow { calls, pending: RefCell::default() }
    }

    fn point_for(&self, place: Place<L>) -> usize {
        let mut pending = self.pending.borrow_mut();
        pending.push(Some(place));
        self.points() + pending.len() - 1
    }

    fn place_at(&self, point: usize, path: &mut Path) -> Result<Place<L>, Escape> {
        let Some(pattern) = self.calls.patterns.iter().nth(point) else {
            let place =
                self.pending.borrow_mut().get_mut(point - self.points()).and_then(Option::take);
            return place.filter(|_| point < MAX_POINTS).ok_or(Escape::TooComplex);
        };
        let mut fill =
            |hole| if hole == Hole::Number { path.pop().ok().map(Some) } else { Some(None) };
        let env = filled::<L, _>(&pattern.env, &mut fill).ok_or(Escape::Stuck)?;
        Ok(Place::Resume(
            Task::Enter(Activation { body: pattern.body.clone(), env }),
            L::Context::default(),
            pattern.returns == Returns::Number,
        ))
    }

    fn call(
        &self,
        call: Activation<Unknown<L>>,
        context: L::Context,
        may_return: bool,
        path: &mut Path,
    ) -> Next {
        let known =
            |(point, pattern, numbers): (usize, &super::pattern::Pattern<L>, Vec<Option<_>>)| {
                Some((
                    Place::Arrive(point, numbers.into_iter().collect::<Option<_>>()?),
                    pattern.returns,
                ))
            };
        let fitted = self.calls.fitted(&call.body, &call.env).find_map(known);
        match fitted {
            None => {
                Next::Goto(self.point_for(Place::Resume(Task::Enter(call), context, may_return)))
            }
            Some((arrival, Returns::Never)) => Next::Goto(self.point_for(arrival)),
            // The call must lie in its pattern's regions, and the caller go on with any number.
            Some((arrival, Returns::Number)) => {
                let result = Task::Give(Value::Num(Some(path.any_number())));
                Next::Both(
                    self.point_for(arrival),
                    self.point_for(Place::Resume(result, context, may_return)),
                )
            }
        }
    }
}

impl<L: Abstractable> Flow for CallFlow<'_, L> {
    fn points(&self) -> usize {
        self.calls.patterns.len()
    }

    fn step(&self, point: usize, path: &mut Path) -> Result<Next, Escape> {
        let (task, context, may_return) = match self.place_at(point, path)? {
            Place::Resume(task, context, may_return) => (task, context, may_return),
            Place::Arrive(pattern, numbers) => {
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
                    self.point_for(Place::Resume(Task::Give(value), context.clone(), may_return))
                };
                let branch = |test, left, right, holds: bool| {
                    let (if_true, if_false) =
                        (giving(Value::Bool(holds)), giving(Value::Bool(!holds)));
                    Next::Branch { test, left, right, if_true, if_false }
                };
                Ok(match operator {
                    Operator::Arithmetic(op) => {
                        Next::Goto(giving(Value::Num(Some(path.apply(op, a, b)?))))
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

impl<L: Abstractable> Program for Calls<L> {
    const RECURRENT: &'static str = L::RECURRENT;

    fn flow(&self) -> impl Flow {
        CallFlow::new(self)
    }
}
