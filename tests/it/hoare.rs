//! `juicio prove`, and `juicio verify` on what it prints.

use juicio::Numbers;
use juicio::hoare::{self, Prover, Verdict};
use rstest::rstest;
use serde_json::json;

use crate::support::{Ran, juicio, survives_storage};

fn prove(flags: &str, triple: &str) -> Ran {
    juicio(&format!("prove - --solver none {flags}"), triple)
}

fn verdict(triple: &str, numbers: Numbers) -> Verdict {
    Prover::builtin().prove(&hoare::parse(triple, numbers).unwrap()).verdict
}

#[rstest]
#[case::division(include_str!("../../examples/while/division.while"))]
#[case::sum(include_str!("../../examples/while/sum.while"))]
#[case::squares(
    "{{ 0 <= N }} I := 0; S := 0;
     while I < N invariant S = I * I && I <= N do S := S + 2 * I + 1; I := I + 1 end
     {{ S = N * N }}"
)]
#[case::multiplication_by_halving(
    "{{ X = A && Y = B && 0 <= A }} P := 0;
     while 0 < X invariant P + X * Y = A * B && 0 <= X do
       if X % 2 = 1 then P := P + Y end; X := X / 2; Y := Y * 2
     end
     {{ P = A * B }}"
)]
#[case::nested_loops(
    "{{ 0 <= M && 0 <= N }} I := 0; S := 0;
     while I < M invariant S = I * N && I <= M && 0 <= N do
       J := 0;
       while J < N invariant S = I * N + J && J <= N && I < M && 0 <= N do
         S := S + 1; J := J + 1
       end;
       I := I + 1
     end
     {{ S = M * N }}"
)]
#[case::unique_remainder("{{ A = Q * B + R && 0 <= R && R < B && 0 <= A }} skip {{ R = A % B }}")]
#[case::parity("{{ X % 2 = 0 }} X := 3 * X + 1 {{ X % 2 <> 0 }}")]
#[case::rationals_but_no_integers(
    "{{ 27 <= 11 * X + 13 * Y && 11 * X + 13 * Y <= 45 }} skip
     {{ 9 * Y <= 7 * X + 10 -> 4 + 9 * Y < 7 * X }}"
)]
#[case::implication_groups_to_the_right("{{ true }} skip {{ false -> false -> false }}")]
#[case::stuck_assignment("{{ true }} X := 1 / Y {{ Y <> 0 }}")]
#[case::stuck_test("{{ true }} if 1 / Y = 1 then X := 1 end {{ Y <> 0 }}")]
#[case::guarded_division("{{ true }} skip {{ Y <> 0 -> X = X / Y * Y + X % Y }}")]
#[case::no_invariant_needed("{{ true }} while X < 9 do X := X + 1 end; {{ 9 <= X }}")]
#[case::words_of_while("{{ true }} abort := 1; or := abort {{ or = 1 }}")]
fn a_true_triple_is_proved_with_no_solver(#[case] triple: &str) {
    for numbers in [Numbers::Int, Numbers::Nat] {
        let report = Prover::builtin().prove(&hoare::parse(triple, numbers).unwrap());
        assert_eq!(report.verdict, Verdict::Proved, "{report}");
        survives_storage(&report.derivation.unwrap().check(numbers).unwrap());
    }
}

#[rstest]
#[case("{{ X = 0 }} X := X - 1 {{ X = 0 }}", 0, 1)]
#[case("{{ X = N }} X := X - 1 + 1 {{ X = N }}", 1, 0)]
#[case("{{ true }} skip {{ X % 2 = 0 || X % 2 = 1 }}", 0, 1)]
#[case("{{ true }} skip {{ X / Y = X / Y }}", 1, 1)]
#[case("{{ true }} skip {{ ~(1 / 0 = 1) }}", 1, 1)]
#[case("{{ X = -7 }} Y := X / 2; Z := X % 2 {{ Y = -3 && Z = -1 }}", 0, 0)]
fn the_language_picks_the_domain(#[case] triple: &str, #[case] imp: i32, #[case] other: i32) {
    prove("--lang imp", triple).exits(imp);
    prove("--lang while", triple).exits(other);
    prove("--lang imp --numbers int", triple).exits(other);
}

