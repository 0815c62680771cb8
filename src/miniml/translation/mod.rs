//! The two translations, to de Bruijn indices and to code, as functions and as judgments,
//! for expressions and for values.

mod code;
mod functions;
mod indices;
mod producers;
mod values;

pub use code::{Compiles, CompilesRule};
pub use functions::{compile, to_indices};
pub use indices::{Indexes, IndexesRule};
pub(crate) use producers::{Producing, Translator, derive_code, derive_indices, room_to_derive};
pub use values::{EnvRule, EnvTranslates, Target, ValueRule, ValueTranslates};
