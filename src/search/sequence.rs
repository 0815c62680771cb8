//! Deriving finite and infinite sequences, for any one-step relation.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::base::{Meter, Stop};
use crate::kernel::{
    Builder, Configuration, Derivation, Evidence, Forever, ForeverRule, NodeId, Rule, Step, Steps,
    StepsRule, System, Witness,
};

/// The node of a step and its target, unless there is no step.
type DerivedStep<C> = Result<Option<(NodeId, C)>, Stop>;

/// A configuration whose steps can be derived.
pub(crate) trait Stepper: Configuration + Hash {
    type Claim: System + From<Step<Self>> + From<Steps<Self>> + From<Forever<Self>>;
    type Set;

    /// Derives the step from here.
    fn derive_step(&self, nodes: &mut Builder<Self::Claim>, meter: &mut Meter)
    -> DerivedStep<Self>;

    /// Derives that `set` is recurrent for this configuration's program.
    fn derive_recurrent(&self, set: &Self::Set, nodes: &mut Builder<Self::Claim>) -> NodeId;

    /// Whether this configuration is about to run what `other` runs.
    fn same_control(&self, other: &Self) -> bool;

    /// Given that, whether `set`, which was found for `other`, is evidence for this one too.
    fn is_covered(&self, other: &Self, set: &Self::Set) -> bool;
}

/// Derives `start -->* last`, or with evidence, `start --> forever`.
pub(crate) fn derive_sequence<C: Stepper>(
    start: &C,
    evidence: Option<&Evidence<C, C::Set>>,
    meter: &mut Meter,
) -> Result<Derivation<C::Claim>, Stop> {
    derive_sequence_by(C::derive_step, start, evidence, meter)
}

/// [`derive_sequence`], where there is a choice of step and `derive_step` makes it.
pub(crate) fn derive_sequence_by<C: Stepper>(
    mut derive_step: impl FnMut(&C, &mut Builder<C::Claim>, &mut Meter) -> DerivedStep<C>,
    start: &C,
    evidence: Option<&Evidence<C, C::Set>>,
    meter: &mut Meter,
) -> Result<Derivation<C::Claim>, Stop> {
    let mut nodes = Builder::new();
    let mut steps: Vec<(C, NodeId)> = Vec::new();
    let mut seen = FxHashMap::default();
    let mut here = start.clone();
    loop {
        match evidence.filter(|evidence| here.same_control(&evidence.at)) {
            Some(Evidence { at, witness: Witness::Set(set) }) if here.is_covered(at, set) => {
                let premise = here.derive_recurrent(set, &mut nodes);
                let rule = ForeverRule::infseq_recurrent.name();
                let tail = nodes.add_named(rule, Forever { from: here }.into(), &[premise]);
                return Ok(chain_forever(nodes, steps, tail));
            }
            Some(Evidence { witness: Witness::Cycle, .. }) => {
                if let Some(first) = seen.insert(here.clone(), steps.len()) {
                    // The chain is added last step first, so this is where step `first` will be.
                    let again = NodeId::new(nodes.len() + (steps.len() - 1 - first));
                    return Ok(chain_forever(nodes, steps, again));
                }
            }
            _ => {}
        }
        meter.room_for(nodes.len() + steps.len())?;
        let step = match derive_step(&here, &mut nodes, meter) {
            Err(Stop::DivisionByZero) => None,
            step => step?,
        };
        let Some((step, next)) = step else {
            let root = chain_steps(&mut nodes, steps, &here);
            return Ok(nodes.finish(root));
        };
        steps.push((std::mem::replace(&mut here, next), step));
    }
}

/// Derives a finite sequence from its steps, each given with the configuration that it leaves.
pub(crate) fn chain_steps<C: Stepper>(
    nodes: &mut Builder<C::Claim>,
    steps: Vec<(C, NodeId)>,
    last: &C,
) -> NodeId {
    let claim = |from| Steps { from, to: last.clone() }.into();
    let empty = nodes.add_named(StepsRule::star_refl.name(), claim(last.clone()), &[]);
    steps.into_iter().rev().fold(empty, |rest, (from, step)| {
        nodes.add_named(StepsRule::star_step.name(), claim(from), &[step, rest])
    })
}

/// Derives an infinite sequence from its first steps and the node for the rest of it.
fn chain_forever<C: Stepper>(
    mut nodes: Builder<C::Claim>,
    steps: Vec<(C, NodeId)>,
    tail: NodeId,
) -> Derivation<C::Claim> {
    let root = steps.into_iter().rev().fold(tail, |rest, (from, step)| {
        nodes.add_named(ForeverRule::infseq_step.name(), Forever { from }.into(), &[step, rest])
    });
    nodes.finish(root)
}
