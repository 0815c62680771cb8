//! What the explorer needs from an operational semantics.

use std::hash::Hash;
use std::sync::Arc;

use crate::base::{List, Meter, Numbers, Outcome, State, Stop, quoted};
use crate::kernel::{Derivation, Evidence, MayDiverge, RecurrentSet};
use crate::while_lang::{Claim, Stm};

/// A configuration: all that a run needs in order to go on.
pub(crate) trait Explorable: Clone + Eq + Hash + 'static {
    type Focus: Focus;

    /// Takes the next step in place, unless there is none or there is a choice.
    fn step(&mut self, meter: &mut Meter) -> Result<Move<Self>, Stop>;

    /// The part that is running now. If that diverges, so does the whole.
    fn focus(&self) -> &Self::Focus;

    /// How many ordinary configurations' worth of memory it has to itself.
    fn bulk(&self) -> usize {
        1
    }

    /// How much is waiting for the focus. When this falls, that focus has finished.
    fn depth(&self) -> usize {
        0
    }
}

pub(crate) enum Move<C> {
    Forced,
    /// Where each choice leads.
    Fork(Vec<C>),
    /// Termination, or stuck.
    End(Outcome<State>),
}

/// The part of a configuration that is running. A derivation can be about it, and it may diverge.
pub(crate) trait Focus: MayDiverge<Claim = Claim> + Clone + 'static {
    /// Which loop or procedure it is about to go round, if any. Every endless run keeps having one.
    fn loop_head(&self) -> Option<usize>;

    /// Whether it will do exactly what `earlier` did.
    fn repeats(&self, earlier: &Self) -> bool;

    /// Looks for evidence that `every_run` diverges, or else that some choices do.
    fn search(&self, every_run: bool, numbers: Numbers, allowance: u64) -> Option<ResolvedSet>;

    /// Whether a set that was found for `found_at` holds this one too.
    fn is_in_set(&self, found_at: &Self, resolved: &ResolvedSet) -> bool;

    fn produce(&self, route: &Route<Self>, meter: &mut Meter) -> Result<Derivation<Claim>, Stop>;
}

/// A recurrent set, and the choices that keep a run in it. With none, every run stays.
#[derive(Clone)]
pub(crate) struct ResolvedSet {
    pub(crate) set: Arc<RecurrentSet>,
    pub(crate) choices: List<usize>,
}

/// How to come to one outcome: a path, or a lasso, in the graph of forks.
pub(crate) struct Route<F> {
    /// Which way to go at each fork, counted from 0.
    pub(super) stem: Vec<usize>,
    /// After those, these over and over.
    pub(super) cycle: Vec<usize>,
    /// For divergence.
    pub(crate) evidence: Option<Evidence<F, ResolvedSet>>,
}

impl<F> Route<F> {
    pub(super) fn new(stem: Vec<usize>, evidence: Option<Evidence<F, ResolvedSet>>) -> Route<F> {
        Route { stem, cycle: Vec::new(), evidence }
    }

    /// A function that gives the next choice.
    pub(super) fn chooser(&self) -> impl FnMut() -> usize {
        let mut script = self.stem.iter().chain(self.cycle.iter().cycle());
        move || script.next().copied().unwrap_or(0)
    }
}

/// The outcome of a run that finds no rule for this statement.
pub(super) fn why_stuck(statement: &Stm) -> Outcome<State> {
    match statement {
        Stm::Abort => Outcome::Stuck("the run has come to `abort`".to_owned()),
        Stm::Call(name) => {
            Outcome::Stuck(format!("no procedure {} is in scope at this call", quoted(name)))
        }
        _ => Outcome::stopped(Stop::DivisionByZero, statement),
    }
}
