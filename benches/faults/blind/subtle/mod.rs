//! An optimising compiler whose passes match specific patterns, under several side conditions.

mod branches;
mod counted;
mod folding;
mod invariants;
mod iterations;
mod liveness;
mod ranges;
mod reuse;

use std::cell::RefCell;
use std::sync::Arc;

use juicio::Numbers::{self, Int, Nat};
use juicio::Var;
use juicio::imp::{self, Code, Com};
use juicio::oracle::Role::{self, Compiler, Optimizer};

use super::trees::{Set, fresh, map_blocks};

type RunPass<const N: usize> = fn(&Context, &[Com; N]) -> Option<Vec<Com>>;

/// What every pass knows. All of them keep being stuck, so one pipeline serves both roles.
struct Context {
    numbers: Numbers,
    fault: &'static str,
    taken: RefCell<Set>,
}

impl Context {
    fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }

    fn temporary(&self) -> Var {
        fresh(&mut self.taken.borrow_mut())
    }

    /// Replaces each statement that the pass has something for.
    fn each(&self, program: &Com, pass: fn(&Self, &Com) -> Option<Vec<Com>>) -> Arc<Com> {
        let own = |statement| pass(self, &statement).unwrap_or_else(|| vec![statement]);
        map_blocks(program, &|block| block.into_iter().flat_map(own).collect())
    }

    /// Replaces each run of `N` neighbouring statements that the pass has something for.
    fn each_run<const N: usize>(&self, program: &Com, pass: RunPass<N>) -> Arc<Com> {
        let append = |mut done: Vec<Com>, statement| {
            done.push(statement);
            if let Some(replacement) = done.last_chunk().and_then(|run| pass(self, run)) {
                done.splice(done.len() - N.., replacement);
            }
            done
        };
        map_blocks(program, &|block| block.into_iter().fold(Vec::new(), append))
    }
}

/// Keeps divergence, and the final values of `live`.
pub fn optimise(program: &Com, live: &Set, numbers: Numbers, fault: &'static str) -> Arc<Com> {
    let context = &Context { numbers, fault, taken: RefCell::new(live | &program.variables()) };
    let mut program = context.each(program, folding::fold);
    program = context.each(&program, branches::collapse);
    program = context.each_run(&program, branches::thread);
    program = context.each_run(&program, iterations::fuse);
    program = map_blocks(&program, &|block| iterations::unroll_fully(context, block));
    program = ranges::simplify(context, &program, &mut ranges::Facts::new());
    program = context.each(&program, invariants::unswitch);
    program = context.each(&program, invariants::hoist_assignments);
    program = context.each(&program, iterations::close);
    program = context.each(&program, counted::reduce_strength);
    program = context.each(&program, iterations::unroll_twice);
    program = reuse::eliminate(context, &program, &mut Vec::new());
    program = context.each(&program, folding::fold);
    program = liveness::remove_dead(context, &program, live);
    liveness::allocate(context, &program, live)
}

/// Keeps divergence, being stuck, and the final value of every variable of the program.
pub fn compile(program: &Com, numbers: Numbers, fault: &'static str) -> Code {
    imp::compile(&optimise(program, &program.variables(), numbers, fault))
}

