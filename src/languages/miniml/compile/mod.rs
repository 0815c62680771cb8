//! The translations, as functions and as producers of derivations.

mod functions;
mod producers;

pub use functions::{compile, to_indices};
pub(crate) use producers::{
    TargetCompiler, Translator, compilation, derive_code, derive_indices, room_to_derive,
};
