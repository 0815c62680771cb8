//! The planted faults of Mini-ML. Each implementation is right unless it is given a fault's name.

mod compiler;
mod interpreter;

use juicio::Numbers;
use juicio::miniml::{Case, parse, subject};
use juicio::oracle::{Campaign, Role};

use super::{Fault, Planted};

/// A campaign against the interpreter or the compiler, with a fault or with `""`.
pub fn campaign(role: Role, fault: &'static str) -> Campaign<Case> {
    Campaign::against(match role {
        Role::Interpreter => {
            subject::interpreter(move |case, fuel| interpreter::run(case, fuel, fault))
        }
        _ => subject::compiler(move |program| compiler::compile(program, fault)),
    })
}

fn fault(role: Role, name: &'static str, witness: &str) -> Box<dyn Planted> {
    let witness = Case::new(parse(witness).unwrap(), Numbers::Nat);
    let size = |case: &Case| case.program.size();
    Box::new(Fault::new((name, role), move || campaign(role, name), witness, size))
}

#[rustfmt::skip]
pub fn faults() -> Vec<Box<dyn Planted>> {
    use Role::{Compiler, Interpreter};
    vec![
        fault(Compiler, "ml-let-visible-in-its-own-definition", "let x = 1 in let y = x in 0"),
        fault(Compiler, "ml-own-name-and-parameter-swapped", "(mu f. fun x -> x) 1"),
        fault(Compiler, "ml-own-name-takes-no-slot", "let x = 1 in (mu f. fun y -> x) 0"),
        fault(Compiler, "ml-outermost-binder-wins", "(mu f. fun f -> f) 0"),
        fault(Compiler, "ml-endlet-missing", "let x = 0 in (let y = 1 in 0) + x"),
        fault(Compiler, "ml-operands-reversed", "1 - 0"),
        fault(Compiler, "ml-product-with-zero-folded", "0 * (mu f. fun x -> f x) 0"),
        fault(Compiler, "ml-unused-definition-dropped", "let y = (mu f. fun x -> f x) 0 in 0"),
        fault(Compiler, "ml-equal-branches-lose-their-test", "if (mu f. fun x -> f x) 0 then 0 else 0"),
        fault(Compiler, "ml-inlining-captures", "let x = 0 in (fun y -> let x = 1 in y) x"),
        fault(Interpreter, "ml-dynamic-scope", "(let x = 1 in fun y -> x) 0"),
        fault(Interpreter, "ml-own-name-hides-the-parameter", "(mu f. fun f -> f) 1"),
        fault(Interpreter, "ml-recursive-closure-loses-its-environment", "let x = 0 in (mu f. fun y -> f x) 0"),
        fault(Interpreter, "ml-argument-evaluated-in-the-callee", "let x = 1 in (let x = 0 in fun y -> y) x"),
        fault(Interpreter, "ml-right-operand-first", "0 ((mu f. fun x -> f x) 0)"),
        fault(Interpreter, "ml-numbers-serve-as-tests", "if 0 then 0 else 0"),
    ]
}
