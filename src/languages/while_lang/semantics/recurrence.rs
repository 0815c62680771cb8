//! What a recurrent set of a statement is about, and when it holds a configuration.
//!
//! A statement diverges if *some* run of it does, but the kernel asks that *every* path from a set
//! comes back to it. So a set is about a statement with some of its choices made. Take
//!
//! ```text
//! while 1 <= x do (x := x + 1) or (x := 0) end
//! ```
//!
//! The set `{at 0: x >= 1}` is not recurrent for this, since the second side leaves the loop. It is
//! recurrent for it `choosing [1]`. Any choices will do, because a run that keeps to them is still
//! a run. A choice cannot vary, so this shows nothing of a run that must take the sides by turns.

use std::sync::Arc;

use super::unfolding::unfold;
use super::{Environment, FlowGraph, Store};
use crate::base::{Construct, Element, List, Numbers};
use crate::kernel::recurrent::{Program, Snapshot, check_membership};
use crate::kernel::symbolic::Flow;
use crate::kernel::{Fault, Place, Premises, Recurrent};
use crate::while_lang::syntax::Stm;

/// A statement in its environment, with some of its choices made once and for all.
///
/// The nth `or` or `par` always takes its first side if the nth choice is 1, and otherwise its
/// second; a `par` then runs the other side after it. An `or` beyond the list may go either way
/// each time, so with no choices a recurrent set shows that *every* run diverges.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Resolved {
    /// What is run.
    pub statement: Arc<Stm>,
    /// The declarations in force.
    pub environment: Environment,
    /// In the order in which points are numbered.
    pub choices: List<usize>,
}

impl Element for usize {}

impl Program for Resolved {
    const RECURRENT: &'static str = "srecurrent";

    fn flow(&self) -> impl Flow {
        self.graph()
    }
}

impl Resolved {
    pub(crate) fn new(statement: &Arc<Stm>, env: &Environment, choices: &List<usize>) -> Resolved {
        Resolved {
            statement: statement.clone(),
            environment: env.clone(),
            choices: choices.clone(),
        }
    }

    pub(crate) fn graph(&self) -> FlowGraph<'_> {
        unfold(&self.statement, &self.environment, &self.choices)
    }
}

/// Shows `look` the start of a statement as a set sees it: at point 0, with the values of the
/// environment's locations as the stack, newest on top. Nothing can read the other locations.
pub(crate) fn with_snapshot<T>(
    environment: &Environment,
    store: &Store,
    look: impl FnOnce(Snapshot<'_>) -> T,
) -> T {
    let stack = environment.reachable(store).cloned().collect();
    look(Snapshot { point: 0, stack: &stack, state: &store.state })
}

/// Checks that `premises` are a recurrent set that holds the start of `statement`, by any choices.
pub(super) fn check_recurrent(
    premises: Premises<'_>,
    numbers: Numbers,
    environment: &Environment,
    statement: &Arc<Stm>,
    store: &Store,
) -> Result<(), Fault> {
    let recurrent = premises.one::<Recurrent<Resolved>>()?;
    let program = Resolved::new(statement, environment, &recurrent.program.choices);
    with_snapshot(environment, store, |start| check_membership(premises, numbers, &program, start))
}

/// Requires that no statement which may be run uses `construct`. The flow graph goes on through
/// every construct, where a semantics with no rule for it would be stuck and not diverge.
pub(super) fn has_no(
    construct: Construct,
    statement: &Stm,
    environment: &Environment,
) -> Result<(), Fault> {
    let part = environment.bodies().chain([statement]).find(|part| part.uses(construct));
    let fault =
        |part| Place::SideCondition.fault(format_args!("a statement with no {construct}"), part);
    part.map_or(Ok(()), |part| Err(fault(part)))
}
