//! Mini-ML from outside: its commands, deep recursion, and what is proved to diverge.

use std::str::FromStr;

use juicio::Numbers::{self, Int, Nat};
use juicio::miniml::{self, Case, Code, Engine, Instr, Observed};
use juicio::oracle::{Generator, cases};
use juicio::{Budget, Outcome, OutcomeKind};
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{JUICIO, juicio, on_a_small_stack, survives_storage};

const BUDGET: Budget = Budget::fuel(100_000).max_bits(100_000);

fn case_of(source: &str, numbers: Numbers) -> Case {
    Case::new(miniml::parse(source).unwrap(), numbers)
}

#[rstest]
#[case("", "let twice = fun f -> fun x -> f (f x) in twice (mu f. fun n -> if n = 0 then 1 else n * f (n - 1)) 3", 0, json!("720"))]
#[case("", "let x = 1 in let f y = x + y in let x = 10 in f x", 0, json!("11"))]
#[case("", "(mu f. fun f -> f) 4 < 2 - 5", 0, json!("false"))]
#[case("--numbers int", "(2 - 9) / 2", 0, json!("-3"))]
#[case("--set n=6", "n * 7", 0, json!("42"))]
#[case("", "fun x -> x", 0, json!("<closure>"))]
#[case("", "true = true", 1, Value::Null)]
#[case("", "1 / 0", 1, Value::Null)]
#[case("--fuel 5", "1 + 2 + 3 + 4", 3, Value::Null)]
fn run_gives_one_value_on_every_engine(
    #[case] flags: &str,
    #[case] source: &str,
    #[case] status: i32,
    #[case] value: Value,
) {
    for engine in Engine::ALL {
        assert_eq!(
            juicio(&format!("run - --lang miniml --json --via {engine} {flags}"), source)
                .exits(status)
                .json()["value"],
            value
        );
    }
}

#[test]
fn factorial_of_five_needs_depth_nineteen_exactly() {
    for engine in ["big-step", "debruijn"] {
        assert_eq!(
            juicio(&format!("run examples/factorial.mml --via {engine} --depth 19"), "")
                .exits(0)
                .stdout,
            "120\n"
        );
        juicio(&format!("run examples/factorial.mml --via {engine} --depth 18"), "").exits(3);
    }
}

#[test]
fn an_unbound_variable_is_an_input_error_with_its_position() {
    let ran = juicio("run - --lang miniml", "let f x = x in\n  f y").exits(2);
    assert!(ran.stderr.contains("<stdin>:2:5: `y` is not bound here"), "{}", ran.stderr);
}

#[test]
fn a_stuck_source_may_diverge_once_compiled_and_no_law_minds() {
    let source = "true + (fun x -> x x) (fun x -> x x)";
    let outcome = |engine| {
        juicio(&format!("run - --lang miniml --json --via {engine}"), source).json()["outcome"]
            .clone()
    };
    assert_eq!([outcome("big-step"), outcome("secd")], ["stuck", "diverges"]);
    juicio("check - --lang miniml", source).exits(0);
}

#[rstest]
fn every_command_works(#[values("twice", "omega", "climb")] example: &str) {
    let file = format!("examples/{example}.mml");
    juicio(&format!("check {file}"), "").exits(0);
    for judgment in
        ["big-step", "debruijn", "secd", "secd-big", "to-debruijn", "to-secd", "to-secd-big"]
    {
        for format in ["text", "json"] {
            juicio(
                "verify -",
                juicio(&format!("derive {file} --judgment {judgment} --format {format}"), "")
                    .exits(0)
                    .stdout,
            )
            .exits(0);
        }
    }
    let outcome = juicio(&format!("run {file} --json"), "").json();
    for (target, reader) in [("secd", "secd"), ("secd-big", "secd"), ("source", "miniml")] {
        let compiled = juicio(&format!("compile {file} --to {target}"), "").exits(0).stdout;
        assert_eq!(juicio(&format!("run - --lang {reader} --json"), compiled).json(), outcome);
    }
}

#[test]
fn code_without_returns_is_said_to_be_for_the_big_step_machine() {
    let code = "clos [const 1] const 0 app const 5 add";
    assert!(juicio("run - --lang secd", code).exits(0).stderr.contains("`secd-big`"));
    assert_eq!(juicio("run - --lang secd --via secd --json", code).json()["outcome"], "stuck");
}

