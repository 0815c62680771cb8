//! The modern SECD machine: in small steps with frames on its stack, and in big steps without.
//!
//! The rules are `effect`, `small_step`, `big_step` and `sleeping`, which are trusted.

mod big_step;
mod config;
mod effect;
mod sleeping;
mod small_step;

pub use big_step::{
    CodeDiverges, CodeDivergesRule, InstrDiverges, InstrDivergesRule, RunsCode, RunsCodeRule,
    RunsInstr, RunsInstrRule,
};
pub(crate) use config::result;
pub use config::{Code, Config, Instr, Memory, Slot, Stack};
pub use effect::InstrRule;
pub(crate) use effect::{Control, Effect};
pub use sleeping::{CodeSleeps, CodeSleepsRule, InstrSleeps, Sleeps, SleepsRule};
