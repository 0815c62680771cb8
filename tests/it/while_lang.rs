//! WHILE, as its users meet it.

use juicio::oracle::{Campaign, Construct};
use juicio::while_lang::{Case, Engine, approximate, parse, subject};
use juicio::{Budget, Numbers, Outcome, Scoping, State};
use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{juicio, on_a_small_stack, survives_storage};

fn run(flags: &str, program: &str) -> crate::support::Ran {
    juicio(&format!("run - --lang while --json {flags}"), program)
}

/// The outcomes of a program with choices, each as the value of `x` or as its kind.
fn listed(json: &Value) -> String {
    let word = |outcome: &Value| {
        outcome["state"]["x"].as_str().or(outcome["outcome"].as_str()).unwrap().to_owned()
    };
    let words: Vec<_> = json["outcomes"].as_array().unwrap().iter().map(word).collect();
    words.join(" ") + if json["complete"] == true { "" } else { " …" }
}

#[rstest]
#[case("dynamic", "6")]
#[case("mixed", "10")]
#[case("static", "5")]
fn one_program_has_three_results_under_the_three_scopes(#[case] scope: &str, #[case] y: &str) {
    let ran =
        juicio(&format!("run examples/while/scopes.while --json --scope {scope}"), "").exits(0);
    assert_eq!(ran.json(), json!({"outcome": "terminates", "state": {"x": "0", "y": y}}));
}

#[rstest]
fn every_engine_computes_a_factorial_and_sees_it_diverge(
    #[values("big-step", "small-step", "stack", "am", "denotational")] engine: &str,
) {
    let from = |x: i32| {
        juicio(&format!("run examples/while/factorial.while --json --via {engine} --set x={x}"), "")
    };
    assert_eq!(from(21).exits(0).json()["state"]["y"], "51090942171709440000");
    assert_eq!(from(0).exits(1).json(), json!({"outcome": "diverges"}));
}

#[rstest]
#[case("x := 1 par (x := 2; x := x + 2)", "1 3 4", 0)]
#[case("x := 1 or x := 1", "1", 0)]
#[case("x := 1 or abort or while true do skip end", "1 diverges stuck", 1)]
#[case("abort par x := 1", "stuck", 1)]
#[case("x := 1 / y par y := 1", "1", 0)]
#[case("while x = 0 do skip end par x := 1", "1 diverges", 1)]
#[case("x := 5 or while true do x := x + 1 or x := x + 2 end", "5 diverges", 1)]
#[case("while x = 0 do begin var y := 0; skip or x := 1 end end", "1 diverges", 1)]
#[case("while 0 <= x do x := x + 1 or x := -1 end", "-1 diverges …", 1)]
#[case("begin proc p is (x := 1 or (call p; skip)); call p end", "1 diverges …", 1)]
#[case("x := 7 or (y := 27; while 2 <= y do y := y * y % 1000003 + y end)", "7 diverges", 1)]
#[case("x := 7 or (y := 9999999; while 1 <= y do y := y - 1 end)", "7 …", 3)]
fn each_outcome_is_listed_once(#[case] program: &str, #[case] outcomes: &str, #[case] status: i32) {
    assert_eq!(listed(&run("--fuel 200000", program).exits(status).json()), outcomes);
}

#[test]
fn many_identical_threads_make_few_configurations() {
    let program = ["x := x + 1"; 30].join(" par ");
    assert_eq!(listed(&run("--fuel 200000", &program).exits(0).json()), "30");
}

#[test]
fn a_program_that_no_engine_can_run_passes_no_check() {
    let program = "x := 1 par begin skip end";
    juicio("check - --lang while", program).exits(2);
    let case = Case::new(parse(program).unwrap(), State::new(), Numbers::Int);
    assert!(!Campaign::laws().check(case, Budget::default()).unwrap().passed());
}

#[rstest]
fn a_construct_that_is_asked_for_comes_at_once(
    #[values(Construct::Abort, Construct::Or, Construct::Par, Construct::Blocks)]
    construct: Construct,
) {
    let knows_only_the_core =
        |case: &Case, _| Engine::Stack.run(case, Budget::default()).unwrap().remove(0);
    let campaign = Campaign::against(subject::interpreter(knows_only_the_core));
    assert!(
        !campaign.generator(|core| core.constructs(&[construct])).cases(15).run().unwrap().passed()
    );
}

