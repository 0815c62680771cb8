//! What the judgments need of a machine.

use std::fmt::Display;

use fixedbitset::FixedBitSet;

use super::flowchart::Flowchart;
use crate::base::{Meter, State, Stop, Term};
use crate::peal::syntax::Datum;

/// A program or code.
pub(crate) trait Runnable: Term + Clone + Eq + Display + 'static {
    type Machine: Machine + ToFlowchart;

    /// The names of its judgments: that it ends, repeats, has a recurrent set, and diverges.
    const NAMES: [&'static str; 4];

    fn start(&self) -> Self::Machine;
}

pub(crate) trait Machine: Clone {
    fn step(&mut self, meter: &mut Meter) -> Result<(), Halt>;

    /// The phrase or the instruction that the next step is about.
    fn position(&self) -> usize;

    /// Whether its flowchart has a point for where it is now.
    fn is_at_point(&self) -> bool;

    /// Whether it is in just the configuration that `earlier` is.
    fn repeats(&self, earlier: &Self) -> bool;
}

pub(crate) trait ToFlowchart {
    /// A flowchart that can follow its run from here, unless that is too complex to work out.
    fn abstraction(&self, visited: &Visited) -> Option<Abstraction>;
}

/// Why a machine does not go on.
pub(crate) enum Halt {
    /// With the program's results.
    Final(Vec<Datum>),
    Stuck(String),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

/// The positions that a flowchart takes into account, which include all that the run has been at.
///
/// A flowchart merges all the calls of a procedure, so a call that the run never reaches can spoil
/// the proof about one that it is in. A call at any other position therefore counts as an end of
/// the run, which a recurrent set must show that it avoids.
pub(crate) enum Visited {
    Only(FixedBitSet),
    Everywhere,
}

impl Visited {
    pub(crate) fn has(&self, position: usize) -> bool {
        match self {
            Visited::Only(positions) => positions.contains(position),
            Visited::Everywhere => true,
        }
    }
}

/// A flowchart, and where in it a machine is.
pub(crate) struct Abstraction {
    pub(crate) chart: Flowchart,
    pub(crate) point: usize,
    pub(crate) state: State,
}
