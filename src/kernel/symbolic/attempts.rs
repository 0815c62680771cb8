//! How much work a piece of evidence may cost the checker.
//!
//! A question whose answer is "possible" may use all its effort in vain, so little is tried first. But a
//! branch that is not ruled out may lead into a loop that is unrolled for ever, so at first the whole
//! attempt gets little too.

use super::PathCondition;
use crate::base::Numbers;

pub(crate) const TOO_COMPLEX: &str = "more paths than can be checked";

/// The most work of one attempt: a second or so.
pub(crate) const ALLOWANCE: u64 = 30_000_000;

/// The work that one question of arithmetic may get.
pub(crate) const EFFORTS: [u64; 3] = [4_000, 60_000, 2_000_000];

/// Each attempt's effort for a question, and what is left of its allowance for all the evidence.
pub(crate) struct Attempts([(u64, u64); 5]);

impl Default for Attempts {
    fn default() -> Attempts {
        let [little, more, much] = EFFORTS;
        let [tiny, small] = [ALLOWANCE / 100, ALLOWANCE / 10];
        Attempts([
            (little, tiny),
            (more, small),
            (little, ALLOWANCE),
            (more, ALLOWANCE / 2),
            (much, ALLOWANCE / 2),
        ])
    }
}

impl Attempts {
    /// Tries `check` on an empty path condition until it passes, leaving out attempts that cannot help.
    pub(crate) fn make(
        &mut self,
        numbers: Numbers,
        mut check: impl FnMut(PathCondition, &mut u64) -> Result<(), String>,
    ) -> Result<(), String> {
        let (mut failure, mut too_little, mut enough) = (TOO_COMPLEX.to_owned(), 0, u64::MAX);
        for (effort, allowance) in &mut self.0 {
            if *allowance == 0 || *effort <= too_little || *effort > enough {
                continue;
            }
            let known = PathCondition::new(numbers, *effort);
            let has_given_up = known.has_given_up.clone();
            let Err(how) = check(known, allowance) else { return Ok(()) };
            if *allowance > 0 {
                (failure, too_little) = (how, *effort);
            }
            enough = if has_given_up.get() { u64::MAX } else { *effort };
        }
        Err(failure)
    }
}