#[test]
fn a_run_tells_a_false_triple_from_a_false_invariant_and_a_weak_one() {
    let counting = |invariant: &str, post: &str| {
        let triple =
            format!("{{{{ X = 0 }}}}\n  while X < 50 {invariant} do X := X + 1 end {post}");
        prove("--lang while --json", &triple)
    };
    let report = counting("invariant X <= 50", "{{ X = 51 }}").exits(1).json();
    assert_eq!(report["diagnosis"], "false-triple");
    assert_eq!(report["counterexample"], json!({"X": "0"}));
    assert_eq!(report["run"]["to"], json!({"X": "50"}));

    let report = counting("invariant X <= 49", "{{ X = 50 }}").exits(1).json();
    assert_eq!(report["diagnosis"], "false-invariant");
    assert_eq!(report["counterexample"], json!({"X": "49"}));

    let report = counting("invariant 0 <= X", "{{ X = 50 }}").exits(1).json();
    assert_eq!(report["diagnosis"], "weak-invariant");
    let exit = &report["conditions"][2];
    assert_eq!(json!([exit["verdict"], exit["line"], exit["column"]]), json!(["refuted", 2, 3]));

    let report = counting("", "{{ X = 50 }}").exits(3).json();
    assert_eq!(report["diagnosis"], "missing-invariant");
    assert!(report.get("counterexample").is_none());
    counting("", "{{ X = 51 }}").exits(1);
}

#[test]
fn a_counterexample_that_testing_would_miss_is_found() {
    let report =
        prove("--lang imp --json", "{{ true }} Y := 7 * X {{ Y <> 86419752308641975230 }}");
    assert_eq!(report.exits(1).json()["counterexample"]["X"], "12345678901234567890");
}

#[rstest]
#[case("{{ true }} abort {{ true }}", ":1:12: Hoare logic has rules for")]
#[case("{{ true }} (x := 1) or (x := 2) {{ true }}", "none for `or`")]
#[case("{{ true }} x := 1 par x := 2 {{ true }}", "none for `par`")]
#[case("{{ true }} begin var x := 0; skip end {{ true }}", "none for a block")]
#[case("{{ true }} skip; call p {{ true }}", "none for `call`")]
#[case("X := 1", "expected a precondition")]
#[case("{{ true }} X := 1", "or a postcondition")]
#[case("{{ X + 1 }} skip {{ true }}", ":1:4: expected a condition")]
#[case("{{ true }} while true invariant do skip end {{ true }}", "expected an expression")]
#[case("{{ true }} skip {{ true }} skip", "expected nothing more")]
fn bad_input_is_refused_with_its_cause(#[case] triple: &str, #[case] cause: &str) {
    let stderr = prove("--lang while", triple).exits(2).stderr;
    assert!(stderr.contains(cause), "{stderr}");
}

#[rstest]
#[case("X := X + 1;", 5000, "X = N + 5000", Verdict::Proved)]
#[case("X := X - 1;", 500, "X = N - 500", Verdict::Proved)]
#[case("X := X + X;", 200, "N <= X", Verdict::Proved)]
#[case("if X < Y then Y := Y + 1 end;", 200, "X = N", Verdict::Proved)]
#[case("X := X * X;", 200, "N <= X", Verdict::Unknown)]
#[case("if X < Y then X := X + 1 end;", 200, "N <= X", Verdict::Unknown)]
#[case("if X < Y then X := X + 1 end;", 200, "N = X", Verdict::Refuted)]
fn a_long_chain_gets_an_answer(
    #[case] link: &str,
    #[case] length: usize,
    #[case] post: &str,
    #[case] expected: Verdict,
) {
    let triple = format!("{{{{ X = N }}}} {} {{{{ {post} }}}}", link.repeat(length));
    assert_eq!(verdict(&triple, Numbers::Nat), expected);
}

#[rstest]
#[case("division", "pass", 0)]
#[case("weak-invariant", "fail", 1)]
#[case("cubes", "unknown", 3)]
fn verify_accepts_only_established_implications(
    #[case] name: &str,
    #[case] verdict: &str,
    #[case] status: i32,
) {
    for format in ["text", "json"] {
        let command = format!("prove examples/while/{name}.while --solver none --format {format}");
        let derivation = juicio(&command, "").exits(status).stdout;
        let verified = juicio("verify - --solver none --json", &derivation).exits(status);
        assert_eq!(verified.json()["verdict"], verdict);
        let stored = juicio::stored::read::<hoare::Claim>(&derivation).unwrap();
        assert_eq!(stored.derivation.check(stored.numbers).is_ok(), status == 0);
    }
}

