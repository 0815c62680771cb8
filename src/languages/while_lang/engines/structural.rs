//! The structural semantics as a function, and as a producer of derivation sequences.

use std::sync::Arc;

use super::explorable::{Focus, ResolvedSet, Route};
use super::search::search;
use crate::base::{Meter, Numbers, State, Stop};
use crate::kernel::{Builder, Derivation, NodeId, Step};
use crate::search::{Stepper, derive_sequence_by};
use crate::while_lang::StructuralRule::*;
use crate::while_lang::semantics::with_snapshot;
use crate::while_lang::{Claim, Config, Environment, Resolved, Stm, StructuralRule};

/// The search for one of the steps of a statement, which come in the order of the text.
struct Reducer<'a, Used> {
    state: &'a State,
    to_skip: usize,
    meter: &'a mut Meter,
    /// Sees each rule instance of that step, the axiom first.
    used: Used,
}

impl<Used: FnMut(StructuralRule, &Arc<Stm>, &Config)> Reducer<'_, Used> {
    fn reduce(&mut self, statement: &Arc<Stm>) -> Result<Option<Config>, Stop> {
        if matches!(**statement, Stm::Par(..)) {
            self.meter.tick()?;
        }
        let step = match &**statement {
            Stm::Seq(s1, s2) => self.within(s1, s2, [comp_1_sos, comp_2_sos], Stm::Seq)?,
            Stm::Par(s1, s2) => match self.within(s1, s2, [par_1_sos, par_2_sos], Stm::Par)? {
                None => self.within(s2, s1, [par_3_sos, par_4_sos], |s2, s1| Stm::Par(s1, s2))?,
                step => step,
            },
            Stm::Or(s1, s2) => [(or_1_sos, s1), (or_2_sos, s2)]
                .into_iter()
                .find_map(|(rule, side)| self.offer(rule, Some(side.clone()), self.state.clone())),
            _ => match self.axiom(statement) {
                Err(Stop::DivisionByZero | Stop::NoRule) => None,
                step => step?,
            },
        };
        Ok(step.map(|(rule, to)| {
            (self.used)(rule, statement, &to);
            to
        }))
    }

    /// A step of `part`, by one rule if some of it is left and by another if none is.
    /// `join` puts what is left together with the `other` part.
    fn within(
        &mut self,
        part: &Arc<Stm>,
        other: &Arc<Stm>,
        [unfinished, finished]: [StructuralRule; 2],
        join: fn(Arc<Stm>, Arc<Stm>) -> Stm,
    ) -> Result<Option<(StructuralRule, Config)>, Stop> {
        let Some(Config { state, statement }) = self.reduce(part)? else { return Ok(None) };
        let (rule, rest) = match statement {
            Some(rest) => (unfinished, join(rest, other.clone()).into()),
            None => (finished, other.clone()),
        };
        Ok(Some((rule, Config { state, statement: Some(rest) })))
    }

    fn axiom(&mut self, statement: &Arc<Stm>) -> Result<Option<(StructuralRule, Config)>, Stop> {
        let mut state = self.state.clone();
        let (rule, rest) = match &**statement {
            Stm::Assign(x, a) => {
                state.set(*x, a.metered(self.state, self.meter)?);
                (ass_sos, None)
            }
            Stm::Skip => (skip_sos, None),
            Stm::If(b, s1, _) if b.metered(self.state, self.meter)? => {
                (if_tt_sos, Some(s1.clone()))
            }
            Stm::If(_, _, s2) => (if_ff_sos, Some(s2.clone())),
            Stm::While(b, s) => {
                let round = Stm::Seq(s.clone(), statement.clone());
                (while_sos, Some(Stm::If(b.clone(), round.into(), Stm::Skip.into()).into()))
            }
            _ => return Err(Stop::NoRule),
        };
        Ok(self.offer(rule, rest, state))
    }

    fn offer(
        &mut self,
        rule: StructuralRule,
        statement: Option<Arc<Stm>>,
        state: State,
    ) -> Option<(StructuralRule, Config)> {
        let is_wanted = self.to_skip == 0;
        self.to_skip = self.to_skip.saturating_sub(1);
        is_wanted.then_some((rule, Config { state, statement }))
    }
}

/// The statement that the next step works on, or a `par` that holds it.
pub(super) fn front(mut statement: &Arc<Stm>) -> &Arc<Stm> {
    while let Stm::Seq(first, _) = &**statement {
        statement = first;
    }
    statement
}

