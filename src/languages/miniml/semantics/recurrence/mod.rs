//! Recurrent sets of calls: evidence that a recursion never ends, though no call repeats.
//!
//! A *pattern* is a function body with the shape of an environment, in which `?` is any
//! number and `_` any value. The patterns are the points of a recurrent set, and the
//! set's conditions speak of a pattern's numbers, in order, as `stack[0]`, `stack[1]`, ….
//!
//! The check evaluates each pattern's body on unknown numbers, going into any call that
//! fits no pattern. Every path must come to a call that fits one before it returns or
//! gets stuck. What waits for that call does not matter, since it never returns; so one
//! kind of evidence serves recursion that grows the stack, on all four engines.
//!
//! A pattern may instead promise only that its calls never get stuck, and give a number if
//! they return. That lets the check step over a recursion that it cannot unroll.
//!
//! All of this is trusted but `search` and `watch`.

mod code;
mod expressions;
mod flow;
mod pattern;

pub(crate) use flow::{Abstractable, CallFlow};
pub use pattern::Calls;
pub(crate) use pattern::{Hole, Pattern, Returns, Shape};

use super::value::Env;
use crate::base::{Names, State, Term};
use crate::kernel::recurrent::{Snapshot, check_membership};
use crate::kernel::{Fault, Place, Premises, Recurrent};

/// Checks that `premises` are a recurrent set that holds the running of `body` in `env`.
pub(crate) fn check_recurrent<L: Abstractable>(
    premises: Premises<'_>,
    body: &L::Body,
    env: &Env<L>,
) -> Result<(), Fault> {
    let calls = &premises.one::<Recurrent<Calls<L>>>()?.statement().program;
    let misfit = || {
        Place::SideCondition.fault(
            "a call that fits a pattern that never returns",
            format_args!("{} in {env}", std::fmt::from_fn(|f| body.write(f, &Names::default()))),
        )
    };
    let (point, stack) = calls.endless_call(body, env).ok_or_else(misfit)?;
    check_membership(premises, calls, Snapshot { point, stack: &stack, state: &State::new() })
}
