//! `juicio equiv`

use rstest::rstest;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{ROOT, Ran, juicio, juicio_in};

/// `extension` is that of both files, or has one for each, as in `imp stack`.
fn equiv(extension: &str, a: &str, b: &str, flags: &str) -> Ran {
    let (first, second) = extension.split_once(' ').unwrap_or((extension, extension));
    let folder = TempDir::new().unwrap();
    std::fs::write(folder.path().join(format!("a.{first}")), a).unwrap();
    std::fs::write(folder.path().join(format!("b.{second}")), b).unwrap();
    juicio_in(&folder, &format!("equiv a.{first} b.{second} {flags}"), "")
}

#[rstest]
#[case::truncation("imp", "X := X - 1 + 1", "skip", json!({"X": "0"}))]
#[case::a_constant("imp", "if X = 123456789 then Y := 1 end", "skip", json!({"X": "123456789", "Y": "0"}))]
#[case::a_neighbour("imp", "if 5000 < X then Y := 1 end", "if 5002 <= X then Y := 1 end", json!({"X": "5001", "Y": "0"}))]
#[case::a_solution("imp", "if X + 37 = 1000 then X := 0 end", "skip", json!({"X": "963"}))]
#[case::two_at_once("imp", "if X = 77 && Y = 1234 then X := 0 end", "skip", json!({"X": "77", "Y": "1234"}))]
#[case::five_at_once("imp", "if A = 3 && B = 4 && C = 5 && D = 6 && E = 7 then A := 0 end", "skip", json!({"A": "3", "B": "4", "C": "5", "D": "6", "E": "7"}))]
#[case::divergence("while", "while x <> 0 do x := x - 1 end", "x := 0", json!({"x": "-1"}))]
#[case::being_stuck("imp", "X := 0 * (1 / X)", "X := 0", json!({"X": "0"}))]
#[case::a_race("while", "x := x + 1 par x := x * 2", "x := x + 1; x := x * 2", json!({"x": "0"}))]
#[case::functions("mml", "fun x -> fun y -> x + y - y", "fun x -> fun y -> if y = 40 then 7 else x", json!({"argument1": "0", "argument2": "40"}))]
#[case::stack_code("imp stack", "X := X + 1", "var X; const 900; beq 4; var X; const 1; add; setvar X; halt", json!({"X": "900"}))]
#[case::two_machines("am stack", "FETCH-x : FETCH-y : SUB : STORE-x", "var x; var y; sub; setvar x; halt", json!({"x": "0", "y": "1"}))]
#[case::set_on_one_path("imp", "if X = 3 then Y := 0 end", "Y := 0", json!({"X": "0", "Y": "1"}))]
#[case::read_before_a_parallel_write("while", "(x := 0 par y := x); x := 0", "x := 0; y := 0", json!({"x": "1", "y": "0"}))]
#[case::set_only_in_a_block("while", "begin var x := 0; x := 0 end", "x := 0", json!({"x": "1"}))]
#[case::closed_programs("peal", "newvar x int in x := 1", "newvar x int in loop skip", json!({}))]
fn a_difference_is_found_and_shrunk(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] state: Value,
) {
    let mut report = equiv(extension, a, b, "--json").exits(1).json();
    assert_eq!(report.get("proved"), None);
    let proving = equiv(extension, a, b, "--json --prove").exits(1).json();
    assert_eq!((&proving["proved"], &proving["verdict"]), (&json!(false), &json!("fail")));
    let found = report["counterexample"].take();
    assert_eq!(found["state"], state);
    assert_ne!(found["a"], found["b"]);
}

#[rstest]
#[case("imp", "T := X; X := Y; Y := T", "X := X + Y; Y := X - Y; X := X - Y", "--live X,Y")]
#[case("imp", "X := X - 1 + 1", "skip", "--numbers int")]
#[case("imp", "X := X - 1 + 1", "skip", "--set X=3")]
#[case("imp", "// juicio case 1\n// live: Y\n\nT := 1; Y := T", "Y := 1", "")]
#[case("imp", "while true do X := X + 1 end", "while true do skip end", "--cases 20")]
#[case("while", "x := 1 or x := 2", "x := 2 or x := 1", "")]
#[case("mml", "fun x -> x + x", "fun y -> 2 * y", "")]
fn no_difference_is_not_called_a_proof(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] flags: &str,
) {
    let said = equiv(extension, a, b, flags).exits(0).stdout;
    assert!(said.starts_with("no difference found in ") && said.contains("not a proof"), "{said}");
    assert_eq!(said.contains("--prove"), extension != "mml");
}

