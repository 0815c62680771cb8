//! The natural semantics and the coinductive semantics, with names and with indices.
//!
//! The two levels have the same rules, so each is written once.

mod divergence;
mod evaluation;

pub use divergence::{Diverges, DivergesRule};
pub use evaluation::{Eval, EvalRule};

use crate::miniml::syntax::{Named, Nameless, Syntax};

/// A level that has the two judgments, under these names.
pub(crate) trait Judged: Syntax + super::recurrence::Abstractable {
    const EVAL: &'static str;
    const DIVERGES: &'static str;
}

impl Judged for Named {
    const EVAL: &'static str = "eval";
    const DIVERGES: &'static str = "evalinf";
}

impl Judged for Nameless {
    const EVAL: &'static str = "deval";
    const DIVERGES: &'static str = "devalinf";
}
