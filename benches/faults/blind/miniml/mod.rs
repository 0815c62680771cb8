//! An optimising compiler for Mini-ML, in which one fault at a time can be switched on.

mod algebra;
mod effects;
mod functions;
mod sharing;
mod simplify;
mod terms;

use std::collections::HashMap;

use juicio::Numbers::{self, Int, Nat};
use juicio::Var;
use juicio::miniml::{self, Code, Expr, Secd};

const ROUNDS: usize = 4;

/// What the passes share. Each may rely on no two binders having the same name.
struct Optimiser {
    numbers: Numbers,
    fault: &'static str,
    names_made: usize,
    inlinings_left: usize,
    /// How many arguments a variable can be given, one after another, without diverging.
    arities: HashMap<Var, usize>,
}

impl Optimiser {
    fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }
}

/// Keeps the result and divergence of a closed program. It owes nothing where that is stuck.
pub fn compile(program: &Expr, numbers: Numbers, fault: &'static str) -> Code {
    let mut optimiser =
        Optimiser { numbers, fault, names_made: 0, inlinings_left: 60, arities: HashMap::new() };
    let mut tree = optimiser.rename(&program.clone().into(), &[]);
    for _ in 0..ROUNDS {
        tree = optimiser.share(&tree, &mut Vec::new());
        tree = optimiser.hoist(&tree, &[]);
        tree = optimiser.improve_recursion(&tree);
        tree = optimiser.simplify(&tree, &mut HashMap::new());
    }
    // A fault may leave a variable unbound, and empty code is stuck.
    miniml::to_indices(&tree).map_or_else(Code::new, |tree| miniml::compile::<Secd>(&tree))
}

/// The domain, the name and a witness of each fault.
#[rustfmt::skip]
pub const FAULTS: &[(Numbers, &str, &str)] = &[
    (Nat, "ml-function-name-hides-its-parameter", "(mu f. fun f -> f) 0"),
    (Nat, "ml-inlined-copy-keeps-its-binders", "let f = fun x -> x in f 0 + f 1"),
    (Nat, "ml-arity-of-the-better-branch", "(fun b -> let y = (if b then fun x -> x x else fun x -> x) (fun x -> x x) in 0) true"),
    (Nat, "ml-recursive-calls-assumed-to-return", "let y = (mu f. fun x -> f x) 0 in 0"),
    (Nat, "ml-argument-of-total-function-unchecked", "let y = (mu g. fun z -> g) ((mu f. fun x -> f x) 0) in 0"),
    (Nat, "ml-definition-sunk-into-a-branch", "(fun b -> let y = (mu f. fun x -> f x) 0 in if b then y else 0) false"),
    (Nat, "ml-definition-sunk-past-a-failing-operand", "let y = (mu f. fun x -> f x) 0 in 1 / 0 + y"),
    (Nat, "ml-eta-reduces-to-an-unknown-value", "(fun f -> fun x -> f x) 0"),
    (Nat, "ml-eta-frees-the-parameter", "fun x -> (mu f. fun y -> f x) x"),
    (Nat, "ml-let-floated-past-a-call", "(mu f. fun x -> f x) 0 + (let y = 1 / 0 in y + y)"),
    (Nat, "ml-constant-arms-assumed-to-differ", "(fun f -> if (if f 0 then true else true) then 0 else 1) (fun x -> false)"),
    (Nat, "ml-product-folded-in-a-word", "4294967296 * 4294967296"),
    (Int, "ml-quotient-folded-downwards", "-1 / 2"),
    (Nat, "ml-product-with-zero-drops-a-call", "(mu f. fun x -> f x) 0 * 0"),
    (Nat, "ml-offsets-merged-across-truncation", "(fun x -> x - 1 + 1) 0"),
    (Nat, "ml-factor-cancelled-inexactly", "(fun x -> x * 3 / 2) 2"),
    (Nat, "ml-inner-remainder-dropped", "(fun x -> x % 3 % 2) 3"),
    (Int, "ml-negative-factor-cancelled-in-comparison", "(fun x -> x * (-1) < 0) 1"),
    (Nat, "ml-offset-moved-across-comparison-truncates", "(fun x -> x + 1 = 0) 0"),
    (Nat, "ml-sharing-commutes-subtraction", "let y = 1 - 0 in 0 - 1"),
    (Nat, "ml-sharing-confuses-arithmetic-operators", "let y = 1 + 1 in 1 * 1"),
    (Int, "ml-at-most-zero-taken-for-zero", "(fun x -> if x <= 0 then x else 0) (-1)"),
    (Nat, "ml-test-outlives-its-branch", "(fun b -> if (if b then true else true) then b else b) true"),
    (Nat, "ml-converse-of-test-keeps-strictness", "(fun x -> if x < x then false else x < x) 0"),
    (Nat, "ml-division-hoisted-out-of-function", "fun x -> 1 / 0"),
    (Nat, "ml-hoisting-takes-any-let-for-a-number", "let b = true in fun x -> b + 1"),
    (Nat, "ml-only-calls-make-a-function-recursive", "(mu f. fun x -> f) 0"),
    (Nat, "ml-argument-static-in-only-one-call", "(mu f. fun a -> fun b -> if b then a else if a = 0 then f 1 true else f a b) 0 false"),
    (Nat, "ml-accumulator-for-subtraction", "(mu f. fun x -> if x = 0 then 0 else 1 - f 0) 1"),
    (Nat, "ml-accumulator-meets-any-base-case", "(mu f. fun x -> if x then x else 1 + f x) true"),
];
