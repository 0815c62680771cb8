//! Simulations: evidence that two programs behave alike from every state.
//!
//! The programs are called `a` and `b`. A [`Simulation`] is a list of *links*. Each names a position in
//! both programs, and conditions on the numbers of both. A link also has a plan, which says who
//! moves next. The points that links and plans name are the *cut points*. To move is to run to the next cut point,
//! or until the program ends or is stuck.
//!
//! The check runs both programs on unknown numbers from each link, by its plan. Every path must come
//! to one of these:
//!
//! - both programs have ended, and the postcondition holds;
//! - both are stuck, or `a` is stuck and nothing is promised for that case;
//! - the two are within some link again.
//!
//! # An example
//!
//! ```text
//! a:  0  while I <= N do           b:  0  T := I * 5;
//!     1    S := S + I * 5;             1  while I <= N do
//!     2    I := I + 1 end              2    S := S + T;  T := T + 5;  I := I + 1 end
//! ```
//!
//! One link is `at (0, 0) move b`, where the variables are equal. The other is `at (0, 1) move both`,
//! where they are equal and `b.T = 5 * a.I`. From the second, both programs leave their loops with equal
//! sums, or both come back to it.
//!
//! # Why that is enough
//!
//! Two runs that start in a link pass from link to link until they are over together, or for ever. For
//! ever must mean that both diverge, and not that one waits at its end while the other goes round. So
//! a path on which only one program has moved must lower the *rank*: a list of expressions, compared as
//! words are in a dictionary, in which the entry that falls is not negative before. That cannot happen
//! for ever, so both programs move again and again. Above, the first link has the rank 1, and the second 0.
//!
//! # Limits
//!
//! Those of [recurrent sets](super::recurrent) apply. A loop with no cut point is unrolled.

mod check;
mod links;
mod moves;
mod notation;

pub(crate) use check::{check_simulation, check_start, is_no_lower};
pub use links::{Conditions, Promise, Simulation};
pub(crate) use links::{Link, Movers, Plan, Position};
pub(crate) use moves::{Arrival, ExactFlow, Pair};