#[test]
fn each_outcome_has_a_derivation_that_verifies() {
    let program = "x := 1 or abort or (x := 2 par while true do skip end)";
    for (outcome, ending) in [(1, "-->* {x = 1}"), (2, "--> forever"), (3, "-->* (abort, {})")] {
        let derivation =
            juicio(&format!("derive - --lang while --outcome {outcome}"), program).exits(0).stdout;
        assert!(juicio("verify -", derivation).exits(0).stdout.trim_end().ends_with(ending));
    }
    assert!(
        juicio("derive - --lang while --outcome 4", program).exits(2).stderr.contains("only 3")
    );
}

#[rstest]
fn endless_recursion_has_evidence_under_every_scope(
    #[values(Scoping::Dynamic, Scoping::Mixed, Scoping::Static)] scoping: Scoping,
) {
    for program in [
        "begin proc p is call p; call p end",
        "begin proc p is (x := x + 1; call p; x := 0); call p end",
        "begin proc p is begin var y := x + 1; x := y; if 0 <= y then call p; x := y end end; call p end",
        "begin var x := 3; proc p is if ~(x = 0) then x := x * x % 7; call p; y := 1 end; call p end",
        "begin proc p is if 1 <= x then x := x - 1; call p end; while true do y := y + 1; x := y; call p end end",
        "x := 2; while ~(x = 0) do begin var y := x * x; x := y % 11 end end",
    ] {
        let case = Case::new(parse(program).unwrap(), State::new(), Numbers::Int).scoping(scoping);
        assert_eq!(
            Engine::BigStep.run(&case, Budget::fuel(100_000)).unwrap(),
            [Outcome::Diverges],
            "{program}"
        );
        survives_storage(&Engine::BigStep.derive(&case, 0, Budget::default()).unwrap());
    }
}

#[rstest]
#[case("dynamic", "diverges")]
#[case("mixed", "stuck")]
#[case("static", "stuck")]
fn only_dynamic_scope_sees_a_later_procedure(#[case] scope: &str, #[case] outcome: &str) {
    let ran =
        run(&format!("--scope {scope}"), "begin proc p is call q; proc q is call p; call p end");
    assert_eq!(ran.exits(1).json()["outcome"], outcome);
}

#[test]
fn a_long_recursion_is_not_taken_for_an_endless_one() {
    on_a_small_stack(|| {
        let sum = "begin var s := 0; proc p is begin var z := x; if 1 <= z then x := z - 1; call p; s := s + z end end; call p; y := s end";
        let case = Case::new(parse(sum).unwrap(), State::new().with("x", 50_000), Numbers::Int);
        for engine in [Engine::BigStep, Engine::Denotational] {
            let expected = Outcome::Terminates(State::new().with("y", 1_250_025_000));
            assert_eq!(engine.run(&case, Budget::default()).unwrap(), [expected]);
        }
    });
}

#[rstest]
#[case("--via big-step", "skip;\nskip par skip", "2:6: `par` has no natural semantics")]
#[case("--via small-step", "call p", "1:1: blocks and calls have no structural")]
#[case("", "begin skip par skip end", "1:1: blocks and calls have no structural")]
#[case("--via am", "skip; abort", "1:7: the machines have code for the core only")]
#[case("--via denotational", "skip or skip", "1:6: a denotation is a function")]
#[case("--via denotational --scope mixed", "call p", "has static scope")]
#[case("", "skip or skip par skip", "1:14: `or` and `par` bind equally")]
#[case("", "begin proc p is skip; var x := 1; skip end", "1:23: `x` cannot be declared here")]
fn what_cannot_be_expressed_is_an_input_error(
    #[case] flags: &str,
    #[case] program: &str,
    #[case] message: &str,
) {
    let error = run(flags, program).exits(2).stderr;
    assert!(error.contains(message), "{error}");
}

