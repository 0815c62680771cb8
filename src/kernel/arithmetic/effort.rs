//! What one question may cost. It is counted in work, not time, so answers are reproducible.

/// The work that is left, in operations on words.
pub(crate) struct Effort(pub(crate) u64);

/// Why a question has no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undecided {
    /// The effort ran out.
    TooLarge,
    /// It turns on a fact about products that was not found.
    Nonlinear,
    /// The search made a mistake, and the checker saw it.
    WrongCertificate,
}

impl Effort {
    pub(crate) fn spend(&mut self, operations: usize) -> Result<(), Undecided> {
        self.spend_on(operations, 0)
    }

    /// Pays for operations on numbers of up to this many bits.
    pub(crate) fn spend_on(&mut self, operations: usize, bits: u64) -> Result<(), Undecided> {
        let words = 1 + bits / 64;
        let work = (operations as u64).saturating_mul(words * (1 + words / 16));
        self.0 = self.0.checked_sub(work).ok_or(Undecided::TooLarge)?;
        Ok(())
    }
}
