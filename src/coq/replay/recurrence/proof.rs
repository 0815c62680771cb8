//! What is written for one step from a recurrent set.

use crate::coq::replay::library::Chapter;

pub(in crate::coq::replay) struct Proof {
    /// The set, and the lemma that it is closed.
    pub(in crate::coq::replay) lemmas: String,
    pub(in crate::coq::replay) script: String,
    pub(in crate::coq::replay) chapters: Vec<Chapter>,
    /// Whether it shows small-step divergence where big-step divergence was claimed.
    pub(in crate::coq::replay) falls_back: bool,
}
