//! Running the small-step machine, and deriving its sequences.
//!
//! Every call leaves a frame, so an endless run never repeats a configuration. Its
//! evidence is always a recurrent set.

use std::hash::{Hash, Hasher};

use super::execute::execute;
use crate::base::{List, Meter, Outcome, Stop};
use crate::kernel::{Builder, Derivation, End, Evidence, Interpreter, NodeId, Step};
use crate::miniml::engines::halt::Halt;
use crate::miniml::engines::search::CallSet;
use crate::miniml::engines::watch::Watch;
use crate::miniml::semantics::Activation;
use crate::miniml::{Claim, Config, InstrRule, Machine, Memory, Secd};
use crate::search::{Stepper, derive_sequence};

/// The transition from a configuration, or `None` at the end of the code.
pub(crate) fn transition(
    from: &Config<Secd>,
    meter: &mut Meter,
) -> Result<Option<(InstrRule, Config<Secd>)>, Halt> {
    let Some((instruction, rest)) = from.code.split() else { return Ok(None) };
    let (rule, effect) = execute(instruction, &from.memory(), meter)?;
    Ok(Some((rule, effect.into_config(rest, &from.env))))
}

impl<M: Machine> Config<M> {
    pub(crate) fn activation(&self) -> Activation<M> {
        Activation { body: self.code.clone(), env: self.env.clone() }
    }

    /// A call that never returns does so on any stack, so evidence needs none.
    pub(crate) fn of_call(call: Activation<M>) -> Config<M> {
        Config { code: call.body, env: call.env, stack: List::new() }
    }
}

pub(crate) struct SmallMachine;

impl Interpreter for SmallMachine {
    type Config = Config<Secd>;
    type Result = Memory<Secd>;
    type Claim = Claim;
    type Set = CallSet<Secd>;

    fn explore(
        start: &Config<Secd>,
        meter: &mut Meter,
    ) -> End<Memory<Secd>, Config<Secd>, CallSet<Secd>> {
        let (mut here, mut watch) = (start.clone(), Watch::new(&start.activation(), meter));
        loop {
            let rule;
            (rule, here) = match transition(&here, meter) {
                Ok(Some(step)) => step,
                Ok(None) => return End::Settled(Outcome::Terminates(here.memory())),
                Err(halt) => return watch.halted(halt, meter, Config::of_call),
            };
            match rule {
                InstrRule::I_App | InstrRule::I_AppRec => {
                    watch.call(&here.activation(), here.stack.len() + 1, meter);
                    if let Some(evidence) = watch.search_if_due(meter, Config::of_call) {
                        return End::Loops(evidence);
                    }
                }
                InstrRule::I_Ret => watch.unwind(here.stack.len()),
                _ => {}
            }
        }
    }

    fn produce(
        start: &Config<Secd>,
        evidence: Option<&Evidence<Config<Secd>, CallSet<Secd>>>,
        meter: &mut Meter,
    ) -> Result<Derivation<Claim>, Stop> {
        derive_sequence(start, evidence, meter)
    }
}

impl Hash for Config<Secd> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.code.len(), self.stack.len()).hash(hasher);
    }
}

impl Stepper for Config<Secd> {
    type Claim = Claim;
    type Set = CallSet<Secd>;

    fn derive_step(
        &self,
        nodes: &mut Builder<Claim>,
        meter: &mut Meter,
    ) -> Result<Option<(NodeId, Self)>, Stop> {
        Ok(transition(self, meter)?.map(|(rule, to)| {
            (nodes.add(rule, Step { from: self.clone(), to: to.clone() }, &[]), to)
        }))
    }

    fn derive_recurrent(&self, set: &CallSet<Secd>, nodes: &mut Builder<Claim>) -> NodeId {
        nodes.add_recurrent(&set.set, set.calls.clone())
    }

    fn same_control(&self, other: &Self) -> bool {
        self.code == other.code
    }

    fn is_covered(&self, _: &Self, set: &CallSet<Secd>) -> bool {
        set.holds(&self.code, &self.env)
    }
}
