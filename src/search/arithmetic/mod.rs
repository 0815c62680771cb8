//! Answering the kernel's questions of arithmetic, with a solution or a certificate.
//!
//! `splitting` goes through the cases of the disjunctions. `omega` decides each linear conjunction.
//! Where products spoil its solution, `bounds` and `nonlinear` add true facts about them. All of them
//! note each inference in a `Proof`, of which the certificate is the part that was needed.

mod bounds;
mod conjunction;
mod elimination;
mod evaluation;
mod nonlinear;
mod omega;
mod proof;
mod relevance;
mod rows;
mod splitting;

pub(crate) use elimination::{easiest_unknown, take_bounds};
