//! The search for invariants.

use crate::base::{Numbers, State};
use crate::kernel::simulation::ExactFlow;
use crate::kernel::symbolic::Atom;
use crate::kernel::{Promise, Simulation};

pub(crate) struct Comparison<'a> {
    pub(crate) flows: [&'a dyn ExactFlow; 2],
    pub(crate) promise: Promise,
    pub(crate) numbers: Numbers,
    pub(crate) pre: &'a [Atom],
    pub(crate) post: &'a [Atom],
}

pub(crate) fn compare(
    _: &Comparison<'_>,
    _: u64,
    _: &mut dyn FnMut(&State) -> bool,
) -> Result<Simulation, String> {
    Err("no relation between the two was found".to_owned())
}
