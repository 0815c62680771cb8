//! Reasoning about unknown integers, by certificates.
//!
//! The kernel has one question: whether some [`Formula`]s about polynomials can all hold. It does not
//! work out the answer. It asks a [`Search`], which is not trusted, and it believes "they cannot"
//! only with a [`Certificate`] that it has checked. A search that is wrong, or finds nothing, can get
//! a true statement rejected, but cannot get a false one accepted.

mod certificate;
mod effort;
mod formula;
mod interval;
mod linear;
mod polynomial;
mod question;
#[cfg(test)]
mod tests;
mod unknowns;

pub(crate) use certificate::{Certificate, Line, Step};
pub(crate) use effort::{Effort, Undecided};
pub(crate) use formula::Formula;
pub(crate) use interval::Interval;
pub(crate) use linear::{Linear, MAX_BITS};
pub(crate) use polynomial::{Monomial, Polynomial};
pub(crate) use question::{Finding, Model, Question, Search, Untrusted};
pub(crate) use unknowns::{Definition, Operation, Unknowns};
