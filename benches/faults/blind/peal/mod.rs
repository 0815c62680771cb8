//! A source-to-source optimiser for Peal, with faults that can be switched on one at a time.

mod flow;
mod names;
mod procedures;
mod simplify;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use juicio::Var;
use juicio::peal::{self, DataType, Phrase};

type Tree = Arc<Phrase>;

/// The name of each fault, and a program that shows it.
#[rustfmt::skip]
pub const FAULTS: &[(&str, &str)] = &[
    ("peal-letrec-scoped-as-let", "newvar x int in let f be skip in letrec f : comm be if x < 2 then (x := x + 1; f) else skip in f"),
    ("peal-inlining-loses-coercion", r"newvar r real in (\a : realexp. r := -a) 0"),
    ("peal-tail-loop-loses-base-case", "newvar x int in letrec f : comm be if x < 0 then (skip; f) else x := 1 in f"),
    ("peal-times-zero-drops-stuck", "newvar x int in x := (1 div x) * 0"),
    ("peal-plus-zero-on-reals", "newvar r real in r := -r + 0"),
    ("peal-negated-comparison-of-reals", "newvar b bool in b := ~(0.0 / 0.0 < 1.0)"),
    ("peal-folded-rem-is-euclidean", "newvar x int in x := -1 rem 2"),
    ("peal-division-by-reciprocal", "newvar r real in r := 3 / 10.0"),
    ("peal-and-false-drops-stuck", "newvar b bool in b := 1 div 0 = 0 && false"),
    ("peal-last-jump-of-loop-dropped", "newvar x int in escape k in while x < 2 do (x := x + 1; k)"),
    ("peal-escape-never-returns", "newvar x int in (escape k in loop k); x := 1"),
    ("peal-common-head-changes-test", "newvar x int in if x = 0 then (x := 1; skip) else (x := 1; x := x + 1)"),
    ("peal-acceptor-aliases-nothing", "newvar x int in letrec f : intacc -> comm be \\a : intacc. (x := 1; a := 2; x := x + 1) in f x"),
    ("peal-escape-keeps-fallthrough-facts", "newvar x int in (escape k in ((if x = 0 then k else skip); x := 1)); x := x + 1"),
    ("peal-facts-enter-arguments", "newvar x int in letrec f : intexp -> comm be \\a : intexp. (x := 1; x := x + a) in f x"),
    ("peal-copy-outlives-source", "newvar x int in newvar y int in (while y < 1 do y := 1); x := y; y := 2; x := x + 1"),
    ("peal-store-dead-across-jump", "newvar x int in escape k in (x := 1; (if 1 / 1 = 1 then k else skip); x := 2)"),
    ("peal-parameter-reads-nothing", "newvar x int in letrec f : intexp -> comm be \\a : intexp. (x := 1; x := a) in f x"),
    ("peal-local-hoisted-without-reset", "newvar x int in while x < 3 do newvar t int in (t := t + 1; x := x + t * t)"),
    ("peal-unswitching-ignores-calls", "newvar x int in letrec f : comm be x := x + 1 in while x < 2 do if x = 0 then f else (f; f)"),
];

/// What is known of the names, each of which is bound just once.
#[derive(Default)]
struct Optimiser {
    fault: &'static str,
    results: Vec<Var>,
    /// The names bound by `newvar`. No two of them are aliases.
    cells: HashMap<Var, DataType>,
    /// The names bound by `escape`.
    labels: HashSet<Var>,
    names_made: usize,
    /// How many more nodes may be copied.
    fuel: usize,
}

impl Optimiser {
    fn has(&self, fault: &str) -> bool {
        self.fault.strip_prefix("peal-") == Some(fault)
    }

    fn spend(&mut self, nodes: usize) -> bool {
        self.fuel.checked_sub(nodes).map(|left| self.fuel = left).is_some()
    }
}

/// The text of the optimised program.
pub fn optimise(program: &peal::Program, fault: &'static str) -> String {
    let source = program.phrase();
    let results = source.result_variables();
    // Results keep their names, so namesakes cannot be told apart.
    if results.iter().collect::<HashSet<_>>().len() < results.len() {
        return source.to_string();
    }
    let fuel = 2 * source.size() + 200;
    let mut optimiser = Optimiser { fault, results, fuel, ..Optimiser::default() };
    let mut tree = optimiser.rename(source, &HashMap::new(), true);
    for _ in 0..4 {
        tree = optimiser.inline(&tree);
    }
    for _ in 0..2 {
        tree = optimiser.simplify(&tree);
        tree = optimiser.propagate(&tree, &mut HashMap::new());
    }
    optimiser.simplify(&tree).to_string()
}

/// Keeps the results, divergence and being stuck, unless `fault` names a fault.
pub fn compile(program: &peal::Program, fault: &'static str) -> peal::il::Code {
    let optimised = peal::parse(&optimise(program, fault)).ok();
    let code = optimised.and_then(|optimised| peal::compile(&optimised).ok());
    code.unwrap_or_else(|| peal::compile(program).expect("the program can be translated"))
}
