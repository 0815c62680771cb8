//! A proof as text, whatever it is of.

use super::library::Chapter;
use crate::base::Numbers;

pub(crate) struct Replay {
    pub(crate) text: String,
    /// How the theorem differs from the derivation's conclusion, if it does.
    pub(crate) note: Option<String>,
    /// What the proof needs of the library.
    pub(crate) chapters: Vec<Chapter>,
}

pub(super) fn opening(numbers: Numbers) -> String {
    let domain = if numbers == Numbers::Nat { "Naturals" } else { "Integers" };
    format!("Section Derivation.\n\n#[local] Existing Instance {domain}.\n\n")
}
