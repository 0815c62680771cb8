//! Producing derivations in the natural semantics, of termination and of divergence.
//!
//! Going down, each rule applied waits for its premises. If the run ends, the waiting rules
//! conclude [`Natural`] on the way up; if it meets its evidence or a dead end, they conclude divergence.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::explorable::{Focus, ResolvedSet, Route};
use super::search::search;
use crate::base::{Construct, Meter, Num, Numbers, State, Stop};
use crate::kernel::{Builder, DEAD_END, Derivation, Evidence, MayDiverge, NodeId, Rule, Witness};
use crate::while_lang::ScopedDivergesRule::*;
use crate::while_lang::ScopedRule::*;
use crate::while_lang::semantics::{Goal, with_snapshot};
use crate::while_lang::{
    Block, Case, Claim, Declares, DeclaresRule, Environment, Natural, Resolved, ScopedDivergesRule,
    ScopedRule, Stm, Store,
};

impl Goal {
    pub(super) fn of(case: &Case) -> Goal {
        let is_scoped = case.program.uses(Construct::Blocks);
        let environment =
            if is_scoped { Environment::new(case.scoping) } else { Environment::default() };
        let (store, statement) = (case.state.clone().into(), case.program.clone());
        Goal { store, environment, statement, is_called: false, is_scoped }
    }
}

impl Focus for Goal {
    fn loop_head(&self) -> Option<usize> {
        (self.is_called || matches!(*self.statement, Stm::While(..)))
            .then(|| Arc::as_ptr(&self.statement).addr())
    }

    fn repeats(&self, earlier: &Goal) -> bool {
        let reachable = |store| self.environment.reachable(store);
        Arc::ptr_eq(&self.statement, &earlier.statement)
            && self.store.state == earlier.store.state
            && self.environment == earlier.environment
            && reachable(&self.store).eq(reachable(&earlier.store))
    }

    fn search(&self, every_run: bool, numbers: Numbers, allowance: u64) -> Option<ResolvedSet> {
        search((&self.environment, &self.statement, &self.store), every_run, numbers, allowance)
    }

    fn is_in_set(&self, found_at: &Goal, resolved: &ResolvedSet) -> bool {
        Arc::ptr_eq(&self.statement, &found_at.statement)
            && self.environment.renumbered() == found_at.environment.renumbered()
            && with_snapshot(&self.environment, &self.store, |start| resolved.set.contains(start))
    }

    fn produce(&self, route: &Route<Goal>, meter: &mut Meter) -> Result<Derivation<Claim>, Stop> {
        let (mut producer, mut goal, mut choose) =
            (Producer::default(), self.clone(), route.chooser());
        loop {
            if let Some(innermost) = route.evidence.as_ref().and_then(|e| producer.meet(e, &goal)) {
                return Ok(producer.conclude_divergence(innermost));
            }
            meter.tick()?;
            meter.room_for(producer.nodes.len() + producer.waiting.len())?;
            goal = match producer.apply_rule(goal.clone(), &mut choose, meter) {
                Err(Stop::DivisionByZero | Stop::NoRule) => {
                    let dead_end = producer.nodes.add_named(DEAD_END, goal.divergence(), &[]);
                    return Ok(producer.conclude_divergence(dead_end));
                }
                Err(stop) => return Err(stop),
                Ok(Some(next)) => next,
                Ok(None) => {
                    let root = NodeId::new(producer.nodes.len() - 1);
                    return Ok(producer.nodes.finish(root));
                }
            };
        }
    }
}

/// A rule instance whose premises are still being derived.
struct Waiting {
    rule: ScopedRule,
    goal: Goal,
    /// The statement of its second premise, if that is still to run.
    then: Option<Arc<Stm>>,
    first_premise: Option<NodeId>,
}

/// All that decides what a loop or a procedure will do.
type RoundKey = (usize, Environment, State, Vec<Num>);

#[derive(Default)]
struct Producer {
    nodes: Builder<Claim>,
    waiting: Vec<Waiting>,
    /// Where each loop or procedure waits, if a cycle is expected. One that has finished is stale.
    rounds: FxHashMap<RoundKey, usize>,
}

impl Producer {
    /// Applies the rule for a goal, and gives the next goal unless the run has ended.
    fn apply_rule(
        &mut self,
        goal: Goal,
        choose: &mut impl FnMut() -> usize,
        meter: &mut Meter,
    ) -> Result<Option<Goal>, Stop> {
        let (view, mut next) =
            (goal.environment.view(&goal.store), Goal { is_called: false, ..goal.clone() });
        let mut first_premise = None;
        let (rule, first, then) = match &*goal.statement {
            Stm::Assign(x, a) => {
                goal.environment.assign(&mut next.store, *x, a.metered(&view, meter)?);
                (ass_ns, None, None)
            }
            Stm::Skip => (skip_ns, None, None),
            Stm::Seq(s1, s2) => (comp_ns, Some(s1), Some(s2)),
            Stm::If(b, s1, _) if b.metered(&view, meter)? => (if_tt_ns, Some(s1), None),
            Stm::If(_, _, s2) => (if_ff_ns, Some(s2), None),
            Stm::While(b, s) if b.metered(&view, meter)? => {
                (while_tt_ns, Some(s), Some(&goal.statement))
            }
            Stm::While(..) => (while_ff_ns, None, None),
            Stm::Or(s1, _) if choose() == 0 => (or_1_ns, Some(s1), None),
            Stm::Or(_, s2) => (or_2_ns, Some(s2), None),
            Stm::Block(block) => {
                first_premise = Some(self.declare(block, &mut next, meter)?);
                (block_ns, Some(&block.body), None)
            }
            Stm::Call(p) => {
                let (body, inner) = goal.environment.callee(*p).ok_or(Stop::NoRule)?;
                (next.environment, next.is_called) = (inner, true);
                (call_rec_ns, Some(body), None)
            }
            Stm::Abort | Stm::Par(..) => return Err(Stop::NoRule),
        };
        let (first, then) = (first.cloned(), then.cloned());
        self.waiting.push(Waiting { rule, goal, then, first_premise });
        Ok(match first {
            Some(statement) => Some(Goal { statement, ..next }),
            None => self.conclude_termination(next.store),
        })
    }

