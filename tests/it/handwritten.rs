//! Derivations as people write them, and what `verify` says of their slips and holes.

use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::{Value, json};

use crate::support::{Ran, juicio};

fn verify(language: &str, flags: &str, body: &str) -> Ran {
    let numbers = if ["imp", "miniml"].contains(&language) { "nat" } else { "int" };
    juicio(
        &format!("verify - {flags}"),
        format!("juicio derivation 1\nlanguage {language}\nnumbers {numbers}\n{body}"),
    )
}

fn lines(report: &Value, list: &str) -> Vec<u64> {
    let mut lines: Vec<_> = report[list]
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item["line"].as_u64().unwrap())
        .collect();
    lines.dedup();
    lines
}

#[rstest]
#[case::abbreviations(
    "imp",
    "$w = while 1 ≤ X do X ≔ X − 1 end\nstate $s₀ = {X ↦ 1}\n$s1 = $s₀[X ↦ 0]\n\
     ⟨$w, $s₀⟩ ⇓ ∅  by E_WhileTrue\n  ⟨X := X - 1, $s₀⟩ ⇓ $s1  by E_Asgn\n  ($w, $s₀[X := 0]) ==> $s1  by E_WhileFalse"
)]
#[case::a_back_edge(
    "imp",
    "@again: (while true do skip end, {}) ⇑ by Einf_WhileLoop\n\t(skip, {}) ⇒ {} by E_Skip\n\t@again"
)]
#[case::the_books_natural_arrow("while", "⟨x := 1, {}⟩ → {x ↦ 1}  by ass_ns")]
#[case::the_books_structural_arrow(
    "while",
    "⟨x := 1; skip, {}⟩ ⇒* {x = 1} by steps\n  ⇒ ⟨skip, {x = 1}⟩ by comp_2_sos\n    ⟨x := 1, {}⟩ ⇒ {x = 1} by ass_sos\n  ⇒ {x = 1} by skip_sos"
)]
#[case::a_store(
    "while",
    "$s = {y = 1}\nstatic: [x at 0] ⊢ (y := x, $s [5]) ⇓ $s[y := 5] [5]  by ass_ns"
)]
#[case::no_steps("imp", "(skip, {}) →* (skip, {})  by steps")]
#[case::a_machine(
    "imp",
    "$C = [const 1; setvar X; halt]\n($C, 0, [], {}) -->* ($C, 2, [], {X = 1}) by steps\n  --> ($C, 1, [1], {}) by trans_const\n  --> ($C, 2, [], {X = 1}) by trans_setvar"
)]
#[case::a_loop_after_a_step(
    "imp",
    "$C = [const 1; branch_backward 1]\n($C, 0, [], {}) --> forever by steps\n  --> ($C, 1, [1], {}) by trans_const\n  @1: --> ($C, 1, [1], {}) by trans_branch_backward\n  @1"
)]
#[case::two_arrows_on_a_line("miniml", "[] ⊢ fun x → x ⇒ clos(x, x, [])  by E_Fun")]
#[case::indices("miniml", "$d = #0\n[x] ⊢ x ⇝ $d  by D_Here")]
#[case::types(
    "peal",
    "[] ⊢ λc : comm. c : comm → comm  by T_Lambda\n  [c : comm] ⊢ c : comm  by T_Ident"
)]
#[case::a_triple(
    "hoare",
    "{{ 0 ≤ X ∧ ¬(X = 1) }} skip {{ X = 1 → false }}  by cons_p\n  {{ X = 1 → false }} skip {{ X = 1 → false }} by skip_p"
)]
fn the_blackboard_is_read(#[case] language: &str, #[case] body: &str) {
    verify(language, "", body).exits(0);
}

#[rstest]
#[case::a_rule("(X := 1, {}) ==> {X = 1}  by ?", json!([[4, "(X := 1, {}) ==> {X = 1}"]]))]
#[case::a_false_goal("(skip, {}) ==> forever ?", json!([[4, "(skip, {}) ==> forever"]]))]
#[case::a_result("(X := 1, {}) ==> {X = ?}  by E_Asgn", json!([[4, "(X := 1, {}) ==> {X = ?}"]]))]
#[case::a_premise("(skip; skip, {}) ==> {}  by E_Seq\n  (skip, {}) ==> {}  by E_Skip\n  ?", json!([[6, "(c2, s') ==> s'', for E_Seq"]]))]
#[case::all_premises("(skip; skip, {}) ==> {}  by E_Seq\n  ?", json!([[5, "(c1, s) ==> s' and (c2, s') ==> s'', for E_Seq"]]))]
#[case::a_sequence_that_goes_on(
    "(skip; skip, {}) --> forever  by steps\n  --> (skip, {})  by CS_SeqFinish",
    json!([[4, "(skip, {}) --> forever"]])
)]
#[case::the_end_of_a_sequence(
    "(skip; skip; skip, {}) -->* ?  by steps\n  --> (skip; skip, {})  by CS_SeqFinish\n  --> (skip, {})  by CS_SeqFinish",
    json!([[4, "(skip; skip; skip, {}) -->* ?"]])
)]
fn a_hole_is_an_open_goal_and_never_a_pass(#[case] body: &str, #[case] goals: Value) {
    let report = verify("imp", "--json", body).exits(3).json();
    let open: Value = report["open"]
        .as_array()
        .unwrap()
        .iter()
        .map(|goal| json!([goal["line"], goal["goal"]]))
        .collect();
    assert_eq!((open, &report["errors"]), (goals, &json!([])));
}

