//! What is written for one step from a recurrent set.

use crate::coq::replay::library::Chapter;

pub(crate) struct Proof {
    /// The set, and the lemma that it is closed.
    pub(crate) lemmas: String,
    pub(crate) script: String,
    pub(crate) chapters: Vec<Chapter>,
    /// Whether it shows small-step divergence where big-step divergence was claimed.
    pub(crate) falls_back: bool,
}
