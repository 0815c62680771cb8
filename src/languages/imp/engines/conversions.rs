//! The proof that big-step equals small-step, as two functions between derivations.
//!
//! Neither evaluates anything: each reads all it needs from the derivation it is given.

use std::sync::Arc;

use crate::base::State;
use crate::imp::ExecRule::*;
use crate::imp::ReduceRule::*;
use crate::imp::{Claim, Com, Config, Exec, ExecRule, ReduceRule};
use crate::kernel::{Builder, Checked, Derivation, NodeId, Rule, Step, Steps, System};
use crate::search::chain_steps;

/// From `(c, s) ==> s'`, a derivation of `(c, s) -->* (skip, s')`.
/// `None` if the derivation is of another judgment, or the result would pass `max_nodes`.
pub fn big_to_small(big: &Checked<Claim>, max_nodes: usize) -> Option<Derivation<Claim>> {
    enum Pending<'a> {
        Convert(NodeId),
        /// The first part of a sequence has become `skip`, in this state.
        Finish(&'a State),
    }
    let mut out = Reductions { nodes: Builder::new(), steps: Vec::new(), context: Vec::new() };
    let mut tasks = vec![Pending::Convert(big.root())];
    while let Some(task) = tasks.pop().filter(|_| out.nodes.len() < max_nodes) {
        let node = match task {
            Pending::Convert(id) => big.node(id),
            Pending::Finish(state) => {
                let rest = out.context.pop()?;
                let finished = Arc::new(Com::Seq(Com::Skip.into(), rest.clone()));
                out.add(CS_SeqFinish, (&finished, state), (&rest, state));
                continue;
            }
        };
        let Exec { command, from, to } = node.conclusion.get()?;
        let premise = |index: usize| big.node(node.premises[index]).conclusion.get::<Exec>();
        let (skip, rule) = (Arc::new(Com::Skip), ExecRule::named(node.rule)?);
        match &**command {
            Com::Skip | Com::Seq(..) => {}
            Com::Assign(..) => out.add(CS_Ass, (command, from), (&skip, to)),
            Com::If(..) => {
                let rule = if rule == E_IfTrue { CS_IfTrue } else { CS_IfFalse };
                out.add(rule, (command, from), (&premise(0)?.command, from));
            }
            Com::While(b, c) => {
                let round = Arc::new(Com::Seq(c.clone(), command.clone()));
                let unfolded = Arc::new(Com::If(b.clone(), round.clone(), skip.clone()));
                out.add(CS_While, (command, from), (&unfolded, from));
                match rule {
                    E_WhileTrue => out.add(CS_IfTrue, (&unfolded, from), (&round, from)),
                    _ => out.add(CS_IfFalse, (&unfolded, from), (&skip, from)),
                }
            }
        }
        match *node.premises {
            [only] => tasks.push(Pending::Convert(only)),
            [first, second] => {
                let Exec { command: rest, from: between, .. } = premise(1)?;
                out.context.push(rest.clone());
                tasks.extend([
                    Pending::Convert(second),
                    Pending::Finish(between),
                    Pending::Convert(first),
                ]);
            }
            _ => {}
        }
    }
    let state = big.conclusion().get::<Exec>().filter(|_| out.nodes.len() < max_nodes)?.to.clone();
    let root = chain_steps(&mut out.nodes, out.steps, &Config { command: Com::Skip.into(), state });
    Some(out.nodes.finish(root))
}

/// A reduction sequence under construction.
struct Reductions {
    nodes: Builder<Claim>,
    steps: Vec<(Config, NodeId)>,
    /// The commands that wait for the current one to finish, outermost first.
    context: Vec<Arc<Com>>,
}

impl Reductions {
    /// Adds an axiom, lifted through the context by `CS_SeqStep`.
    fn add(&mut self, axiom: ReduceRule, from: (&Arc<Com>, &State), to: (&Arc<Com>, &State)) {
        let [mut from, mut to] =
            [from, to].map(|(c, s)| Config { command: c.clone(), state: s.clone() });
        let mut node = self.nodes.add(axiom, Step { from: from.clone(), to: to.clone() }, &[]);
        for rest in self.context.iter().rev() {
            for config in [&mut from, &mut to] {
                config.command = Arc::new(Com::Seq(config.command.clone(), rest.clone()));
            }
            node = self.nodes.add(CS_SeqStep, Step { from: from.clone(), to: to.clone() }, &[node]);
        }
        self.steps.push((from, node));
    }
}

/// From `(c, s) -->* (skip, s')`, a derivation of `(c, s) ==> s'`, which grows from
/// `E_Skip` by one reduction at a time, last first. `None` for any other conclusion.
pub fn small_to_big(small: &Checked<Claim>) -> Option<Derivation<Claim>> {
    let last = &small.conclusion().get::<Steps<Config>>()?.to;
    let (mut steps, mut sequence) = (Vec::new(), small.root());
    while let [step, rest] = *small.node(sequence).premises {
        steps.push(step);
        sequence = rest;
    }
    let mut big = Builder::new();
    let done = finished(&mut big, &last.command, &last.state)?;
    let root =
        steps.iter().rev().try_fold(done, |after, step| prepend(small, *step, &mut big, after))?;
    Some(big.finish(root))
}

fn finished(big: &mut Builder<Claim>, command: &Arc<Com>, state: &State) -> Option<NodeId> {
    let claim = Exec { command: command.clone(), from: state.clone(), to: state.clone() };
    (**command == Com::Skip).then(|| big.add(E_Skip, claim, &[]))
}

/// From `(c, s) --> (c', s')` and `(c', s') ==> s''`, derives `(c, s) ==> s''`.
fn prepend(
    small: &Checked<Claim>,
    step: NodeId,
    big: &mut Builder<Claim>,
    after: NodeId,
) -> Option<NodeId> {
    let step = small.node(step);
    let Config { command, state } = &step.conclusion.get::<Step<Config>>()?.from;
    let (rule, premises) = match (ReduceRule::named(step.rule)?, &**command) {
        (CS_Ass, _) => (E_Asgn, vec![]),
        (CS_SeqStep, _) => {
            let [first, second] = *big.node(after).premises else { return None };
            (E_Seq, vec![prepend(small, step.premises[0], big, first)?, second])
        }
        (CS_SeqFinish, Com::Seq(skip, _)) => (E_Seq, vec![finished(big, skip, state)?, after]),
        (CS_SeqFinish, _) => return None,
        (CS_IfTrue, _) => (E_IfTrue, vec![after]),
        (CS_IfFalse, _) => (E_IfFalse, vec![after]),
        // What follows derives `if b then (c; while b do c end) else skip end`.
        (CS_While, _) => match ExecRule::named(big.node(after).rule)? {
            E_IfTrue => (E_WhileTrue, big.node(big.node(after).premises[0]).premises.to_vec()),
            _ => (E_WhileFalse, vec![]),
        },
    };
    let to = big[after].get::<Exec>()?.to.clone();
    Some(big.add(rule, Exec { command: command.clone(), from: state.clone(), to }, &premises))
}
