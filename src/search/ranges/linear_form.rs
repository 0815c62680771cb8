//! The numbers that facts are about.

use crate::kernel::arithmetic::Linear;

/// An unknown integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(pub(super) usize);

/// A linear form over the unknowns of some [`Facts`](super::Facts).
pub(crate) type LinearForm = Linear<Symbol>;
