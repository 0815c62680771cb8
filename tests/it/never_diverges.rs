//! In WHILE and in Peal, a run that stops is never said to diverge.
//!
//! Running out of fuel makes an engine search as hard as it can, from wherever it is. So each run is
//! cut short at many places. Only a run to the end is taken as showing that a program stops.

use juicio::oracle::{Generator, cases};
use juicio::while_lang::{self, Engine};
use juicio::{Budget, Numbers, Outcome, OutcomeKind, Scoping, State, peal};
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;
use rstest::rstest;

use crate::support::juicio;

const AGES: &str = "100000000000000000000";
const FUELS: [u64; 6] = [0, 3, 11, 40, 150, 5_000];
const AMPLE: Budget = Budget::fuel(50_000).max_bits(2_000);

fn stops(kind: OutcomeKind) -> bool {
    matches!(kind, OutcomeKind::Terminates | OutcomeKind::Stuck)
}

/// The kinds of the outcomes, which are none if the engine cannot express the program.
fn while_kinds(engine: Engine, case: &while_lang::Case, budget: Budget) -> Vec<OutcomeKind> {
    engine.run(case, budget).iter().flatten().map(Outcome::kind).collect()
}

/// By the machine of the direct semantics, and by that of intermediate code.
fn peal_kinds(program: &peal::Program, budget: Budget) -> Vec<OutcomeKind> {
    let compiled = peal::compile(program).map(|code| code.run(budget).kind());
    [program.run(budget).kind()].into_iter().chain(compiled).collect()
}

/// Each program stops when `K` is small, which the test confirms, and so also when it is 10^20.
#[rstest]
#[case::counting_up("while x <= K do x := x + 1 end")]
#[case::even_steps("while ~(x = 2 * K) do x := x + 2 end")]
#[case::catching_up("y := K; while x <= y do x := x + 2; y := y + 1 end")]
#[case::a_late_division("while true do x := x + 1; y := 1 / (K - x) end")]
#[case::a_late_abort("while true do x := x + 1; if x = K then abort else skip end end")]
#[case::either_step("while x <= K do (x := x + 1) or (x := x + 2) end")]
#[case::beside_another("(while x <= K do x := x + 1 end) par y := 1")]
#[case::a_recursion(
    "begin proc p is if x <= K then x := x + 1; call p; y := 1 else skip end; call p end"
)]
#[case::a_hidden_variable("while x <= K do x := x + 1; begin var x := 0; x := x - 1 end end")]
#[case::a_local_counter("begin var x := 0; proc p is x := x + 1; while x <= K do call p end end")]
#[case::a_late_call_of_nothing("while true do x := x + 1; if x = K then call q else skip end end")]
fn a_while_program_that_runs_for_ages_is_unknown(#[case] source: &str) {
    for scoping in [Scoping::Static, Scoping::Mixed, Scoping::Dynamic] {
        let case = |k| {
            let program = while_lang::parse(&source.replace('K', k)).unwrap();
            while_lang::Case::new(program, State::new(), Numbers::Int).scoping(scoping)
        };
        let small = |engine: &Engine| while_kinds(*engine, &case("9"), AMPLE);
        let ended = Vec::from_iter(Engine::ALL.iter().flat_map(small));
        assert!(!ended.is_empty() && ended.into_iter().all(stops));
        for (engine, fuel) in Engine::ALL.iter().flat_map(|engine| FUELS.map(|fuel| (engine, fuel)))
        {
            let kinds = while_kinds(*engine, &case(AGES), Budget::fuel(fuel));
            assert!(kinds.iter().all(|kind| *kind == OutcomeKind::Unknown), "{engine}: {kinds:?}");
        }
    }
}

