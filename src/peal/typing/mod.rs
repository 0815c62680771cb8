//! Subtyping and typing: the judgments, which are trusted, and inference, which is not.

mod inference;
mod judgment;
mod subtyping;

pub(super) use inference::{TypeError, derive_subtype, infer, is_subtype};
pub use judgment::{Assumption, Typing, TypingRule};
pub use subtyping::{Subtype, SubtypeRule};
