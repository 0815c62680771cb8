//! Quick reasoning about a path, for the search for recurrent sets.
//!
//! That search asks thousands of small questions, and wants the range of a form as well as a yes or a
//! no. So it keeps intervals and a few inequalities, and makes no certificates. Products and quotients
//! are known only through linear bounds on them. The kernel proves again whatever a set needs.

mod elimination;
mod estimate;
mod facts;
mod interval;
mod linear_form;
mod operations;
#[cfg(test)]
mod tests;

pub(crate) use estimate::{Estimate, seems_closed};
pub(crate) use facts::Facts;
pub(crate) use linear_form::LinearForm;
