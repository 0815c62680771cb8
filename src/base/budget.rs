//! What a run may spend, and why it may have to stop.

use std::fmt;

use super::num::MAX_BITS;

/// The limits of one run. A run that reaches any of them is *unknown*.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    pub(crate) fuel: u64,
    pub(crate) max_bits: u64,
    /// In word operations, beyond those of an ordinary step.
    pub(crate) max_work: u64,
    pub(crate) max_nodes: usize,
    pub(crate) max_depth: usize,
    /// How much a run spends before the first search for a recurrent set.
    pub(crate) patience: u64,
    /// Whether each operation is reported to [`Extent`](super::Extent).
    pub(super) is_surveyed: bool,
}

impl Budget {
    /// A budget of `fuel` steps, with arithmetic on wide numbers in proportion.
    pub const fn fuel(fuel: u64) -> Budget {
        let work = if fuel < 1 << 28 { fuel * 32 } else { fuel.saturating_add(1 << 33) };
        Budget {
            fuel,
            max_bits: MAX_BITS,
            max_work: work.saturating_add(1 << 26),
            max_nodes: 30_000_000,
            max_depth: 1 << 24,
            patience: 1000,
            is_surveyed: false,
        }
    }

    /// This budget with derivations limited to `nodes` rule instances.
    pub const fn max_nodes(mut self, nodes: usize) -> Budget {
        self.max_nodes = nodes;
        self
    }

    /// This budget with recursion limited to `depth`: nested rules, or entries of a machine's stack.
    pub const fn max_depth(mut self, depth: usize) -> Budget {
        self.max_depth = depth;
        self
    }

    /// This budget with numbers limited to `bits` bits, which can only lower the limit.
    pub const fn max_bits(mut self, bits: u64) -> Budget {
        self.max_bits = if bits < MAX_BITS { bits } else { MAX_BITS };
        self
    }

    /// This budget with another amount of fuel, and the same other limits.
    pub(crate) const fn refuelled(self, fuel: u64) -> Budget {
        Budget { fuel, ..self }
    }

    /// A derivation keeps every number that its run computes, so that run may compute less.
    pub(crate) fn for_derivation(self) -> Budget {
        Budget { max_work: self.max_work.min(1 << 27), ..self }
    }

    /// With no search for a recurrent set, a run diverges only by repeating itself exactly.
    pub(crate) const fn unwatched(self) -> Budget {
        Budget { patience: u64::MAX, ..self }
    }

    /// With no search before this many steps, for a run that is expected to end sooner.
    pub(crate) fn patient_for(self, steps: u64) -> Budget {
        Budget { patience: self.patience.max(steps), ..self }
    }

    /// Searching at once costs time, and gives the shortest way into a recurrent set.
    pub(crate) fn impatient(self) -> Budget {
        Budget { patience: 0, ..self }
    }
}

impl Default for Budget {
    /// A hundred million steps.
    fn default() -> Budget {
        Budget::fuel(100_000_000)
    }
}

/// Why a computation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// A divisor was 0: the run is stuck.
    DivisionByZero,
    /// The fuel ran out.
    OutOfFuel,
    /// A number outgrew the budget.
    TooWide,
    /// Wide numbers, or the copying of code or frames, took more work than the budget allows.
    TooMuchWork,
    /// The derivation outgrew the budget.
    TooManyNodes,
    /// The recursion, or the stack, outgrew the budget.
    TooDeep,
    /// The process is close to the memory that it may have.
    OutOfMemory,
    /// No rule applies: the run is stuck.
    NoRule,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stop::DivisionByZero => "division by zero",
            Stop::OutOfFuel => "the fuel ran out",
            Stop::TooWide => "a number grew beyond the limit on width",
            Stop::TooMuchWork => "work on very large numbers, code or frames used up the budget",
            Stop::TooManyNodes => "the derivation grew beyond the limit on nodes",
            Stop::TooDeep => "the run went beyond the limit on depth",
            Stop::OutOfMemory => "the memory ran short",
            Stop::NoRule => "no rule applies",
        })
    }
}

impl std::error::Error for Stop {}
