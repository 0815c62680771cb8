//! What is proved to diverge, and above all what is not.

use juicio::Numbers::{self, Int, Nat};
use juicio::imp::{self, Case, Code, Engine, Instr};
use juicio::kernel::System;
use juicio::oracle::{Generator, cases};
use juicio::{Budget, Num, Op, Outcome, OutcomeKind, State, Var};
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;
use rstest::rstest;

use crate::support::survives_storage;

const BUDGET: Budget = Budget::fuel(300_000).max_bits(100_000);

fn case_of(source: &str, numbers: Numbers) -> Case {
    Case::new(imp::parse(source).unwrap(), State::new(), numbers)
}

#[rstest]
#[case::idle(Nat, "while true do skip end")]
#[case::a_cycle(Nat, "while ~(X = 9) do X := (X + 2) % 8 end")]
#[case::growth(Nat, "X := 1; while 1 <= X do X := X + 1 end")]
#[case::doubling(Nat, "X := 1; while ~(X = 0) do X := X * 2 end")]
#[case::squaring(Nat, "X := 2; while 2 <= X do X := X * X end")]
#[case::a_product_of_variables(Int, "X := 1; Y := 1; while 1 <= X do X := X * Y; Y := Y + X end")]
#[case::falling(Int, "X := 5; while ~(X = 0) do X := X - 2 end")]
#[case::a_relation(Nat, "while X <= Y do X := X + 1; Y := Y + 1 end")]
#[case::a_scaled_relation(Nat, "X := 1; Y := 1; while X <= Y do X := X * 2; Y := Y * 3 end")]
#[case::a_common_factor(
    Nat,
    "X := 1; Y := 2; Z := 2; while X <= Y do X := X * Z; Y := Y * Z; Z := Z + 1 end"
)]
#[case::relative_speeds(
    Int,
    "B := 1; while X <= Y do X := X + A; Y := Y + B; A := A + 1; B := B + 1 end"
)]
#[case::a_truncated_difference(Nat, "Y := 3; while 1 <= Y - X do X := X + 2; Y := Y + 2 end")]
#[case::fibonacci(Nat, "A := 1; B := 2; while ~(B <= A) do T := A + B; A := B; B := T end")]
#[case::parity(Nat, "while ~(X = 1000000000000000000001) do X := X + 2 end")]
#[case::a_remainder(Nat, "X := 1; while X % 2 = 1 do X := X + 4 end")]
#[case::oscillation(Int, "X := 1; while ~(X = 0) do X := 0 - 2 * X end")]
#[case::alternation(
    Int,
    "while 0 <= X do T := 1 - T; if T = 1 then X := X + 3 else X := X - 2 end end"
)]
#[case::nested(Nat, "N := 1; while 1 <= N do I := 0; while I <= N do I := I + 1 end; N := I end")]
#[case::three_deep(
    Nat,
    "while X <= Y do I := X; while 1 <= I do J := I; while 1 <= J do J := J - 1; Y := Y + 1 end; I := I - 1 end; X := X + 1; Y := Y + 1 end"
)]
#[case::in_an_inner_loop(Nat, "while I <= 5 do I := I + 1; while I = 4 do X := X + 1 end end")]
#[case::after_a_while(
    Int,
    "X := 900; D := 0 - 1; while 1 <= X do X := X + D; if X = 7 then D := 3 end end"
)]
#[case::around_a_very_long_loop(
    Nat,
    "while true do I := 100000000000000000000; while 1 <= I do I := I - 1 end end"
)]
#[case::after_a_very_long_loop(
    Nat,
    "while I <= 100000000000000000000 do I := I + 1 end; while true do skip end"
)]
#[case::a_safe_division(Nat, "X := 1; while true do Y := 100 / X; X := X + Y + 1 end")]
#[case::a_running_square(Nat, "while Y = N * N do Y := Y + 2 * N + 1; N := N + 1 end")]
#[case::a_running_cube(
    Int,
    "D := 1; while C = N * N * N do C := C + D; N := N + 1; D := D + 6 * N end"
)]
#[case::a_running_triangle(Nat, "while 2 * S <= N * N + N do N := N + 1; S := S + N end")]
#[case::many_branches(Int, &format!("while 0 <= X do {} X := X + 1 end", "if Y % 3 = 0 then X := X + 1; Y := X * X else Y := Y + X end;".repeat(12)))]
fn is_proved_to_diverge(#[case] numbers: Numbers, #[case] source: &str) {
    let case = case_of(source, numbers);
    for engine in Engine::ALL {
        assert_eq!(engine.run(&case, BUDGET), Outcome::Diverges, "{engine}");
        let proof = engine.derive(&case, BUDGET).unwrap();
        assert!(proof.conclusion().statement().is_coinductive());
        survives_storage(&proof);
    }
}

