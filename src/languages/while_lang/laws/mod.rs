//! WHILE's theorems, as laws.

mod denotational;
mod extensions;
mod machine;
mod operational;
mod scopes;
mod syntax;

use super::Case;
use crate::languages::interface::{Law, law};

/// Every law of WHILE.
#[rustfmt::skip]
pub static LAWS: &[Law<Case>] = &[
    law("round-trip", syntax::round_trip,
        "printing a program or its code and reading it back changes nothing"),
    law("free-variables", syntax::free_variables,
        "an expression has one value in states that agree on its free variables"),
    law("substitution", syntax::substitution,
        "substituting for a variable is evaluating with that variable updated"),
    law("natural", operational::natural,
        "each outcome of the interpreter is one that the natural semantics derives"),
    law("structural", operational::structural,
        "each outcome of stepping, stuck ones too, has a derivation sequence"),
    law("determinism", operational::determinism,
        "without `or` and `par`, a step has one rule and one result"),
    law("natural-structural", operational::equivalence,
        "the natural and the structural semantics have the same outcomes"),
    law("composition", operational::composition,
        "k steps of `S1; S2` are k1 steps of `S1` and then k2 of `S2`, with k = k1 + k2"),
    law("abort", extensions::abort,
        "the natural semantics cannot tell `abort` from a loop, and the structural one can"),
    law("or", extensions::or,
        "`or` hides a loop from the natural semantics, but not from the structural one"),
    law("par", extensions::par,
        "`par` commutes, and can run its sides in either order"),
    law("scopes", scopes::renaming,
        "static scope is what every scope gives once no name is declared twice"),
    law("expression-code", machine::expression_code,
        "before any code and on any stack, an expression's code pushes its value"),
    law("am", machine::derivations,
        "the outcome on AM is the one that its transition rules derive"),
    law("compile", machine::compile_then_run,
        "compiling to AM and then running equals interpreting"),
    law("imp", machine::imp,
        "on the core, IMP's engines and its stack machine have the same outcome"),
    law("denotational", denotational::equals_natural,
        "the denotation is defined exactly where the natural semantics terminates, and agrees"),
    law("chain", denotational::chain,
        "the approximations ascend, and the denotation is their limit"),
    law("monotone", denotational::monotone,
        "the functional of each loop and each procedure is monotone"),
    law("continuity", denotational::continuity,
        "the functional of each loop and each procedure keeps the limits of chains"),
    law("fixed-point", denotational::fixed_point,
        "the limit of a functional's chain is a fixed point of it"),
    law("hoare", machine::hoare,
        "a triple that Hoare logic proves holds on runs"),
];
