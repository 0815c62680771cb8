//! `prove --infer`: invariants that are found, and false triples that are not proved.

use juicio::Numbers::{self, Int, Nat};
use juicio::hoare::{self, Prover, Verdict, Witness};
use rstest::rstest;

use crate::support::juicio;

/// Each triple is true where `@` is 1, and false where it is 2.
#[rstest]
#[case::a_bound("{{ 0 <= N }} I := 0; while I < N do I := I + @ end {{ I = N }}")]
#[case::an_equation(
    "{{ X = N && 0 <= N }} S := 0; while 0 < X do S := S + 3; X := X - 1 end {{ S = 3 * N * @ }}"
)]
#[case::a_disjunction(
    "{{ true }} I := 0; while I < N do if M < B then M := B else skip end; I := I + 1 end {{ 1 < N + @ -> B <= M }}"
)]
#[case::two_phases(
    "{{ X = 0 && Y = 50 }} while X < 100 do X := X + 1; if 49 + @ < X then Y := Y + 1 else skip end end {{ Y = 100 }}"
)]
#[case::a_parity("{{ X = 0 }} while 0 < N do X := X + 1 + @; N := N - 1 end {{ X <> 99 }}")]
#[case::a_product(
    "{{ 0 <= N }} I := 0; S := 0; while I < N do S := S + K; I := I + @ end {{ S = N * K }}"
)]
#[case::a_triangle(
    "{{ 0 <= N }} I := 0; S := 0; while I < N do I := I + 1; S := S + I end {{ 2 * S = N * (N + @) }}"
)]
#[case::nested(
    "{{ true }} S := 0; I := 0; while I < N do J := 0; while J < 3 do S := S + 1; J := J + @ end; I := I + 1 end {{ S = 3 * I }}"
)]
#[case::a_sum_of_squares(
    "{{ 0 <= N }} S := 0; I := 0; while I < N do I := I + 1; S := S + I * I end {{ 6 * S = N * (N + 1) * (2 * N + @) }}"
)]
#[case::a_quotient(
    "{{ 0 <= A && 0 < B }} Q := 0; R := A; while B * @ <= R do R := R - B; Q := Q + 1 end {{ Q = A / B }}"
)]
#[case::beside_a_written_one(
    "{{ 0 <= N }} I := 0; while I < N invariant 0 <= I && I <= N do I := I + 1 end; J := 0; while J < I do J := J + @ end {{ J = N }}"
)]
fn invariants_are_found_for_a_true_triple_alone(
    #[case] text: &str,
    #[values(Nat, Int)] numbers: Numbers,
) {
    let triple = |n| hoare::parse(&text.replace('@', n), numbers).unwrap();
    assert_eq!(Prover::builtin().prove(&triple("1")).verdict, Verdict::Unknown);

    let report = Prover::builtin().infer(&triple("1"));
    assert_eq!(report.verdict, Verdict::Proved, "{report}");
    let proof = report.derivation.unwrap().check(numbers).unwrap();
    assert_eq!(proof.conclusion(), &triple("1").triple().clone().into());

    let report = Prover::builtin().infer(&triple("2"));
    assert!(matches!(report.witness, Some(Witness::FalseTriple { .. })), "{report}");
}

#[test]
fn a_counterexample_is_found_along_a_path() {
    let text = "{{ Y >= 127 }} while 0 < N do N := N - 1; if 3 * Y = 384 + 7000 * Z && 9 < Z then Y := 0 else skip end end {{ Y <> 0 }}";
    let report = juicio("prove - --lang while --infer --solver none --json", text).exits(1).json();
    let value =
        |name: &str| report["counterexample"][name].as_str().unwrap().parse::<i64>().unwrap();
    assert_eq!(3 * value("Y"), 384 + 7000 * value("Z"));
}

#[test]
fn what_is_printed_can_be_written_in() {
    let text = "{{ 0 <= N }} I := 0; while I < N do I := I + 1 end {{ I = N }}";
    let unknown = juicio("prove - --lang while --solver none --json", text).exits(3).json();
    assert!(
        unknown["reason"].as_str().unwrap().contains("--infer")
            && unknown.get("invariants").is_none()
    );

    let report = juicio("prove - --lang while --solver none --json --infer", text).exits(0).json();
    let invariant = format!("invariant {} do", report["invariants"][0].as_str().unwrap());
    juicio("prove - --lang while --solver none", text.replace("do", &invariant)).exits(0);
}

#[test]
fn a_true_triple_with_no_invariant_within_reach_is_unknown() {
    let text = "{{ true }} X := 1; while X < N do X := 2 * X end {{ X <> 1000000007 * 1024 }}";
    juicio("prove - --lang while --solver none --infer", text).exits(3);
}
