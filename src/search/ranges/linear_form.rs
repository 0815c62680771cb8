//! The numbers that facts are about.

use crate::base::Op;
use crate::kernel::arithmetic::Linear;

/// An unknown integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Symbol(pub(super) usize);

/// A linear form over the unknowns of some [`Facts`](super::Facts).
pub(crate) type LinearForm = Linear<Symbol>;

impl<K: Clone + Ord> Linear<K> {
    /// `left op right` over the integers, if that is linear.
    pub(crate) fn combined(op: Op, left: &Self, right: &Self) -> Option<Self> {
        match (op, left.as_constant(), right.as_constant()) {
            (Op::Add, ..) => Some(left + right),
            (Op::Sub, ..) => Some(left - right),
            (Op::Mul, Some(factor), _) => Some(right.times(factor)),
            (Op::Mul, _, Some(factor)) => Some(left.times(factor)),
            _ => None,
        }
    }
}
