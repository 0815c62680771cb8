//! How much work a piece of evidence may cost the checker.
//!
//! A question whose answer is "possible" may use all its effort in vain, so little is tried first. But a
//! branch that is not ruled out may lead into a loop that is unrolled for ever, so at first the whole
//! attempt gets little too.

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
    /// Tries `check` until it passes. An effort that failed with allowance to spare is not tried again.
    pub(crate) fn make(
        &mut self,
        mut check: impl FnMut(u64, &mut u64) -> Result<(), String>,
    ) -> Result<(), String> {
        let (mut failure, mut too_little) = (String::new(), 0);
        for (effort, allowance) in &mut self.0 {
            if *effort <= too_little {
                continue;
            }
            let Err(how) = check(*effort, allowance) else { return Ok(()) };
            // To have run out says less than any other failure.
            if *allowance > 0 || too_little == 0 {
                failure = how;
            }
            too_little = if *allowance > 0 { *effort } else { too_little };
        }
        Err(failure)
    }
}