#[test]
fn an_approximation_is_defined_up_to_its_number_of_rounds_or_calls() {
    for program in [
        "while ~(x = 0) do x := x - 1 end",
        "begin proc p is if ~(x = 0) then x := x - 1; call p end; call p end",
    ] {
        for (n, x) in (0..5).flat_map(|n| (-1..5).map(move |x| (n, x))) {
            let case = Case::new(parse(program).unwrap(), State::new().with("x", x), Numbers::Int);
            let outcome = approximate(&case, n as u64, Budget::default()).unwrap();
            assert_eq!(
                outcome == Outcome::Terminates(State::new()),
                (0..n).contains(&x),
                "{n} at {x}"
            );
            assert_ne!(outcome, Outcome::Diverges);
        }
    }
}

#[rstest]
#[case("PUSH-2 : PUSH-7 : SUB : STORE-x", json!({"x": "5"}))]
#[case("push 2\npush(-7); Mult\nstore x", json!({"x": "-14"}))]
#[case("PUSH--1 : TRUE : BRANCH(STORE-x, ε)", json!({"x": "-1"}))]
#[case("PUSH-1 : ADD", Value::Null)]
#[case("PUSH-1 : BRANCH(NOOP, NOOP)", Value::Null)]
fn am_listings_run(#[case] listing: &str, #[case] state: Value) {
    let ran = juicio("run - --lang am --json", listing).exits(i32::from(state.is_null()));
    assert_eq!(ran.json()["state"], state);
}

#[test]
fn a_dash_that_may_be_a_sign_is_refused() {
    assert!(juicio("run - --lang am", "PUSH -1").exits(2).stderr.contains("may be a sign"));
}

#[rstest]
#[case::forgetting_nothing("@1: static: [] |- (skip, {}) ==> forever  by forget_inf\n  @1", 1)]
#[case::forgetting_what_is_reached(
    "static: [x at 0] |- (while x = 0 do skip end, {} [1]) ==> forever  by forget_inf\n  @1: static: [x at 0] |- (while x = 0 do skip end, {}) ==> forever  by while_loop_inf\n    static: [x at 0] |- (skip, {}) ==> {}  by skip_ns\n    @1",
    1
)]
#[case::two_names_for_one_location(
    "static: [x at 0, y at 0] |- (skip, {} [0]) ==> {} [0]  by skip_ns",
    2
)]
#[case::par_in_the_natural_semantics(
    "(while true do skip end par skip, {}) ==> forever  by recurrent_inf\n  {at 0: true | at 1: true} is recurrent for while true do skip end par skip choosing [1]  by recurrent_closed",
    1
)]
#[case::a_block_in_the_structural_semantics(
    "(begin while true do skip end end, {}) --> forever  by infseq_recurrent\n  {at 0: true | at 1: true} is recurrent for begin while true do skip end end  by recurrent_closed",
    1
)]
#[case::a_recursion_that_returns(
    "{at 0: true | at 1: true} is recurrent for call p under static: [proc p is if 1 <= x then x := x - 1; call p end]  by recurrent_closed",
    1
)]
#[case::an_or_that_may_end(
    "{at 0: true | at 1: true} is recurrent for while true do skip end or skip  by recurrent_closed",
    1
)]
#[case::an_or_that_is_made(
    "{at 0: true | at 1: true} is recurrent for while true do skip end or skip choosing [1]  by recurrent_closed",
    0
)]
fn forged_evidence_is_refused(#[case] steps: &str, #[case] status: i32) {
    juicio("verify -", format!("juicio derivation 1\nlanguage while\nnumbers int\n{steps}"))
        .exits(status);
}

#[test]
fn the_command_is_a_subject_of_its_own_oracle() {
    let own = crate::support::JUICIO;
    for (role, command) in [("compiler", "compile"), ("interpreter --with blocks,abort", "run")] {
        let flags = format!("--seed 1 --cases 110 --no-failures --role {role}");
        juicio(&format!("test while {flags} --against '{own} {command} {{}}'"), "").exits(0);
    }
}

#[test]
fn a_compiler_does_not_pass_on_a_program_outside_the_core() {
    let idle = || Campaign::against(subject::compiler(|_| "NOOP".parse().unwrap()));
    let passes = |source| {
        let case = Case::new(parse(source).unwrap(), State::new(), Numbers::Int);
        idle().check(case, Budget::default()).unwrap().passed()
    };
    assert_eq!([passes("skip"), passes("abort"), passes("skip or abort")], [true, false, false]);
}
