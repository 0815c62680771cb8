//! The planted faults of Peal. Each implementation is right unless it is given a fault's name.

mod compiler;
mod interpreter;

use juicio::oracle::{Campaign, Role};
use juicio::peal::{Case, parse, subject};

use super::{Fault, Planted};

/// A campaign against the interpreter or the compiler, with a fault or with `""`.
pub fn campaign(role: Role, fault: &'static str) -> Campaign<Case> {
    Campaign::against(match role {
        Role::Interpreter => {
            subject::interpreter(move |case, fuel| interpreter::run(&case.program, fuel, fault))
        }
        _ => subject::compiler(move |program| compiler::compile(program, fault)),
    })
}

fn fault(role: Role, name: &'static str, witness: &str) -> Box<dyn Planted> {
    let (witness, size) =
        (Case::new(parse(witness).unwrap()), |case: &Case| case.program.phrase().size());
    // Peal's shrinker does not always reach the target of twice the witness.
    Box::new(Fault {
        slack: 3,
        ..Fault::new((name, role), move || campaign(role, name), witness, size)
    })
}

#[rustfmt::skip]
pub fn faults() -> Vec<Box<dyn Planted>> {
    use Role::{Compiler, Interpreter};
    vec![
        fault(Interpreter, "peal-expressions-pass-by-value", "(\\e : intexp. skip) (0 div 0)"),
        fault(Interpreter, "peal-let-is-recursive", "escape k in let k be k in k"),
        fault(Interpreter, "peal-escape-goes-to-the-innermost", "escape k in loop escape z in k"),
        fault(Interpreter, "peal-connectives-are-strict", "newvar b bool in b := false && letrec f : boolexp be f in f"),
        fault(Interpreter, "peal-integers-become-reals-early", "newvar r real in r := -(0)"),
        fault(Interpreter, "peal-real-variable-keeps-an-integer", "newvar r real in r := 0"),
        fault(Interpreter, "peal-activations-share-a-variable", "newvar x int in let f be newvar y int in (x := y; y := 1) in (f; f)"),
        fault(Compiler, "peal-coercion-dropped", "newvar r real in r := 0"),
        fault(Compiler, "peal-popto-dropped", "newvar x int in escape k in letrec f : comm be k in f"),
        fault(Compiler, "peal-result-register-never-set", "newvar x int in x := letrec f : intexp be 1 in f"),
        fault(Compiler, "peal-negation-dropped", "newvar x int in x := -(1)"),
        fault(Compiler, "peal-first-argument-taken-for-the-second", "newvar b bool in b := letrec f : boolexp be false in f"),
    ]
}
