//! Writing a case in a profile's language, with the same outcome as it has in ours.
//!
//! What has no template is written in terms of what has. The result is exact, or else an error.

mod comparisons;
mod conditions;
mod imp;
mod miniml;
mod phrases;
mod widths;

pub(super) use imp::{variables, write as write_imp, write_checking as write_checking_imp};
pub(super) use miniml::{write as write_miniml, write_checking as write_checking_miniml};