#[rstest]
#[case::counting_up("while x <= K do x := x + 1")]
#[case::even_steps("while x <> 2 * K do x := x + 2")]
#[case::a_late_division("loop (x := x + 1; y := 1 div (K - x))")]
#[case::a_late_escape("escape k in loop (x := x + 1; if x = K then k else skip)")]
#[case::an_escape_passed_on(
    "escape k in letrec f : compl -> comm be \\j : compl. x := x + 1; if x = K then j else f j in f k"
)]
#[case::a_real("newvar r real in while r < K do (x := x + 1; r := x)")]
#[case::a_truth_value("newvar b bool in while ~b do (x := x + 1; b := x > K)")]
#[case::connectives(
    "while (x > K => false) && (x < 0 || true) && (x >= 0 <=> true) do x := -(-x - 1)"
)]
#[case::a_recursion("letrec c : comm be if x <= K then (x := x + 1; c; y := 1) else skip in c")]
#[case::an_argument_by_name(
    "letrec f : intexp -> comm be \\n : intexp. if n = K then skip else f (n + 1) in f 0"
)]
#[case::a_local_in_each_call(
    "letrec f : intexp -> comm be \\n : intexp. newvar z int in z := n + 1; if z > K then skip else f z in f 0"
)]
#[case::a_recursive_expression(
    "letrec e : intexp -> intexp be \\n : intexp. 1 div (K - n) + e (n + 1) in x := e 0"
)]
#[case::an_alias(
    "let p be (\\a : intacc. a := x + 1, y) in while x <= K do (fst p (snd p); fst p x)"
)]
fn a_peal_program_that_runs_for_ages_is_unknown(#[case] body: &str) {
    let source = |k| format!("newvar x int in newvar y int in {}", body.replace('K', k));
    assert!(peal_kinds(&peal::parse(&source("9")).unwrap(), AMPLE).into_iter().all(stops));
    let program = peal::parse(&source(AGES)).unwrap();
    for fuel in FUELS {
        assert_eq!(peal_kinds(&program, Budget::fuel(fuel)), [OutcomeKind::Unknown; 2], "{fuel}");
        juicio(&format!("run - --lang peal --via functor --fuel {fuel}"), source(AGES)).exits(3);
    }
}

/// Counting by twos misses an odd number, and meets an even one. Up to the moment of the set, the
/// two runs are alike, so it is the set that the kernel must refuse.
#[rstest]
#[case("while --judgment big-step", "while ~(x = K) do x := x + 2 end")]
#[case("while --judgment small-step", "while ~(x = K) do x := x + 2 end")]
#[case("while --judgment am", "while ~(x = K) do x := x + 2 end")]
#[case(
    "while --judgment big-step",
    "begin proc p is if x = K then skip else x := x + 2; call p end; call p end"
)]
#[case("peal --judgment denotational", "newvar x int in while x <> K do x := x + 2")]
#[case("peal --judgment il", "newvar x int in while x <> K do x := x + 2")]
#[case(
    "peal --judgment denotational",
    "newvar x int in escape k in letrec c : comm be x := x + 2; if x = K then k else c in c"
)]
#[case(
    "peal --judgment il",
    "newvar x int in escape k in letrec c : comm be x := x + 2; if x = K then k else c in c"
)]
fn a_recurrent_set_is_refused_for_a_variant_that_stops(#[case] flags: &str, #[case] source: &str) {
    let (odd, even) = ("70000000001", "70000000002");
    let evidence =
        juicio(&format!("derive - --lang {flags}"), source.replace('K', odd)).exits(0).stdout;
    juicio("verify -", &evidence).exits(0);
    let refusal = juicio("verify -", evidence.replace(odd, even)).exits(1).stdout;
    assert!(refusal.contains("comes back"), "{refusal}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        ..ProptestConfig::with_failure_persistence(FileFailurePersistence::Direct("proptest-regressions/never_diverges.txt"))
    })]

    /// A deterministic program stops if any engine comes to its end. One with choices stops if an
    /// engine comes to the end of every run.
    #[test]
    fn a_generated_while_program_that_stops(case in cases::<while_lang::Case>(Generator::full()), fuel in 0..40u64) {
        let all = |budget| Engine::ALL.iter().map(|engine| while_kinds(*engine, &case, budget)).collect::<Vec<_>>();
        if all(AMPLE).iter().any(|kinds| !kinds.is_empty() && kinds.iter().copied().all(stops)) {
            prop_assert!(!all(Budget::fuel(fuel)).concat().contains(&OutcomeKind::Diverges), "{case}");
        }
    }

    #[test]
    fn a_generated_peal_program_that_stops(case in cases::<peal::Case>(Generator::full()), fuel in 0..150u64) {
        if peal_kinds(&case.program, AMPLE).into_iter().any(stops) {
            prop_assert!(!peal_kinds(&case.program, Budget::fuel(fuel)).contains(&OutcomeKind::Diverges), "{case}");
        }
    }
}
