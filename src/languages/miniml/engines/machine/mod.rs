//! Running both machines, and converting between their derivations of divergence.

mod big_runner;
mod execute;
mod sleep_lemmas;
mod small_runner;

pub(crate) use big_runner::BigMachine;
pub(crate) use execute::result;
pub(crate) use sleep_lemmas::{big_from_source, small_from_source, to_plain, to_sleeping};
pub(crate) use small_runner::{SmallMachine, transition};
