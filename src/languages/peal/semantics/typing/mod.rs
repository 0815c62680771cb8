//! Subtyping and typing: the judgments, which are trusted, and inference.
//!
//! The kernel checks what is inferred. A run still trusts inference to make each integer a real as late as it can.

mod inference;
mod judgment;
mod subtyping;

pub(crate) use inference::{TypeError, derive_subtype, infer, is_subtype};
pub use judgment::{Assumption, Typing, TypingRule};
pub use subtyping::{Subtype, SubtypeRule};