/// Each program stops when `K` is small, which the test confirms, and so also when it is 10^20.
#[rstest]
#[case::counting_up("while X <= K do X := X + 1 end")]
#[case::counting_down("X := K; while ~(X = 0) do X := X - 1 end")]
#[case::even_steps("while ~(X = 2 * K) do X := X + 2 end")]
#[case::catching_up("Y := K; while X <= Y do X := X + 2; Y := Y + 1 end")]
#[case::accelerating("while X <= Y do X := X + A; Y := Y + K; A := A + 1 end")]
#[case::a_late_exit("F := 1; while F = 1 do X := X + 1; if X = K then F := 0 end end")]
#[case::a_late_turn(
    "X := 1; while 1 <= X do I := I + 1; if I <= K then X := X + 1 else X := X - 1 end end"
)]
#[case::a_late_division("while true do X := X + 1; Y := 1 / (K - X) end")]
#[case::a_late_remainder("while true do X := X + 1; Y := 1 % (X % K) end")]
#[case::a_division_in_a_test("while 0 <= 1 / (K - X) do X := X + 1 end")]
#[case::a_division_in_a_dead_inner_loop(
    "while true do X := X + 1; while K <= X do D := D / D end end"
)]
#[case::wrapping_round("X := 1; while ~(X = 0) do X := (X + 1) % K end")]
#[case::a_square("while X * X <= K * K do X := X + 1 end")]
#[case::a_square_that_slips(
    "while Y = N * N do Y := Y + 2 * N + 1; N := N + 1; if N = K then Y := 0 else skip end end"
)]
#[case::a_quotient("while X / K = 0 do X := X + 1 end")]
#[case::truncation("while X - K <= 0 do X := X + 1 end")]
#[case::an_inner_loop_that_ends_the_outer(
    "while F = 0 do I := 0; while I <= X do I := I + 1; if I = K then F := 1 end end; X := X + 1 end"
)]
#[case::alternation(
    "X := K; while 1 <= X do T := 1 - T; if T = 1 then X := X + 2 else X := X - 3 end end"
)]
#[case::a_chain_of_copies("while A <= K do A := B; B := C; C := C + 1 end")]
fn is_unknown_though_it_runs_for_ages(#[case] source: &str, #[values(Nat, Int)] numbers: Numbers) {
    for engine in Engine::ALL {
        let run = |k: &str| engine.run(&case_of(&source.replace('K', k), numbers), BUDGET).kind();
        assert!(matches!(run("40"), OutcomeKind::Terminates | OutcomeKind::Stuck), "{engine}");
        assert_eq!(run("100000000000000000000"), OutcomeKind::Unknown, "{engine}");
    }
}

/// The search pays for its arithmetic, however long the chain of truncated subtractions.
#[test]
fn a_loop_too_tangled_to_reason_about_simply_runs() {
    let tangle = "A := A + 3 - B; B := B + C + 1 - A; C := C + A - B - 9;".repeat(300);
    let case = case_of(&format!("while I <= 20 && C <= 1 do {tangle} I := I + 1 end"), Nat);
    for engine in Engine::ALL {
        assert_eq!(engine.run(&case, BUDGET).kind(), OutcomeKind::Terminates);
    }
}

#[rstest]
#[case::a_growing_stack("const 1\nbranch_backward 2", OutcomeKind::Diverges)]
#[case::a_counter_on_the_stack("const 1\nconst 1\nadd\nbranch_backward 3", OutcomeKind::Diverges)]
#[case::a_jump_to_itself("branch_backward 1", OutcomeKind::Diverges)]
#[case::a_jump_before_the_code("branch_backward 2", OutcomeKind::Stuck)]
#[case::a_jump_past_the_code("branch_forward 1\nhalt", OutcomeKind::Stuck)]
#[case::no_halt("const 1\nsetvar X", OutcomeKind::Stuck)]
#[case::halt_with_a_value("const 1\nhalt", OutcomeKind::Stuck)]
#[case::a_stack_that_drains(
    "const 7\nvar X\nconst 1\nadd\nsetvar X\nvar X\nconst 9000\nbeq 1\nbranch_backward 9\nsetvar Y\nbranch_backward 2",
    OutcomeKind::Stuck
)]
fn machine_code_has_this_outcome(#[case] listing: &str, #[case] expected: OutcomeKind) {
    let code: Code = listing.parse().unwrap();
    assert_eq!(code.run(&State::new(), Nat, BUDGET).kind(), expected);
    if expected == OutcomeKind::Diverges {
        survives_storage(&code.derive(&State::new(), Nat, BUDGET).unwrap());
    }
}

