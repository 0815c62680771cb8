//! The big-step semantics as a function: the reference that every other engine is tested against.

use std::sync::Arc;

use super::big_step;
use super::watch::Watch;
use crate::base::{Meter, Outcome, State, Stop};
use crate::imp::{Claim, Com, Config};
use crate::kernel::{Derivation, End, Evidence, Interpreter, RecurrentSet};

pub(crate) struct BigStep;

impl Interpreter for BigStep {
    type Config = Config;
    type Result = State;
    type Claim = Claim;
    type Set = Arc<RecurrentSet>;

    fn explore(start: &Config, meter: &mut Meter) -> End<State, Config> {
        let mut watch = Watch::new(meter);
        let mut state = start.state.clone();
        // The commands still to run, next one last. It stands in for recursion.
        let mut to_do = vec![&start.command];
        while let Some(command) = to_do.pop() {
            let mut execute = || {
                meter.tick()?;
                match &**command {
                    Com::Skip => {}
                    Com::Assign(x, a) => state.set(*x, a.metered(&state, meter)?),
                    Com::Seq(c1, c2) => to_do.extend([c2, c1]),
                    Com::If(b, c1, c2) => {
                        to_do.push(if b.metered(&state, meter)? { c1 } else { c2 })
                    }
                    Com::While(b, body) => {
                        let holds = b.metered(&state, meter)?;
                        if holds {
                            to_do.extend([command, body]);
                        }
                        return Ok(watch.tested(command, holds, &state, meter));
                    }
                }
                Ok(None)
            };
            match execute() {
                Ok(None) => {}
                Ok(Some(evidence)) => return End::Loops(evidence),
                Err(stop) => return watch.stopped(stop, command, start, meter),
            }
        }
        End::Settled(Outcome::Terminates(state))
    }

    fn produce(
        start: &Config,
        evidence: Option<&Evidence<Config>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        big_step::derive(start, evidence, meter)
    }
}

/// Runs a command with no search for divergence, and shows `watch` each command that it executes,
/// with the state before it. A loop is shown before each of its tests.
pub(crate) fn run_watched<'a>(
    command: &'a Arc<Com>,
    from: &State,
    meter: &mut Meter,
    mut watch: impl FnMut(&'a Arc<Com>, &State),
) -> Result<State, Stop> {
    let (mut state, mut to_do) = (from.clone(), vec![command]);
    while let Some(command) = to_do.pop() {
        meter.tick()?;
        watch(command, &state);
        match &**command {
            Com::Assign(x, a) => state.set(*x, a.metered(&state, meter)?),
            Com::Seq(c1, c2) => to_do.extend([c2, c1]),
            Com::If(b, c1, c2) => to_do.push(if b.metered(&state, meter)? { c1 } else { c2 }),
            Com::While(b, body) if b.metered(&state, meter)? => to_do.extend([command, body]),
            Com::Skip | Com::While(..) => {}
        }
    }
    Ok(state)
}
