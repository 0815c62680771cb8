//! What one question may cost. It is counted in work, not time, so answers are reproducible.

/// The work that is left, in operations on words.
pub(crate) struct Effort(u64);

/// Why a question has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undecided {
    /// The effort ran out.
    TooLarge,
    /// It turns on a fact about products that was not found.
    Nonlinear,
}

impl Effort {
    pub(crate) fn new(work: u64) -> Effort {
        Effort(work)
    }

    pub(crate) fn spend(&mut self, operations: usize) -> Result<(), Undecided> {
        self.spend_on(operations, 0)
    }

    /// Lets `attempt` spend a small share of what is left, so that its failure is not the end.
    pub(super) fn venture<T>(&mut self, attempt: impl FnOnce(&mut Effort) -> T) -> T {
        let mut share = Effort(self.0 / 32);
        self.0 -= share.0;
        let result = attempt(&mut share);
        self.0 += share.0;
        result
    }

    /// Pays for operations on numbers of up to this many bits.
    pub(super) fn spend_on(&mut self, operations: usize, bits: u64) -> Result<(), Undecided> {
        let words = 1 + bits / 64;
        let work = (operations as u64).saturating_mul(words * (1 + words / 16));
        self.0 = self.0.checked_sub(work).ok_or(Undecided::TooLarge)?;
        Ok(())
    }
}