/// Whether code stops within `steps`, by an interpreter that shares nothing with the library's.
fn stops(code: &[Instr], mut state: State, numbers: Numbers, steps: usize) -> Option<bool> {
    let (mut pc, mut stack) = (0usize, Vec::<Num>::new());
    let mut step = || {
        pc += 1;
        match code.get(pc - 1)? {
            Instr::Const(n) => stack.push(n.clone()),
            Instr::Var(x) => stack.push(state.get(*x).clone()),
            Instr::SetVar(x) => state.set(*x, stack.pop()?),
            Instr::BranchForward(k) => pc += k,
            Instr::BranchBackward(k) => pc = pc.checked_sub(*k)?,
            Instr::Halt => return None,
            binary => match (binary, stack.pop()?, stack.pop()?) {
                (Instr::Op(op), b, a) => stack.push(numbers.apply(*op, &a, &b)?),
                (Instr::Beq(k), b, a) if a == b => pc += k,
                (Instr::Bne(k), b, a) if a != b => pc += k,
                (Instr::Ble(k), b, a) if a <= b => pc += k,
                (Instr::Bgt(k), b, a) if a > b => pc += k,
                _ => {}
            },
        }
        Some(stack.last().is_some_and(|top| top.to_i64().is_none() && top.to_string().len() > 300))
    };
    for _ in 0..steps {
        match step() {
            None => return Some(true),
            Some(true) => return None,
            Some(false) => {}
        }
    }
    Some(false)
}

fn instruction() -> impl Strategy<Value = Instr> {
    let var = || prop::sample::select(vec![Var::new("X"), Var::new("Y")]);
    let jumps: Vec<fn(usize) -> Instr> =
        vec![Instr::Beq, Instr::Bne, Instr::Ble, Instr::Bgt, Instr::BranchForward];
    prop_oneof![
        3 => (-3..40i64).prop_map(|n| Instr::Const(n.into())),
        3 => var().prop_map(Instr::Var),
        2 => var().prop_map(Instr::SetVar),
        2 => prop::sample::select(vec![Op::Add, Op::Sub, Op::Mul, Op::Div, Op::Mod]).prop_map(Instr::Op),
        1 => (prop::sample::select(jumps), 0..4usize).prop_map(|(jump, offset)| jump(offset)),
        1 => (1..12usize).prop_map(Instr::BranchBackward),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1_200,
        ..ProptestConfig::with_failure_persistence(FileFailurePersistence::Direct("proptest-regressions/divergence.txt"))
    })]

    /// Running out of fuel makes an engine search as hard as it can, from wherever it is.
    #[test]
    fn a_run_that_stops_is_never_said_to_diverge(case in cases::<Case>(Generator::full()), fuel in 0..40u64) {
        if stops(&imp::compile(&case.program), case.state.clone(), case.numbers, 20_000) == Some(true) {
            for engine in [Engine::BigStep, Engine::Stack] {
                prop_assert_ne!(engine.run(&case, Budget::fuel(fuel)), Outcome::Diverges);
            }
        }
    }

    #[test]
    fn nor_is_arbitrary_code(body in prop::collection::vec(instruction(), 1..14), x in -5..30i64, fuel in 0..30u64) {
        let back = Instr::BranchBackward(body.len() + 1);
        let code: Code = [vec![Instr::Const(Num::ONE); 3], body, vec![back]].concat().into();
        let state = State::new().with("X", x);
        let outcome = code.run(&state, Int, Budget::fuel(fuel).max_bits(1000));
        match stops(&code, state, Int, 3_000) {
            Some(true) => prop_assert_ne!(outcome, Outcome::Diverges),
            _ => prop_assert!(matches!(outcome, Outcome::Diverges | Outcome::Unknown(_))),
        }
    }
}
