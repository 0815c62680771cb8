//! Producing big-step derivations, of termination and of divergence.
//!
//! The two are one computation. Going down, each rule applied waits for its premises.
//! If the run ends, the waiting rules conclude [`Exec`] on the way up; if it meets its
//! evidence instead, or a dead end, the same rules conclude [`Diverges`].

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{Meter, State, Stop};
use crate::imp::ExecRule::*;
use crate::imp::{Claim, Com, Config, Diverges, DivergesRule, Exec, ExecRule};
use crate::kernel::{Builder, DEAD_END, Derivation, Evidence, NodeId, Witness};

/// A rule instance whose premises are still being derived.
struct Waiting<'a> {
    rule: ExecRule,
    command: &'a Arc<Com>,
    from: State,
    /// The command of its second premise, if it has two.
    then: Option<&'a Arc<Com>>,
    first_premise: Option<NodeId>,
}

pub(super) fn derive(
    start: &Config,
    evidence: Option<&Evidence<Config>>,
    meter: &mut Meter,
) -> Result<Derivation<Claim>, Stop> {
    let mut nodes = Builder::new();
    let mut waiting: Vec<Waiting<'_>> = Vec::new();
    // For the loop that cycles: the state at each round, and where that round waits.
    let mut rounds = FxHashMap::default();
    let (mut command, mut state) = (&start.command, start.state.clone());
    loop {
        let here = evidence.filter(|evidence| Arc::ptr_eq(&evidence.at.command, command));
        match here {
            Some(Evidence { at, witness: Witness::Set(set) }) if at.state == state => {
                let premise = nodes.add_recurrent(set, command.clone());
                let claim = Diverges { command: command.clone(), from: state };
                let leaf = nodes.add(DivergesRule::Einf_Recurrent, claim, &[premise]);
                return Ok(conclude_divergence(nodes, waiting, leaf));
            }
            Some(Evidence { witness: Witness::Cycle, .. }) => {
                if let Some(first) = rounds.insert(state.clone(), waiting.len()) {
                    // Waiting rules become nodes last first, so this is where that round will be.
                    let again = NodeId::new(nodes.len() + (waiting.len() - 1 - first));
                    return Ok(conclude_divergence(nodes, waiting, again));
                }
            }
            _ => {}
        }

        meter.tick()?;
        meter.room_for(nodes.len() + waiting.len())?;
        let from = state.clone();
        let (rule, first, then) = match apply_rule(command, &mut state, meter) {
            Err(Stop::DivisionByZero) => {
                let claim = Diverges { command: command.clone(), from };
                let dead_end = nodes.add_named(DEAD_END, claim.into(), &[]);
                return Ok(conclude_divergence(nodes, waiting, dead_end));
            }
            applied => applied?,
        };
        if rule == E_WhileFalse && here.is_some() {
            rounds.clear();
        }
        waiting.push(Waiting { rule, command, from, then, first_premise: None });
        command = match first {
            Some(first) => first,
            None => match conclude_termination(&mut nodes, &mut waiting, &state) {
                Some(next) => next,
                None => {
                    let root = NodeId::new(nodes.len() - 1);
                    return Ok(nodes.finish(root));
                }
            },
        };
    }
}

type Part<'a> = Option<&'a Arc<Com>>;

/// The rule for a command, and the commands of its two premises.
fn apply_rule<'a>(
    command: &'a Arc<Com>,
    state: &mut State,
    meter: &mut Meter,
) -> Result<(ExecRule, Part<'a>, Part<'a>), Stop> {
    Ok(match &**command {
        Com::Skip => (E_Skip, None, None),
        Com::Assign(x, a) => {
            state.set(*x, a.metered(&*state, meter)?);
            (E_Asgn, None, None)
        }
        Com::Seq(c1, c2) => (E_Seq, Some(c1), Some(c2)),
        Com::If(b, c1, _) if b.metered(&*state, meter)? => (E_IfTrue, Some(c1), None),
        Com::If(_, _, c2) => (E_IfFalse, Some(c2), None),
        Com::While(b, c) if b.metered(&*state, meter)? => (E_WhileTrue, Some(c), Some(command)),
        Com::While(..) => (E_WhileFalse, None, None),
    })
}

/// Concludes every rule that now has all its premises, and gives the next command to run.
fn conclude_termination<'a>(
    nodes: &mut Builder<Claim>,
    waiting: &mut Vec<Waiting<'a>>,
    to: &State,
) -> Option<&'a Arc<Com>> {
    let mut last_premise = None;
    while let Some(step) = waiting.pop_if(|step| step.then.is_none()) {
        let claim = Exec { command: step.command.clone(), from: step.from, to: to.clone() };
        last_premise = Some(match (step.first_premise, last_premise) {
            (Some(first), Some(second)) => nodes.add(step.rule, claim, &[first, second]),
            (_, only) => nodes.add(step.rule, claim, only.as_slice()),
        });
    }
    let step = waiting.last_mut()?;
    step.first_premise = last_premise;
    step.then.take()
}

/// Concludes every waiting rule from the divergence of the premise that it waits for.
fn conclude_divergence(
    mut nodes: Builder<Claim>,
    waiting: Vec<Waiting<'_>>,
    innermost: NodeId,
) -> Derivation<Claim> {
    use DivergesRule::*;
    let root = waiting.into_iter().rev().fold(innermost, |diverging, step| {
        let claim = Diverges { command: step.command.clone(), from: step.from };
        match (step.rule, step.first_premise) {
            (E_Seq, None) => nodes.add(Einf_Seq_1, claim, &[diverging]),
            (E_Seq, Some(first)) => nodes.add(Einf_Seq_2, claim, &[first, diverging]),
            (E_IfTrue, _) => nodes.add(Einf_IfTrue, claim, &[diverging]),
            (E_IfFalse, _) => nodes.add(Einf_IfFalse, claim, &[diverging]),
            (_, None) => nodes.add(Einf_WhileBody, claim, &[diverging]),
            (_, Some(round)) => nodes.add(Einf_WhileLoop, claim, &[round, diverging]),
        }
    });
    nodes.finish(root)
}
