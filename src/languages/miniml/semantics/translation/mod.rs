//! The two translations, to de Bruijn indices and to code, as judgments about expressions, values
//! and environments.

mod code;
mod indices;
mod values;

pub(crate) use code::ending;
pub use code::{Compiles, CompilesRule};
pub use indices::{Indexes, IndexesRule};
pub use values::{EnvRule, EnvTranslates, Target, ValueRule, ValueTranslates};
pub(crate) use values::{TargetRules, context_of};
