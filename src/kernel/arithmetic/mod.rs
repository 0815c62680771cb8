//! Reasoning about unknown integers.
//!
//! It is sound and incomplete: "proved" and "refuted" are always true, while a plain
//! "no" means only that no proof was found. Linear facts are decided by elimination;
//! products and quotients are known only through linear bounds on them.

mod elimination;
mod facts;
mod interval;
mod linear;
mod operations;
#[cfg(test)]
mod tests;

pub(crate) use facts::Facts;
pub(crate) use interval::Interval;
pub(crate) use linear::Linear;

/// A linear form over the unknowns of some [`Facts`].
pub(crate) type Form = Linear<facts::Symbol>;
