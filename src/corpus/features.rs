//! The reference's verdict on a case of the corpus, and the survey that finds its features.

use super::expected::Expected;
use crate::base::Budget;
pub(super) use crate::languages::interface::Survey;
use crate::languages::interface::{AnyCase, SURVEY_BUDGET};

/// What the reference and the laws may spend on one case.
pub(super) const BUDGET: Budget = SURVEY_BUDGET;

pub(super) fn reference_outcome(case: &dyn AnyCase, budget: Budget) -> Expected {
    Expected::of_outcome(&case.trial(budget).expected().json)
}
