//! Recurrent sets of calls: evidence that a recursion never ends, though no call repeats.
//!
//! Take `let rec f n = if n = 0 then 0 else f (n + 2) in f 1`. Each call has a new argument, so no
//! cycle in a derivation can show that it diverges. But all the calls have one *pattern*, which is
//! a function body with the shape of an environment:
//!
//! ```text
//! (if n = 0 then 0 else f (n + 2), [n = ?, f = closrec(f, n, …, [])]) returns never
//! ```
//!
//! Here `?` is any number, and `_` would be any value. Patterns are the points of a recurrent set,
//! whose conditions call a pattern's numbers `stack[0]`, `stack[1]` and so on. For this program the
//! set is `{at 0 depth 1: stack[0] >= 1}`: the calls that fit pattern 0 and have `n >= 1`.
//!
//! The check evaluates each pattern's body on unknown numbers, and *unfolds* any call that fits no
//! pattern, by going on into its body. Every path must come to a call that is in the set before it
//! returns or gets stuck. In the example, `n >= 1` rules out the first branch, and the second calls
//! `f` with `n + 2 >= 1`. What waits for that call does not matter, since it never returns. So the
//! same evidence serves a recursion that grows the stack, like `1 + f (n + 1)`, at all four levels.
//!
//! Unfolding cannot get through a recursion of unknown depth, such as a factorial `g` in
//! `let rec f n = g n + f (n + 1)`. For that, a pattern may say `returns number`. It promises only
//! that its calls never get stuck, and give a number *if* they return. The check holds its body to
//! that promise, and lets its callers go on with any number. If `g` does not return after all,
//! then `f` diverges all the same.
//!
//! Nothing is known of that number, so a proof cannot depend on what `g` computes. And a value
//! that is matched by `_` can be passed on, but not called, tested or added to.

#[deny(clippy::wildcard_enum_match_arm)]
mod code;
#[deny(clippy::wildcard_enum_match_arm)]
mod expressions;
#[deny(clippy::wildcard_enum_match_arm)]
mod flow;
mod pattern;
mod pattern_terms;

pub(crate) use flow::{CallFlow, Symbolic};
pub use pattern::Calls;
pub(crate) use pattern::{Pattern, Returns, Shape, Wildcard};

use super::value::Env;
use crate::base::{Names, Numbers, State, Term};
use crate::kernel::recurrent::{Snapshot, check_membership};
use crate::kernel::{Fault, Place, Premises, Recurrent};

/// Checks that `premises` are a recurrent set that holds the running of `body` in `env`.
pub(crate) fn check_recurrent<L: Symbolic>(
    premises: Premises<'_>,
    numbers: Numbers,
    body: &L::Body,
    env: &Env<L>,
) -> Result<(), Fault> {
    let calls = &premises.one::<Recurrent<Calls<L>>>()?.statement().program;
    let misfit = || {
        let body = std::fmt::from_fn(|f| body.write(f, &Names::default()));
        let expected = "a call that fits a pattern that never returns";
        Place::SideCondition.fault(expected, format_args!("{body} in {env}"))
    };
    let (point, stack) = calls.endless_call(body, env).ok_or_else(misfit)?;
    check_membership(
        premises,
        numbers,
        calls,
        Snapshot { point, stack: &stack, state: &State::new() },
    )
}
