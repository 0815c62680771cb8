//! An optimising compiler built around loops, with mistakes that can be switched on by name.

mod allocate;
mod counted;
mod fold;
mod invariants;
mod ranges;
mod redundancy;
mod strength;

use std::cell::RefCell;
use std::sync::Arc;

use juicio::Numbers::{Int, Nat};
use juicio::imp::{self, Code, Com};
use juicio::oracle::Role::{self, Compiler, Optimizer};
use juicio::{Numbers, Var};

use super::trees::{Set, fresh};

/// What every pass needs to know.
struct Context {
    numbers: Numbers,
    fault: &'static str,
    keeps_stuck: bool,
    taken: RefCell<Set>,
}

impl Context {
    fn has(&self, fault: &str) -> bool {
        self.fault == fault
    }

    fn temporary(&self) -> Var {
        fresh(&mut self.taken.borrow_mut())
    }
}

/// Keeps divergence, and the final values of `live`.
pub fn optimise(program: &Com, live: &Set, numbers: Numbers, fault: &'static str) -> Arc<Com> {
    let taken = RefCell::new(live | &program.variables());
    run_passes(program, live, &Context { numbers, fault, keeps_stuck: false, taken })
}

/// Keeps divergence, being stuck, and the final value of every variable of the program.
pub fn compile(program: &Com, numbers: Numbers, fault: &'static str) -> Code {
    let live = program.variables();
    let cx = Context { numbers, fault, keeps_stuck: true, taken: RefCell::new(live.clone()) };
    imp::compile(&run_passes(program, &live, &cx))
}

fn run_passes(program: &Com, live: &Set, cx: &Context) -> Arc<Com> {
    let passes = [
        counted::fuse,
        counted::close,
        invariants::unswitch,
        strength::reduce,
        invariants::hoist,
        counted::unroll,
        redundancy::thread_jumps,
        ranges::narrow,
        fold::fold,
        redundancy::reuse_values,
    ];
    let optimised = passes.iter().fold(fold::fold(program, cx), |code, pass| pass(&code, cx));
    allocate::allocate(&optimised, live, cx)
}

/// Role, domain, name, and a witness: `program | state | live`.
#[rustfmt::skip]
pub const FAULTS: &[(Role, Numbers, &str, &str)] = &[
    (Optimizer, Nat, "offsets-merge-across-truncation", "X := X - 1 + 1"),
    (Compiler, Nat, "times-zero-drops-a-division", "X := 1 / X * 0"),
    (Optimizer, Int, "literal-product-wraps", "X := 4294967296 * 4294967296"),
    (Optimizer, Nat, "nested-remainder-needs-only-be-smaller", "X := X % 3 % 2 | X=3"),
    (Optimizer, Nat, "scaled-counter-steps-at-the-end", "while I <= 0 do I := I + 1; X := I * 3 end"),
    (Optimizer, Nat, "scaled-counter-misses-nested-writes", "while I <= 1 do if I = 0 then I := 1 else skip end; X := I * 3; I := I + 1 end"),
    (Optimizer, Nat, "threading-ignores-writes-of-else", "if X = 1 then skip else X := Y end; if X = 1 then Y := 0 else skip end | Y=1"),
    (Optimizer, Nat, "threading-trusts-an-overwritten-flag", "if Y = 0 then X := 1; while X <= Y + 1 do X := X + X end else X := 0 end; if X = 1 then Y := 1 else skip end"),
    (Optimizer, Int, "product-range-from-two-corners", "if 0 <= X && X <= 1 then Y := (0 - X) * X; X := Y else skip end | X=1"),
    (Optimizer, Int, "remainder-range-is-never-negative", "if 0 <= X % 2 then Y := 1 else skip end | X=-1"),
    (Optimizer, Nat, "failed-conjunction-refutes-both-sides", "if X <= 0 && Y <= 0 then skip else if X = 0 then Y := 0 else skip end end | Y=1"),
    (Optimizer, Int, "any-sum-counts-as-growth", "X := 0; while X = 0 do X := X + Y end; if 0 <= X then Y := 0 else skip end | Y=-1"),
    (Compiler, Nat, "decided-test-drops-a-division", "if 0 <= 1 / X then X := 1 else skip end"),
    (Optimizer, Nat, "value-available-after-changing-its-operand", "X := X + 1; Y := X + 1"),
    (Optimizer, Nat, "value-survives-a-branch-writing-its-holder", "X := Y + 1; if Z = 0 then X := 0 else skip end; Z := Y + 1"),
    (Optimizer, Nat, "loop-test-reuses-values-from-before", "Y := X + 1; while X + 1 = 1 do X := 1 end"),
    (Optimizer, Nat, "division-hoisted-out-of-an-idle-loop", "while X = 1 do X := X + 1 / Y end"),
    (Optimizer, Nat, "assignment-hoisted-over-an-earlier-read", "while X = 0 do X := Y + 1; Y := 1 end"),
    (Optimizer, Nat, "unswitched-test-changed-by-its-own-branch", "while X <= 1 do if Y = 0 then Y := 1 else Y := 2 end; X := X + 1 end"),
    (Compiler, Nat, "unswitching-reorders-a-conjunction", "while X = 0 do if 1 / X = 1 && Y = 1 then skip else X := 1 end end"),
    (Optimizer, Nat, "unrolled-guard-assumes-unit-step", "while I <= 1 do X := X + X; I := I + 2 end | X=1"),
    (Optimizer, Nat, "full-unrolling-stops-at-its-budget", "I := 0; while I <= 8 do X := X + X; I := I + 1 end"),
    (Optimizer, Nat, "counted-loop-may-change-its-limit", "while I <= X do X := 0; I := I + 1 end | X=1"),
    (Optimizer, Nat, "fusion-ignores-antidependence", "I := 0; while I <= 1 do X := X + Y; I := I + 1 end; I := 0; while I <= 1 do Y := 1; I := I + 1 end"),
    (Optimizer, Nat, "fusion-ignores-a-changed-start", "I := X; while I <= 0 do X := 1; I := I + 1 end; I := X; while I <= 0 do Y := 1; I := I + 1 end"),
    (Optimizer, Nat, "triangular-sum-halves-too-early", "while I <= 1 do X := X + I; I := I + 1 end"),
    (Optimizer, Nat, "closed-form-allows-two-updates", "while I <= 1 do X := X - 1; X := X + 1; I := I + 1 end"),
    (Optimizer, Int, "countdown-always-reaches-zero", "while ~(I = 0) do I := I - 1 end | I=-1"),
    (Optimizer, Nat, "interval-ends-before-the-back-edge", "while X <= 1 do X := X + Y; Z := X + 1; W := W + Z end | Y=1 | X"),
    (Optimizer, Nat, "one-branch-defines-a-variable", "X := Z; if X = 1 then Y := 1 else skip end; X := Y | Y=2 | X"),
];
