//! Subtyping and typing: the judgments, and inference.
//!
//! The kernel checks every derivation that inference builds, so a program's type is not taken on
//! trust. Yet inference belongs here, because a phrase has many derivations, and they do not all
//! mean the same. In `r := -0`, where `r` is a real variable, negating the integer and then
//! converting it stores `0.0`, while converting first stores `-0.0`. A claim about
//! `program { … }` has no derivation in it, so reading one relies on inference to choose the right
//! one: that which makes each integer a real as late as it can.

mod inference;
mod judgment;
mod subtyping;

pub(crate) use inference::{TypeError, derive_subtype, infer, is_subtype};
pub use judgment::{Assumption, Typing, TypingRule};
pub use subtyping::{Subtype, SubtypeRule};