#[test]
fn code_and_indices_are_those_of_the_rules() {
    let source = "let f = fun x -> if x = 0 then 1 else x in f 2";
    let compiled =
        |target| juicio(&format!("compile - --lang miniml --json --to {target}"), source).json();
    assert_eq!(compiled("debruijn")["source"], "let fun -> if #0 = 0 then 1 else #0 in\n#0 2");
    let code = |target| Code::from_str(compiled(target)["code"].as_str().unwrap()).unwrap();
    let constructors = "IClos [IAcc 0; IConst 0; IEq; ISel [IConst 1; IJoin] [IAcc 0; IJoin]; IRet]; ILet; IAcc 0; IConst 2; IApp; IEndLet";
    assert_eq!(code("secd"), Code::from_str(constructors).unwrap());
    assert_eq!(
        code("secd-big").to_string(),
        "[clos [acc 0, const 0, eq, sel [const 1] [acc 0]], let, acc 0, const 2, app, endlet]"
    );
}

#[rstest]
#[case("interpreter", "run {}")]
#[case("compiler", "compile {}")]
fn our_own_command_passes_as_a_subject(#[case] role: &str, #[case] arguments: &str) {
    let command = format!("{} {arguments}", shell_words::quote(JUICIO));
    juicio(
        &format!(
            "test miniml --seed 1 --cases 150 --no-failures --role {role} --against {}",
            shell_words::quote(&command)
        ),
        "",
    )
    .exits(0);
}

#[rstest]
#[case::calls("let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f DEPTH", 1_000_000)]
#[case::closures(
    "let rec f n = if n = 0 then fun x -> x else let g = f (n - 1) in fun x -> g x + 1 in f DEPTH 0",
    200_000
)]
fn depth_needs_no_native_stack(#[case] source: &str, #[case] depth: i64) {
    let source = source.replace("DEPTH", &depth.to_string());
    on_a_small_stack(move || {
        for engine in Engine::ALL {
            let outcome = engine.run(&case_of(&source, Nat), Budget::default());
            assert_eq!(outcome, Outcome::Terminates(Observed::Num(depth.into())), "{engine}");
        }
    });
}

#[test]
fn deep_and_shared_closures_are_stored_in_linear_size() {
    on_a_small_stack(|| {
        let case = case_of(
            "let rec f n g = if n = 0 then g else let h = g in f (n - 1) (fun x -> g (h x)) in f 300 (fun x -> x)",
            Nat,
        );
        Engine::ALL
            .iter()
            .for_each(|engine| survives_storage(&engine.derive(&case, BUDGET).unwrap()));
    });
}

#[rstest]
#[case::self_application(Nat, "(fun x -> x x) (fun x -> x x)")]
#[case::a_growing_stack(Nat, "let rec f n = 1 + f n in f 0")]
#[case::a_growing_argument(Nat, "let rec f n = 1 + f (n + 1) in f 0")]
#[case::doubling(Nat, "let rec f n = if n = 0 then 0 else f (n * 2) in f 1")]
#[case::squaring(Nat, "let rec f n = if n = 1 then 0 else f (n * n) in f 2")]
#[case::missing_its_base_case(Int, "let rec f n = if n = 0 then 1 else n * f (n - 2) in f 7")]
#[case::two_arguments(Nat, "let rec f a b = if b < a then 0 else f (a + 1) (b + 1) in f 0 0")]
#[case::growing_closures(Nat, "let rec f k n = f (fun x -> k (x + n)) (n + 1) in f (fun x -> x) 0")]
#[case::a_fixed_point_combinator(
    Nat,
    "(fun f -> (fun x -> f (fun v -> x x v)) (fun x -> f (fun v -> x x v))) (fun go n -> go (n + 1)) 0"
)]
#[case::through_a_helper(Nat, "let apply g x = g x in let rec f n = apply f (n + 1) in f 0")]
#[case::past_a_recursion_that_ends(
    Nat,
    "let rec sum n = if n = 0 then 0 else n + sum (n - 1) in let rec f n = sum n + f (n + 1) in f 0"
)]
#[case::after_a_while(Nat, "let rec f n = if n < 500 then f (n + 1) else 1 + f (n + 2) in f 0")]
fn is_proved_to_diverge(#[case] numbers: Numbers, #[case] source: &str) {
    let case = case_of(source, numbers);
    for engine in Engine::ALL {
        assert_eq!(engine.run(&case, BUDGET), Outcome::Diverges, "{engine}");
        survives_storage(&engine.derive(&case, BUDGET).unwrap());
    }
}