/// Role, domain, name, and a witness: `program | state | live`.
#[rustfmt::skip]
pub const FAULTS: &[(Role, Numbers, &str, &str)] = &[
    (Compiler, Nat, "moved-addend-saturates", "if X + 2 <= 1 then Y := 1 end"),
    (Optimizer, Nat, "zero-difference-read-as-equality", "if X - 1 = 0 then Y := 1 end"),
    (Compiler, Int, "divided-bound-rounds-to-zero", "if X * 2 <= 0 - 1 then Y := 1 end"),
    (Compiler, Nat, "collapse-ignores-outer-else", "if X = 0 then if Y = 1 then Z := 1 end else Z := 2 end"),
    (Optimizer, Nat, "failed-conjunction-refutes-both", "if X = 0 && Y = 1 then Z := 1 end; if X = 0 then Z := 2 end"),
    (Compiler, Int, "order-refutes-its-converse", "if X <= Y then Z := 1 end; if Y <= X then Z := 2 end"),
    (Optimizer, Nat, "threads-past-a-loop-that-writes", "if X = 0 then while Y = 0 do X := 1; Y := 1 end end; if X = 0 then Z := 1 end"),
    (Optimizer, Nat, "fusion-assumes-same-start", "I := X; while I <= 1 do X := X + 1; I := I + 1 end; I := X; while I <= 1 do Y := Y + 1; I := I + 1 end"),
    (Compiler, Nat, "fusion-ignores-output-dependence", "I := 0; while I <= 1 do X := 1; I := I + 1 end; I := 0; while I <= 1 do if I = 0 then X := 2 end; I := I + 1 end"),
    (Compiler, Int, "near-miss-counts-as-one-trip", "I := 1; while I <= 0 do I := I + 2 end"),
    (Optimizer, Nat, "counter-cannot-step-over-bound", "I := 0; while ~(I = 1) do I := I + 2 end"),
    (Compiler, Nat, "unrolled-test-looks-one-ahead", "while I <= 1 do X := 1 + I; I := I + 2 end"),
    (Optimizer, Nat, "widening-stops-after-two-rounds", "X := 0; Y := 0; Z := 0; while Z = W do Z := Y; Y := X; X := 1 end; if Z = 0 then W := 1 end"),
    (Compiler, Nat, "disequality-trims-by-a-range", "if ~(X = Y) then if X = 0 then Z := 1 end end | Y=1"),
    (Optimizer, Int, "remainder-dropped-below-zero", "if X <= 1 then X := X % 2 end | X=-2"),
    (Optimizer, Nat, "switch-may-write-its-own-test", "while Y <= 1 do if X = 0 then X := 1 else Z := 1 end; Y := Y + 1 end"),
    (Compiler, Nat, "partial-unswitching-loses-else", "while Y = 0 do if X = 0 && Z = 1 then skip else Z := 1 end; Y := 1 end"),
    (Optimizer, Nat, "hoisted-over-a-test-that-reads", "while Y = 0 do if X = 0 then Z := 1 end; X := 1; Y := Y + 1 end"),
    (Compiler, Nat, "division-hoisted-over-a-loop", "while X = 0 do while Y = 0 do skip end; Z := 1 / Y end"),
    (Optimizer, Int, "hoisted-despite-conditional-write", "while Y <= 1 do X := 1; if Y = 0 then X := 2 end; Y := Y + 1 end"),
    (Compiler, Nat, "countdown-to-zero-assumed-to-end", "while N <= I do I := I - 1 end"),
    (Optimizer, Nat, "series-ignores-saturated-last-step", "while 1 <= I do I := I - 2; X := X + I end | I=3"),
    (Compiler, Int, "addend-may-change-later-in-body", "while I <= 1 do X := X + Y; Y := Y + 1; I := I + 1 end"),
    (Optimizer, Nat, "derived-counter-saturates-past-offset", "while 1 <= I do I := I - 2; X := I * 2 + 1 end | I=1"),
    (Compiler, Nat, "test-scaled-by-possible-zero", "while I <= 0 do X := I * Y; I := I + 1 end"),
    (Optimizer, Int, "join-ignores-the-holder", "if X = 0 then Y := X + 1 else Z := X + 1 end; W := X + 1 | X=1"),
    (Compiler, Nat, "holder-survives-loop-that-writes-it", "Y := X + 1; while Y = 1 do Y := Y * 2 end; Z := X + 1"),
    (Optimizer, Nat, "dead-loop-hides-inner-loop", "while I <= 0 do while X = 0 do skip end; I := I + 1 end | | X"),
    (Optimizer, Nat, "interval-ends-at-loop-test", "while X <= N do T := X + 1; X := T * T; Y := Y + 1 end | N=4 | Y"),
    (Optimizer, Nat, "interval-covers-only-inner-loop", "while X <= 1 do while Y <= N do Y := 1 + Y end; T := X + 1; X := T * T end | | Y"),
];
