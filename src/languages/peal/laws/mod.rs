//! Peal's theorems, as laws.

mod elements;
mod functor;
#[cfg(test)]
mod tests;
mod translation;
mod types;
mod variants;

pub(crate) use variants::variant;

use super::Case;
use crate::languages::interface::{Law, law};

/// Every law of Peal.
#[rustfmt::skip]
pub static LAWS: &[Law<Case>] = &[
    law("round-trip", translation::round_trip,
        "printing a program or its code and reading it back changes nothing"),
    law("partial-order", types::partial_order,
        "subtyping is reflexive, transitive and antisymmetric, and is what its rules derive"),
    law("least-type", types::least_type,
        "the inferred type of a phrase is below every type that it has"),
    law("well-formed", translation::well_formed,
        "every generated instruction is well formed for its stack descriptor"),
    law("stack-discipline", translation::stack_discipline,
        "generated code leaves the stack as it found it"),
    law("compile", translation::compile_then_run,
        "compiling and then running equals the direct semantics"),
    law("coherence", translation::coherence,
        "different derivations of one typing behave alike, where integers are exact as reals"),
    law("naturality", functor::naturality,
        "each type means a functor, and each phrase a natural transformation"),
    law("functor", functor::equals_machine,
        "the functor-category semantics equals the machine of the direct semantics"),
    law("functor-compile", functor::equals_code,
        "compiling and then running equals the functor-category semantics"),
];