/// Each program stops when `K` is small, which the test confirms, and so also when it is 10^20.
#[rstest]
#[case::counting("let rec f n = if n = K then 0 else 1 + f (n + 1) in f 0")]
#[case::a_late_division("let rec f n = 1 / (K - n) + f (n + 1) in f 0")]
#[case::a_late_type_error("let rec f n = 1 + (if n = K then true else 1) + f (n + 1) in f 0")]
#[case::a_late_change_of_function(
    "let rec f g n = g (fun m -> f (if n = K then fun h x -> x else g) m) (n + 1) in f (fun h x -> h x) 0"
)]
#[case::a_helper_that_fails_late(
    "let rec g n = if n = K then true else if n = 0 then 0 else g 0 in let rec f n = let x = g n + 1 in f (n + 1) in f 0"
)]
#[case::a_helper_that_decides(
    "let rec g n = if n < K then 0 else 1 in let rec f n = if g n = 1 then 0 else f (n + 1) in f 0"
)]
fn is_unknown_though_it_runs_for_ages(#[case] source: &str) {
    for engine in Engine::ALL {
        let run = |k: &str| engine.run(&case_of(&source.replace('K', k), Nat), BUDGET).kind();
        assert!(matches!(run("40"), OutcomeKind::Terminates | OutcomeKind::Stuck), "{engine}");
        assert_eq!(run("100000000000000000000"), OutcomeKind::Unknown, "{engine}");
    }
}

#[rstest]
#[case::a_call_that_returns(
    "{at 0: true} is recurrent for calls [(1, []) returns never]",
    "may end"
)]
#[case::a_value_of_unknown_kind(
    "{at 0: true} is recurrent for calls [(x + 1, [x = _]) returns number]",
    "may get stuck"
)]
#[case::a_helper_that_gives_a_function(
    "{at 0: true} is recurrent for dcalls [(fun -> #0, []) returns number]",
    "may end"
)]
#[case::code_that_reads_under_its_frame(
    "{at 0: true} is recurrent for mcalls [([const 1, add, ret], []) returns number]",
    "may get stuck"
)]
#[case::a_promise_of_a_number_taken_for_divergence(
    "[] |- 1 ==> forever  by Einf_Recurrent\n  {at 0: true} is recurrent for calls [(1, []) returns number]",
    "a pattern that never returns"
)]
fn a_forged_set_is_rejected(#[case] statement: &str, #[case] complaint: &str) {
    let ran = juicio(
        "verify -",
        format!(
            "juicio derivation 1\nlanguage miniml\nnumbers nat\n{statement}  by recurrent_closed"
        ),
    )
    .exits(1);
    assert!(ran.stdout.contains(complaint), "{}", ran.stdout);
}

#[test]
fn code_that_leaves_no_single_value_is_stuck() {
    for code in ["", "const 1 const 2", "const 1 ret", "const 1 const 2 app", "acc 0"] {
        assert_eq!(juicio("run - --lang secd --json", code).exits(1).json()["outcome"], "stuck");
    }
    assert_eq!(Code::from_str("ret").unwrap().iter().collect::<Vec<_>>(), [&Instr::Ret]);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 800,
        ..ProptestConfig::with_failure_persistence(FileFailurePersistence::Direct("proptest-regressions/miniml.txt"))
    })]

    /// Running out of fuel makes an engine search as hard as it can, from wherever it is.
    #[test]
    fn a_run_that_stops_is_never_said_to_diverge(case in cases::<Case>(Generator::full()), fuel in 0..120u64) {
        for engine in Engine::ALL {
            if matches!(engine.run(&case, BUDGET), Outcome::Terminates(_) | Outcome::Stuck(_)) {
                prop_assert_ne!(engine.run(&case, Budget::fuel(fuel)), Outcome::Diverges);
            }
        }
    }
}
