//! Checking one step of a derivation that may have holes.

use crate::base::Numbers;
use crate::kernel::{Calculus, Derivation, Fault, Node, NodeId, Place, Premises, System};
use crate::stored::{HOLE, Sketch};

/// Whether a step is itself unfinished.
pub(super) fn is_open(node: &Node<'_, Sketch>) -> bool {
    node.rule == HOLE || node.conclusion.stated().is_none()
}

/// The premises that are nodes of the derivation, as all but a forged one's are.
pub(super) fn premises_of(derivation: &Derivation<Sketch>, id: NodeId) -> Vec<&Sketch> {
    let present = derivation.node(id).premises.iter().filter(|id| id.index() < derivation.size());
    present.map(|id| derivation.node(*id).conclusion).collect()
}

/// Checks one step by itself.
pub(super) fn check_step(
    conclusion: &Sketch,
    rule: &str,
    premises: &[&Sketch],
    numbers: Numbers,
) -> Result<(), Fault> {
    let premises: Vec<_> = premises.iter().map(|premise| premise.statement()).collect();
    conclusion.statement().check_by(rule, Premises(&premises), numbers)
}

/// All that can be checked of a step whose statement is not complete.
pub(super) fn check_name(calculus: &Calculus, rule: &str) -> Result<(), Fault> {
    let exists =
        rule == HOLE || calculus.judgments.iter().any(|form| (form.rules)().contains(&rule));
    let expected = format_args!("one of `juicio rules {}`", calculus.name);
    exists.then_some(()).ok_or_else(|| Place::Rule.fault(expected, rule))
}

/// Checks a step as far as its first premise that is vague.
pub(super) fn check_so_far(
    node: &Node<'_, Sketch>,
    premises: &[&Sketch],
    numbers: Numbers,
) -> Result<(), Fault> {
    let has_blank = premises.iter().any(|premise| premise.is_blank());
    check_step(node.conclusion, node.rule, premises, numbers).or_else(|fault| match fault.place {
        Place::PremiseCount if has_blank => Ok(()),
        Place::Premise(position) if premises[position - 1].stated().is_none() => Ok(()),
        _ => Err(fault),
    })
}