#[rstest]
#[case::out_of_fuel(
    "imp",
    "X := 1000; while 1 <= X do X := X - 1 end",
    "X := 7",
    "--fuel 50 --cases 5",
    3
)]
#[case::higher_order("mml", "fun f -> f 0", "fun f -> f 1", "", 3)]
#[case::a_misspelt_variable("imp", "X := 1", "X := 2", "--live x", 2)]
fn what_decides_nothing_is_no_pass(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] flags: &str,
    #[case] status: i32,
) {
    equiv(extension, a, b, flags).exits(status);
}

#[rstest]
#[case::set_before_it_is_read("imp", "X := 2; Y := X * X", "Y := 4; X := 2", "")]
#[case::never_read_and_not_live("imp", "Y := 1; if Y = 2 then T := 1 end", "Y := 1", "--live Y")]
#[case::fixed("imp", "Y := X + 1", "Y := 1 + X", "--set X=4")]
#[case::code("stack am", "const 1; setvar x; halt", "PUSH-1 : STORE-x", "")]
#[case::a_choice("while", "x := 1 or x := 2", "x := 2 or x := 1", "")]
fn a_program_with_no_input_is_run_once(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] flags: &str,
) {
    assert_eq!(equiv(extension, a, b, &format!("--json {flags}")).exits(0).json()["states"], 1);
}

#[test]
fn a_dead_assignment_that_can_get_stuck_has_an_input() {
    let found =
        equiv("imp", "T := 1 / (9 - X); Y := 0", "Y := 0", "--live Y --json").exits(1).json();
    assert_eq!(found["counterexample"]["state"]["X"], "9");
}

/// It never ends, as the square root of 2 is irrational, and no search for a recurrent set sees that.
const UNDECIDED: &str = "X := X + 1; Y := Y + 1; while ~(X * X = 2 * Y * Y) do \
    if X * X <= 2 * Y * Y then X := X + 1 else Y := Y + 1 end end";

#[rstest]
#[case::in_steps("imp", UNDECIDED)]
#[case::in_wide_arithmetic(
    "imp",
    "Y := Y + 3; N := 0; while N <= 13 do Y := Y * Y; N := N + 1 end; while N <= 900 do X := Y * Y; N := N + 1 end"
)]
#[case::in_long_runs_that_end(
    "mml",
    "fun x -> let rec f n = if n = 0 then x else f (n - 1) in f 20000"
)]
fn the_limit_on_work_cuts_the_search_short_and_says_so(
    #[case] extension: &str,
    #[case] program: &str,
) {
    let run = |flags: &str| equiv(extension, program, program, flags);
    let [little, more] =
        [20_000, 40_000_000].map(|work| run(&format!("--json --work {work}")).json());
    let tried =
        |report: &Value| report["states"].as_u64().unwrap() + report["undecided"].as_u64().unwrap();
    assert!(little["cut_short"] == true && tried(&little) < tried(&more), "{little} {more}");
    assert_eq!(run("--json --work 40000000").json(), more);
    assert!(
        run("--work 20000").stdout.contains("20000 steps cut the search short; --work raises it")
    );
}

#[test]
fn undecided_states_leave_work_for_the_others() {
    let rare = format!("if X = 5000 then Y := 0 else {UNDECIDED} end");
    let found = equiv("imp", &rare, &rare.replace("Y := 0", "Y := 1"), "--json --work 100000000");
    let report = found.exits(1).json();
    assert!(report["undecided"].as_u64().unwrap() > 10);
    assert_eq!(report["counterexample"]["state"]["X"], "5000");
}

#[test]
fn so_they_do_for_a_divergence() {
    let rare = format!("if X = 5000 then while true do Y := Y + 1 end else {UNDECIDED} end");
    let found = equiv("imp", &rare, &rare.replace("true", "false"), "--json --work 100000000");
    assert_eq!(found.exits(1).json()["counterexample"]["a"]["outcome"], "diverges");
}