/// The first statement about to take a step that `is_wanted`, on any side of a `par`.
pub(super) fn find_front(statement: &Arc<Stm>, is_wanted: fn(&Stm) -> bool) -> Option<&Arc<Stm>> {
    let front = front(statement);
    match &**front {
        Stm::Par(s1, s2) => find_front(s1, is_wanted).or_else(|| find_front(s2, is_wanted)),
        _ => is_wanted(front).then_some(front),
    }
}

fn unobserved(_: StructuralRule, _: &Arc<Stm>, _: &Config) {}

impl Config {
    fn nth_step(
        &self,
        to_skip: usize,
        meter: &mut Meter,
        used: impl FnMut(StructuralRule, &Arc<Stm>, &Config),
    ) -> Result<Option<Config>, Stop> {
        let Some(statement) = &self.statement else { return Ok(None) };
        let next = Reducer { state: &self.state, to_skip, meter, used }.reduce(statement)?;
        next.map(|next| meter.tick().map(|()| next)).transpose()
    }

    fn may_fork(&self) -> bool {
        let Some(statement) = &self.statement else { return false };
        matches!(**front(statement), Stm::Or(..) | Stm::Par(..))
    }

    /// Where each of its steps leads.
    pub(crate) fn successors(&self, meter: &mut Meter) -> Result<Vec<Config>, Stop> {
        let steps = (0..).take(if self.may_fork() { usize::MAX } else { 1 });
        steps.map_while(|n| self.nth_step(n, meter, unobserved).transpose()).collect()
    }

    pub(super) fn derive_nth_step(
        &self,
        n: usize,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, Config)>, Stop> {
        let mut last: Option<NodeId> = None;
        let next = self.nth_step(n, meter, |rule, statement, to| {
            let from = Config { state: self.state.clone(), statement: Some(statement.clone()) };
            last = Some(nodes.add(rule, Step { from, to: to.clone() }, last.as_slice()));
        })?;
        Ok(last.zip(next))
    }
}

impl Focus for Config {
    fn loop_head(&self) -> Option<usize> {
        let found = find_front(self.statement.as_ref()?, |front| matches!(front, Stm::While(..)))?;
        Some(Arc::as_ptr(found).addr())
    }

    fn repeats(&self, earlier: &Config) -> bool {
        self == earlier
    }

    fn search(&self, every_run: bool, numbers: Numbers, allowance: u64) -> Option<ResolvedSet> {
        let start = (&Environment::default(), self.statement.as_ref()?, &self.state.clone().into());
        search(start, every_run, numbers, allowance)
    }

    fn is_in_set(&self, found_at: &Config, resolved: &ResolvedSet) -> bool {
        self.statement == found_at.statement
            && with_snapshot(&Environment::default(), &self.state.clone().into(), |start| {
                resolved.set.contains(start)
            })
    }

    fn produce(&self, route: &Route<Config>, meter: &mut Meter) -> Result<Derivation<Claim>, Stop> {
        let mut choose = route.chooser();
        let derive_step = |from: &Config, nodes: &mut Builder<Claim>, meter: &mut Meter| {
            let mut spare = Meter::new(meter.numbers, meter.budget);
            let forks = from.may_fork() && from.nth_step(1, &mut spare, unobserved)?.is_some();
            from.derive_nth_step(if forks { choose() } else { 0 }, nodes, meter)
        };
        derive_sequence_by(derive_step, self, route.evidence.as_ref(), meter)
    }
}

impl Stepper for Config {
    type Claim = Claim;
    type Set = ResolvedSet;

    fn derive_step(
        &self,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, Config)>, Stop> {
        self.derive_nth_step(0, nodes, meter)
    }

    fn derive_recurrent(&self, resolved: &ResolvedSet, nodes: &mut Builder<Claim>) -> NodeId {
        let statement = self.statement.clone().unwrap_or_else(|| Stm::Skip.into());
        let program = Resolved::new(&statement, &Environment::default(), &resolved.choices);
        nodes.add_recurrent(&resolved.set, program)
    }

    fn same_control(&self, other: &Config) -> bool {
        self.loop_head().is_some()
            || self.statement.as_ref().map(Arc::as_ptr) == other.statement.as_ref().map(Arc::as_ptr)
    }

    fn is_covered(&self, other: &Config, resolved: &ResolvedSet) -> bool {
        self.is_in_set(other, resolved)
    }
}
