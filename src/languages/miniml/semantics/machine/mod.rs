//! The modern SECD machine: in small steps with frames on its stack, and in big steps without.

mod big_step;
mod config;
mod config_terms;
mod effect;
mod sleeping;
mod small_step;

pub use big_step::{
    CodeDiverges, CodeDivergesRule, InstrDiverges, InstrDivergesRule, RunsCode, RunsCodeRule,
    RunsInstr, RunsInstrRule,
};
pub use config::{Config, Memory, Slot, Stack};
pub use effect::InstrRule;
pub(crate) use effect::{Control, Effect};
pub use sleeping::{CodeSleeps, CodeSleepsRule, InstrSleeps, Sleeps, SleepsRule};
