//! The small-step semantics as a function, and as a producer of reduction sequences.

use std::sync::Arc;

use super::watch::Watch;
use crate::base::{Meter, Outcome, State, Stop};
use crate::imp::ReduceRule::*;
use crate::imp::{Claim, Com, Config, ReduceRule};
use crate::kernel::{Builder, Derivation, End, Evidence, Interpreter, NodeId, RecurrentSet, Step};
use crate::search::{Stepper, derive_sequence};

/// One reduction, or `None` from `skip`. `used` sees each rule instance, the axiom first.
pub(crate) fn reduce(
    from: &Config,
    meter: &mut Meter,
    used: &mut impl FnMut(ReduceRule, &Config, &Config),
) -> Result<Option<Config>, Stop> {
    let mut state = from.state.clone();
    let (rule, command) = match &*from.command {
        Com::Skip => return Ok(None),
        Com::Assign(x, a) => {
            state.set(*x, a.metered(&from.state, meter)?);
            (CS_Ass, Arc::new(Com::Skip))
        }
        Com::Seq(c1, c2) => match reduce(&Config { command: c1.clone(), state }, meter, used)? {
            Some(next) => {
                state = next.state;
                (CS_SeqStep, Arc::new(Com::Seq(next.command, c2.clone())))
            }
            None => {
                state = from.state.clone();
                (CS_SeqFinish, c2.clone())
            }
        },
        Com::If(b, c1, _) if b.metered(&state, meter)? => (CS_IfTrue, c1.clone()),
        Com::If(_, _, c2) => (CS_IfFalse, c2.clone()),
        Com::While(b, c) => {
            let round = Com::Seq(c.clone(), from.command.clone());
            (CS_While, Arc::new(Com::If(b.clone(), round.into(), Com::Skip.into())))
        }
    };
    if rule != CS_SeqStep {
        meter.tick()?;
    }
    let to = Config { command, state };
    used(rule, from, &to);
    Ok(Some(to))
}

impl Config {
    /// The command, the first part of it if it is a sequence, the first part of that, and so on.
    fn fronts(&self) -> impl Iterator<Item = &Arc<Com>> {
        std::iter::successors(Some(&self.command), |command| match &***command {
            Com::Seq(first, _) => Some(first),
            _ => None,
        })
    }

    /// The command that the next reduction works on.
    pub(crate) fn focus(&self) -> &Arc<Com> {
        self.fronts().last().unwrap_or(&self.command)
    }
}

pub(crate) struct SmallStep;

impl Interpreter for SmallStep {
    type Config = Config;
    type Result = State;
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn explore(start: &Config, meter: &mut Meter) -> End<State, Config> {
        let (mut watch, mut here) = (Watch::new(meter), start.clone());
        // A loop that has just become an `if`, whose test the next reduction decides.
        let mut unfolded: Option<Arc<Com>> = None;
        loop {
            let mut axiom = None;
            let next = match reduce(&here, meter, &mut |rule, _, _| _ = axiom.get_or_insert(rule)) {
                Ok(Some(next)) => next,
                Ok(None) => return End::Settled(Outcome::Terminates(here.state)),
                Err(stop) => {
                    let command = unfolded.as_ref().unwrap_or(here.focus());
                    return watch.stopped(stop, command, start, meter);
                }
            };
            if let Some(command) = unfolded.take()
                && let Some(found) =
                    watch.tested(&command, axiom == Some(CS_IfTrue), &here.state, meter)
            {
                return End::Loops(found);
            }
            unfolded = (axiom == Some(CS_While)).then(|| here.focus().clone());
            here = next;
        }
    }

    fn produce(
        start: &Config,
        evidence: Option<&Evidence<Config>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        derive_sequence(start, evidence, meter)
    }
}

impl Stepper for Config {
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn derive_step(
        &self,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, Config)>, Stop> {
        let mut last: Option<NodeId> = None;
        let next = reduce(self, meter, &mut |rule, from, to| {
            last =
                Some(nodes.add(rule, Step { from: from.clone(), to: to.clone() }, last.as_slice()));
        })?;
        Ok(last.zip(next))
    }

    /// A set found for the first part of a command serves the whole, which numbers that part first.
    fn derive_recurrent(&self, set: &Arc<RecurrentSet>, nodes: &mut Builder<Claim>) -> NodeId {
        nodes.add_recurrent(set, self.command.clone())
    }

    fn same_control(&self, other: &Config) -> bool {
        self.fronts().any(|front| Arc::ptr_eq(front, &other.command))
    }

    fn is_covered(&self, other: &Config, _: &Arc<RecurrentSet>) -> bool {
        self.state == other.state
    }
}
