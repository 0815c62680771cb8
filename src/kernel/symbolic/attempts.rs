//! How much work a piece of evidence may cost the checker.

/// The work for all the attempts with one effort: a second or two.
pub(crate) const ALLOWANCE: u64 = 30_000_000;

/// The work for each question of arithmetic, in each attempt. A question whose answer is "possible"
/// may use all of it in vain, so little is tried first.
pub(crate) const EFFORTS: [u64; 3] = [4_000, 60_000, 2_000_000];

/// What is left of the allowance for each effort.
pub(crate) struct Attempts([u64; EFFORTS.len()]);

impl Default for Attempts {
    fn default() -> Attempts {
        Attempts([ALLOWANCE; EFFORTS.len()])
    }
}

impl Attempts {
    /// Tries `check` with more and more effort, until it passes or uses up an allowance.
    pub(crate) fn make(
        &mut self,
        mut check: impl FnMut(u64, &mut u64) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut result = Err(String::new());
        for (effort, allowance) in EFFORTS.into_iter().zip(&mut self.0) {
            result = check(effort, allowance);
            if result.is_ok() || *allowance == 0 {
                break;
            }
        }
        result
    }
}