#[rstest]
#[case::the_wrong_branch("(if true then skip else skip end, {}) ==> {}  by E_IfFalse\n  ?", &[4])]
#[case::under_a_hole("(skip; X := 1, {}) ==> ?  by E_Seq\n  (skip, {}) ==> {}  by E_Skip\n  (X := 1, {}) ==> {X = 2}  by E_Asgn", &[6])]
#[case::a_sequence_that_stops_short("(skip; skip; skip, {}) -->* (skip, {})  by steps\n  --> (skip; skip, {})  by CS_SeqFinish", &[4])]
#[case::a_step_that_skips_one("(skip; skip; skip, {}) -->* (skip, {})  by steps\n  --> (skip, {})  by CS_SeqFinish", &[5])]
#[case::a_finite_sequence_in_a_circle("$C = [branch_backward 1]\n@1: ($C, 0, [], {}) -->* ($C, 7, [], {})  by steps\n  --> ($C, 0, [], {})  by trans_branch_backward\n  @1", &[5])]
#[case::two_slips("(X := 1; Y := 2, {}) ==> {X = 1, Y = 7}  by E_Seq\n  (X := 1, {}) ==> {X = 5}  by E_Asgn\n  (Y := 2, {X = 1}) ==> {X = 1, Y = 2}  by E_Asgn", &[4, 5])]
fn a_wrong_step_is_blamed_on_its_line(#[case] body: &str, #[case] blamed: &[u64]) {
    assert_eq!(lines(&verify("imp", "--json", body).exits(1).json(), "errors"), blamed);
}

#[rstest]
#[case("(X := , {}) ==> ?  by ?", "<stdin>:4:7: expected")]
#[case("⟨skip, ∅⟩ ⇓ {X ↦ }  by E_Skip", "<stdin>:4:18: expected a number")]
#[case("(skip, {}) ==> {}  by steps", "is for a sequence")]
#[case("$s = {}\n$s = {}", "defined twice")]
#[case("$s = {X = 1}\n($s, {}) ==> {}  by E_Skip", "`$s` is not the sort")]
fn a_typo_is_an_input_error_at_its_place(#[case] body: &str, #[case] message: &str) {
    let errors = verify("imp", "", body).exits(2).stderr;
    assert!(errors.contains(message), "{errors}");
}

/// In a derivation of each kind, each line in turn gets a hole, a wrong rule and a wrong number.
#[rstest]
#[case("derive examples/factorial.imp --set X=1")]
#[case("derive examples/cycle.imp")]
#[case("derive examples/cycle.imp --judgment small-step")]
#[case("derive examples/factorial.imp --judgment stack")]
#[case("derive examples/chase.imp")]
#[case("derive examples/while/scopes.while")]
#[case("derive examples/while/race.while")]
#[case("derive examples/while/countdown.while --judgment am")]
#[case("derive examples/omega.mml")]
#[case("derive examples/omega.mml --judgment debruijn")]
#[case("derive examples/omega.mml --judgment secd")]
#[case("derive examples/omega.mml --judgment secd-big")]
#[case("derive examples/omega.mml --judgment to-debruijn")]
#[case("derive examples/omega.mml --judgment to-secd")]
#[case("derive examples/peal/coerce.peal")]
#[case("derive examples/peal/inline.peal --judgment il")]
#[case("prove examples/while/division.while --format text")]
fn one_slip_is_blamed_on_its_own_line(#[case] command: &str) {
    let text = juicio(command, "").exits(0).stdout;
    let symbols = [
        ("==> forever", "⇑"),
        ("==>", "⇓"),
        ("-->", "→"),
        ("||-", "⊩"),
        ("|-", "⊢"),
        ("<=", "≤"),
        ("~>", "⇝"),
        ("forever", "∞"),
    ];
    juicio(
        "verify - --solver none",
        symbols.iter().fold(text.clone(), |text, (ascii, symbol)| text.replace(ascii, symbol)),
    )
    .exits(0);

    let steps = (1..)
        .zip(text.lines())
        .filter_map(|(number, line)| Some((number, line.rsplit_once("  by ")?)));
    for (number, (statement, rule)) in steps.take(12) {
        let with = |line: String| {
            let changed: Vec<&str> = (1..)
                .zip(text.lines())
                .map(|(other, old)| if other == number { &line } else { old })
                .collect();
            juicio("verify - --json --solver none", changed.join("\n"))
        };
        assert_eq!(lines(&with(format!("{statement}  by ?")).exits(3).json(), "open"), [number]);
        let report = with(format!("{statement}  by Guess")).exits(1).json();
        assert_eq!(
            (lines(&report, "errors"), report["errors"][0]["fits"].as_str()),
            (vec![number], Some(rule))
        );

        let Some(last) = statement
            .rfind("= ")
            .filter(|at| statement[at + 2..].starts_with(|c: char| c.is_ascii_digit()))
        else {
            continue;
        };
        let slip =
            with(format!("{}9{}  by {rule}", &statement[..last + 2], &statement[last + 2..]));
        if slip.status != 0 && !command.starts_with("prove") {
            let report = slip.exits(1).json();
            assert_eq!(lines(&report, "errors"), [number], "{report}");
            assert!(report["errors"][0]["stated"].as_str().unwrap().contains("---"), "{report}");
        }
    }
}