#[rstest]
#[case("{{ X = 0 }} X := 1 {{ X = 0 }} by ass_p", "expected the precondition 1 = 0")]
#[case("{{ true }} skip {{ false }} by cons_p\n  {{ true }} skip {{ true }} by skip_p", "it false")]
#[case("@1: {{ true }} skip {{ false }} by cons_p\n  @1", "a cycle")]
#[case("{{ true }} skip {{ true }} by cons_p", "number of premises")]
#[case(
    "{{ X = 0 }} while X = 0 do X := 1 end {{ X = 0 && X <> 0 }} by while_p
       {{ 1 = 1 }} X := 1 {{ X = 1 }} by ass_p",
    "wrong premise 1"
)]
fn verify_says_what_is_wrong(#[case] steps: &str, #[case] cause: &str) {
    let derivation = format!("juicio derivation 1\nlanguage hoare\nnumbers int\n{steps}");
    let stdout = juicio("verify - --solver none", derivation).exits(1).stdout;
    assert!(stdout.starts_with("<stdin>:4: ") && stdout.contains(cause), "{stdout}");
}

/// Proves the example that needs a solver, with nothing on PATH but this script as `z3`.
#[cfg(unix)]
fn with_mock_solver(script: &str, seconds: &str) -> serde_json::Value {
    use std::process::Command;

    use crate::support::{JUICIO, ROOT};

    // Another process writes it: a file that this one has open for writing cannot be run.
    let folder = tempfile::tempdir().unwrap();
    let install = r#"printf '#!/bin/sh\n%s\n' "$0" > z3 && chmod +x z3"#;
    assert!(
        Command::new("/bin/sh")
            .args(["-c", install, script])
            .current_dir(&folder)
            .status()
            .unwrap()
            .success()
    );
    let mut command = Command::new(JUICIO);
    command.args(["prove", "examples/while/cubes.while", "--json", "--solver-timeout", seconds]);
    let output = command.current_dir(ROOT).env("PATH", folder.path()).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
}

#[cfg(unix)]
#[rstest]
#[case("exec /bin/sleep 60", "0.1", "no answer after")]
#[case("echo unsat; exit 1", "60", "it failed")]
#[case("echo '(error \"line 3\")'; echo unsat", "60", "it answered `(error")]
#[case("echo unknown", "60", "it gave up")]
#[case("echo sat", "60", "for a counterexample")]
#[case(
    "case $(/bin/cat \"$1\") in *get-value*) echo 'sat ((v0 (- 1)) (v1 2))';; *) echo sat;; esac",
    "60",
    "does not confirm"
)]
fn a_solver_that_misbehaves_gives_unknown(
    #[case] script: &str,
    #[case] seconds: &str,
    #[case] cause: &str,
) {
    let report = with_mock_solver(script, seconds);
    assert_eq!(report["verdict"], "unknown");
    assert!(report["conditions"][0]["reason"].as_str().unwrap().contains(cause), "{report}");
}

#[cfg(unix)]
#[test]
fn a_proof_names_the_solver_that_it_rests_on() {
    let report = with_mock_solver("echo unsat", "60");
    assert_eq!(json!([report["verdict"], report["solvers"]]), json!(["proved", ["z3"]]));
    assert_eq!(report["conditions"][0]["solver"], "z3");
}

#[rstest]
#[ignore = "needs z3 and cvc5"]
fn real_solvers_prove_what_is_left(#[values("z3", "cvc5")] solver: &str) {
    let flags = format!("--solver {solver} --solver-timeout 60");
    let command = format!("prove examples/while/cubes.while --format text {flags}");
    let derivation = juicio(&command, "").exits(0).stdout;
    let verified = juicio(&format!("verify - {flags}"), derivation).exits(0).stdout;
    assert!(verified.contains(&format!("on the word of {solver}")), "{verified}");

    let names = "{{ v1 < div && assert' = ñ }} skip {{ v1 * v1 * v1 < div * div * div }}";
    let report = juicio(&format!("prove - --lang while --json {flags}"), names).exits(0).json();
    assert_eq!(report["solvers"], json!([solver]));
}
