//! What a recurrent set of a statement is about, and when it holds a configuration.

use std::sync::Arc;

use super::environment::Binding;
use super::flow::FlowGraph;
use super::{Environment, Store};
use crate::base::{Construct, Element, List};
use crate::kernel::recurrent::{Flow, Program, Snapshot, check_membership};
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
        FlowGraph::of(self)
    }
}

/// Looks at the start of a statement. The locations that it can reach are the stack.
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
    environment: &Environment,
    statement: &Arc<Stm>,
    store: &Store,
) -> Result<(), Fault> {
    let choices = premises.one::<Recurrent<Resolved>>()?.program.choices.clone();
    let program =
        Resolved { statement: statement.clone(), environment: environment.clone(), choices };
    with_snapshot(environment, store, |start| check_membership(premises, &program, start))
}

/// The flow graph knows every construct, but a semantics with no rule for one is stuck there.
pub(super) fn has_no(
    construct: Construct,
    statement: &Stm,
    environment: &Environment,
) -> Result<(), Fault> {
    let bodies = environment.bindings.iter().filter_map(|binding| match binding {
        Binding::Procedure(procedure) => Some(&*procedure.body),
        Binding::Variable(..) => None,
    });
    match bodies.chain([statement]).find(|part| part.uses(construct)) {
        Some(part) => {
            Err(Place::SideCondition.fault(format_args!("a statement with no {construct}"), part))
        }
        None => Ok(()),
    }
}