#[test]
fn shrinking_is_within_the_limit_too() {
    let run =
        |flags| equiv("imp", "if 1 <= X && 2 <= Y then X := 0 end", "skip", flags).exits(1).json();
    assert_eq!(run("--json").get("cut_short"), None);
    let cut = run("--json --work 16");
    assert_eq!(
        (&cut["cut_short"], &cut["counterexample"]["state"]["Y"]),
        (&json!(true), &json!("2"))
    );
}

const SUM: &str = "while I <= N do S := S + I * 5; I := I + 1 end";
const REDUCED: &str = "T := I * 5; while I <= N do S := S + T; T := T + 5; I := I + 1 end";

#[rstest]
#[case::live("imp", SUM, REDUCED, "--live S,I", "")]
#[case::numbers("imp", "X := X - 1 + 1", "skip", "--numbers int", "")]
#[case::set("imp", "X := X - 1 + 1", "skip", "--set X=3", "--set X=0")]
#[case::stack_code(
    "imp stack",
    "X := X * 2",
    "var X; var X; add; setvar X; const 0; setvar T; halt",
    "--live X",
    ""
)]
#[case::am_code(
    "while am",
    "x := 0",
    "LOOP(PUSH-0 : FETCH-x : EQ : NEG, PUSH-1 : FETCH-x : SUB : STORE-x)",
    "--set x=0",
    ""
)]
fn the_flags_say_what_is_proved(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] flags: &str,
    #[case] refuting: &str,
) {
    let report = equiv(extension, a, b, &format!("--prove --json {flags}")).exits(0).json();
    assert_eq!((&report["proved"], &report["verdict"]), (&json!(true), &json!("pass")));
    equiv(extension, a, b, &format!("--prove {refuting}")).exits(1);
    for format in ["text", "json"] {
        let proof = equiv(extension, a, b, &format!("--prove --format {format} {flags}")).exits(0);
        assert!(proof.stderr.contains("PROVED"));
        juicio("verify -", proof.stdout).exits(0);
    }
}

#[test]
fn the_prover_finds_a_state_that_runs_miss() {
    let pair = "equiv examples/equivalence/sum.imp examples/equivalence/rare.imp";
    juicio(pair, "").exits(0);
    let report = juicio(&format!("{pair} --prove --json"), "").exits(1).json();
    assert_eq!(report["counterexample"]["state"], json!({"I": "1000000007", "N": "1", "S": "1"}));
    assert_eq!(juicio(&format!("{pair} --prove --format text"), "").exits(1).stdout, "");
}

#[rstest]
#[case("while", "x := 1 or x := 2", "x := 2 or x := 1", "", "`or`")]
#[case("mml", "fun x -> x + x", "fun y -> 2 * y", "", "not miniml")]
#[case("peal", "newvar x int in x := 1", "newvar x int in x := 1", "", "not peal")]
#[case("imp", SUM, REDUCED, "--live S --work 100", "")]
fn agreement_without_a_proof_is_unknown(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] flags: &str,
    #[case] reason: &str,
) {
    let report = equiv(extension, a, b, &format!("--prove --json {flags}")).exits(3).json();
    assert_eq!(report["proved"], false);
    assert!(report["reason"].as_str().unwrap().contains(reason), "{report}");
}

#[rstest]
#[case("--format text")]
#[case("--prove --format text --json")]
#[case("--work 0")]
fn flags_that_make_no_sense_are_refused(#[case] flags: &str) {
    equiv("imp", "skip", "skip", flags).exits(2);
}

#[rstest]
#[case::as_it_is("", "", 0, "")]
#[case::a_false_condition("b.T = 5 * a.I", "b.T = 4 * a.I", 1, "-:10: by links_kept")]
#[case::another_program("T := T + 5", "T := T + 6", 1, "-:10: by links_kept")]
#[case::no_rank("rank (1)", "rank (0)", 1, "-:10: by links_kept")]
#[case::a_weaker_start("{{ b.I = a.I, ", "{{ ", 1, "-:9: by by_simulation")]
#[case::a_hole("by links_kept", "by ?", 3, "-:10: open goal")]
fn written_evidence_is_checked_and_blamed(
    #[case] old: &str,
    #[case] new: &str,
    #[case] status: i32,
    #[case] said: &str,
) {
    let text =
        std::fs::read_to_string(format!("{ROOT}/examples/equivalence/reduced.deriv")).unwrap();
    let report = juicio("verify -", text.replacen(old, new, 1)).exits(status).stdout;
    assert!(report.replace("<stdin>", "-").contains(said), "{report}");
}
