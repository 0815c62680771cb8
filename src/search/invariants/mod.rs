//! The search for invariants: conditions that hold whenever a run comes to a cut point.
//!
//! One method serves three ends. For two programs side by side, the invariants are the links of a
//! simulation. For one program with a postcondition, they are the invariants of Hoare logic. For one
//! that must never end, they are a recurrent set.
//!
//! The method is to guess and to check. Runs give *samples*, the numbers at a cut point. The *conjecture*
//! there is all that the samples have in common, out of some vocabulary: in `while I < N do S := S + K;
//! I := I + 1 end`, it might be `S = I * K` and `0 <= I`. The programs are then run on unknown numbers from
//! each conjecture. Where a path may break the conjecture that it arrives at, a solution of the path's
//! condition is one more sample. When no path breaks any, the conjectures are invariants.
//!
//! | File | Job |
//! |---|---|
//! | `outline` | what a program's text says: loops, tests, terms and live variables |
//! | `conjecture`, `equations`, `inequalities` | from samples to conditions |
//! | `inference`, `weakening`, `sampling`, `witness` | the loop above, with runs and solutions for its samples |
//! | `pruning` | dropping the conditions that a proof does not need |
//! | `matching`, `rotation`, `alignment`, `ranks` | how two programs line up, and why neither moves alone for ever |
//! | `inputs` | a state on which the claim fails |
//! | `comparison`, `triples`, `recurrence` | the three uses |

mod alignment;
mod comparison;
mod conjecture;
mod equations;
mod expressions;
mod inequalities;
mod inference;
mod inputs;
mod matching;
mod outline;
mod property;
mod pruning;
mod ranks;
mod recurrence;
mod rotation;
mod samples;
mod sampling;
mod task;
mod triples;
mod weakening;
mod witness;

pub(crate) use comparison::{Comparison, compare};
pub(crate) use property::Property;
pub(super) use recurrence::find_polynomial_set;
pub(crate) use triples::{Invariants, Specification, infer};
