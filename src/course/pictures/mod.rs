//! Pictures: derivations and rules as LaTeX and as pages, and traces and optimisations as pages.
//!
//! Whatever a user wrote reaches a page through [`escaped`](crate::base::escaped), and LaTeX through
//! [`latex::text`], so it stays text.

mod columns;
mod explanation;
mod figure;
pub(crate) mod latex;
mod page;
pub(crate) mod proof_page;
pub(crate) mod trace;
mod typeset;

pub(crate) use columns::columns;
pub(crate) use figure::{Figure, MAX_NODES};