    /// Derives a block's declarations, and takes `goal` inside them.
    fn declare(
        &mut self,
        block: &Block,
        goal: &mut Goal,
        meter: &mut Meter,
    ) -> Result<NodeId, Stop> {
        let mut stages = Vec::new();
        for variables in block.variables.iter_tails() {
            stages.push((goal.environment.clone(), variables.clone(), goal.store.clone()));
            if let Some((first, _)) = variables.split() {
                let value = first.value.metered(&goal.environment.view(&goal.store), meter)?;
                goal.environment = goal.environment.declare(&mut goal.store, first.variable, value);
            }
        }
        let mut rest = None;
        for (outer, variables, from) in stages.into_iter().rev() {
            let (inner, to) = (goal.environment.clone(), goal.store.clone());
            let claim = Declares { outer, variables, from, inner, to };
            let rule = if rest.is_some() { DeclaresRule::var_ns } else { DeclaresRule::none_ns };
            rest = Some(self.nodes.add(rule, claim, rest.as_slice()));
        }
        goal.environment = goal.environment.with_procedures(&block.procedures);
        rest.ok_or(Stop::NoRule)
    }

    /// Concludes every rule that now has all its premises, and gives the next goal.
    fn conclude_termination(&mut self, mut store: Store) -> Option<Goal> {
        let mut last_premise = None;
        while let Some(Waiting { rule, goal, first_premise, .. }) =
            self.waiting.pop_if(|step| step.then.is_none())
        {
            let Goal { environment, statement, store: from, is_scoped, .. } = goal;
            if let Stm::Block(block) = &*statement {
                store = environment.leave(block, &from, store);
            }
            let to = store.clone();
            let claim = match is_scoped {
                true => Natural::<true> { environment, statement, from, to }.into(),
                false => Natural::<false> { environment, statement, from, to }.into(),
            };
            let premises: smallvec::SmallVec<[NodeId; 2]> =
                first_premise.into_iter().chain(last_premise).collect();
            last_premise = Some(self.nodes.add_named(rule.name(), claim, &premises));
        }
        let step = self.waiting.last_mut()?;
        step.first_premise = last_premise;
        Some(Goal { statement: step.then.take()?, store, is_called: false, ..step.goal.clone() })
    }

    /// If the evidence shows that this goal diverges, the node that says so.
    fn meet(&mut self, evidence: &Evidence<Goal, ResolvedSet>, goal: &Goal) -> Option<NodeId> {
        let Goal { environment, statement, store, .. } = goal;
        if let Witness::Set(resolved) = &evidence.witness {
            return goal.is_in_set(&evidence.at, resolved).then(|| {
                let program = Resolved::new(statement, environment, &resolved.choices);
                let premise = self.nodes.add_recurrent(&resolved.set, program);
                self.diverges(recurrent_inf, goal.clone(), &[premise])
            });
        }
        let reachable = || environment.reachable(store).cloned().collect();
        let key = (goal.loop_head()?, environment.clone(), store.state.clone(), reachable());
        let round = self.rounds.insert(key, self.waiting.len())?;
        let earlier = &self.waiting.get(round).filter(|step| goal.repeats(&step.goal))?.goal;
        // Waiting rules become nodes last first, so this is where that round will be.
        let again = self.nodes.len() + (self.waiting.len() - 1 - round);
        Some(match earlier.store.next() == store.next() {
            true => NodeId::new(again),
            false => self.diverges(forget_inf, goal.clone(), &[NodeId::new(again + 1)]),
        })
    }

    fn diverges(&mut self, rule: ScopedDivergesRule, goal: Goal, premises: &[NodeId]) -> NodeId {
        self.nodes.add_named(rule.name(), goal.divergence(), premises)
    }

    /// Concludes every waiting rule from the divergence of the premise that it waits for.
    fn conclude_divergence(mut self, mut diverging: NodeId) -> Derivation<Claim> {
        while let Some(Waiting { rule, goal, first_premise, .. }) = self.waiting.pop() {
            let rule = match (rule, first_premise) {
                (comp_ns, None) => comp_1_inf,
                (comp_ns, Some(_)) => comp_2_inf,
                (if_tt_ns, _) => if_tt_inf,
                (if_ff_ns, _) => if_ff_inf,
                (or_1_ns, _) => or_1_inf,
                (or_2_ns, _) => or_2_inf,
                (block_ns, _) => block_inf,
                (call_rec_ns, _) => call_inf,
                (_, None) => while_body_inf,
                (_, Some(_)) => while_loop_inf,
            };
            let premises: Vec<NodeId> = first_premise.into_iter().chain([diverging]).collect();
            diverging = self.diverges(rule, goal, &premises);
        }
        self.nodes.finish(diverging)
    }
}
