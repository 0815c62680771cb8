//! Reasoning about unknown integers.
//!
//! It is sound and incomplete: "proved" and "refuted" are always true, while a plain
//! "no" means only that no proof was found. Linear facts are decided by elimination;
//! products and quotients are known only through linear bounds on them.
//!
//! [`Facts`] answers the many quick questions of a recurrent set. [`satisfy`] answers one
//! hard question, as an implication of Hoare logic is. It carries the same elimination on
//! to a decision procedure, and adds boolean structure and polynomials.

mod effort;
mod elimination;
mod facts;
mod formula;
mod interval;
mod linear;
mod nonlinear;
mod omega;
mod operations;
mod polynomial;
mod splitting;
#[cfg(test)]
mod tests;

pub(crate) use effort::{Effort, Undecided};
pub(crate) use facts::Facts;
pub(crate) use formula::{Formula, Unknowns};
pub(crate) use interval::Interval;
pub(crate) use linear::{Linear, LinearForm};
pub(crate) use polynomial::Polynomial;
pub(crate) use splitting::satisfy;
