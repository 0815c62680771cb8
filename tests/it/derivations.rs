//! Derivations as files and at scale, and forged ones.

use juicio::imp::{self, Claim, Engine};
use juicio::{Budget, Numbers, State, stored};
use pretty_assertions::assert_eq;
use rstest::rstest;

use crate::support::{ROOT, juicio, on_a_small_stack};

const HEADER: &str = "juicio derivation 1\nlanguage imp\nnumbers nat\n";

#[rstest]
#[case::a_divergent_loop_terminates(
    "@1: (while true do skip end, {}) ==> {}  by E_WhileTrue\n  (skip, {}) ==> {}  by E_Skip\n  @1",
    "-:4: by E_WhileTrue: wrong premise 2: expected a finite derivation, as ceval is inductive, found a cycle"
)]
#[case::a_terminating_loop_diverges(
    "@1: (while 1 <= X do X := X - 1 end, {X = 1}) ==> forever  by Einf_WhileLoop\n  (X := X - 1, {X = 1}) ==> {}  by E_Asgn\n  @1",
    "wrong premise 2: expected the initial state {}, found {X = 1}"
)]
#[case::a_false_test(
    "@1: (while false do skip end, {}) ==> forever  by Einf_WhileLoop\n  (skip, {}) ==> {}  by E_Skip\n  @1",
    "wrong side condition: expected false to be true in {}, found false"
)]
#[case::a_cycle_through_an_inductive_premise(
    "@1: (while true do skip end, {}) ==> forever  by Einf_WhileLoop\n  @1\n  @1",
    "wrong premise 1: expected a statement of ceval"
)]
#[case::a_finite_sequence_that_is_a_cycle(
    "@1: ([branch_backward 1], 0, [], {}) -->* ([halt], 0, [], {})  by star_step\n  ([branch_backward 1], 0, [], {}) --> ([branch_backward 1], 0, [], {})  by trans_branch_backward\n  @1",
    "found a cycle"
)]
#[case::a_wrong_sum(
    "(X := 1 + 1, {}) ==> {X = 3}  by E_Asgn",
    "wrong conclusion: expected the final state {X = 2}, found {X = 3}"
)]
#[case::a_missing_premise(
    "(skip; skip, {}) ==> {}  by E_Seq\n  (skip, {}) ==> {}  by E_Skip",
    "wrong number of premises: expected 2, found 1"
)]
#[case::another_judgments_rule(
    "(skip, {}) ==> {}  by CS_Ass",
    "wrong rule: expected a rule of ceval (E_Skip, "
)]
#[case::a_set_that_leaks(
    "{at 0: X >= 1} is recurrent for while 1 <= X do X := X - 1 end  by recurrent_closed",
    "a path to point 0 that may arrive outside its regions"
)]
#[case::a_set_that_lets_the_loop_end(
    "{at 0: true} is recurrent for while 1 <= X do skip end  by recurrent_closed",
    "may end the program"
)]
#[case::a_set_that_gets_stuck(
    "{at 0: X >= 0} is recurrent for while true do Y := 1 / X end  by recurrent_closed",
    "may get stuck"
)]
#[case::a_set_that_assumes_a_stack(
    "{at 0 depth 1: true} is recurrent for [setvar X; branch_backward 2]  by recurrent_closed",
    "outside its regions"
)]
#[case::a_set_that_is_never_reached(
    "(while 1 <= X do skip end, {}) ==> forever  by Einf_Recurrent\n  {at 0: X >= 1} is recurrent for while 1 <= X do skip end  by recurrent_closed",
    "wrong side condition: expected a configuration in {at 0: X >= 1}"
)]
#[case::a_set_of_another_program(
    "(skip, {}) ==> forever  by Einf_Recurrent\n  {at 0: true} is recurrent for while true do skip end  by recurrent_closed",
    "wrong premise 1: expected the program skip"
)]
fn a_forgery_is_rejected(#[case] body: &str, #[case] complaint: &str) {
    let ran = juicio("verify -", format!("{HEADER}{body}")).exits(1);
    assert!(ran.stdout.replace("<stdin>", "-").contains(complaint), "{}", ran.stdout);
}

#[rstest]
#[case::a_cycle_with_no_rule("@1: @1", "expected a statement")]
#[case::a_label_alone("@1", "must be a premise")]
#[case::an_unknown_label("(skip; skip, {}) ==> {}  by E_Seq\n  @2", "no step has this label")]
#[case::two_roots(
    "(skip, {}) ==> {}  by E_Skip\n(skip, {}) ==> {}  by E_Skip",
    "nothing rests on this step"
)]
#[case::a_negative_natural("(skip, {X = -1}) ==> {X = -1}  by E_Skip", "not a natural")]
#[case::an_undefined_name("($c1, {}) ==> {}  by E_Skip", "`$c1` is not defined")]
#[case::nothing("", "no steps")]
fn a_malformed_derivation_is_an_input_error(#[case] body: &str, #[case] cause: &str) {
    let ran = juicio("verify -", format!("{HEADER}{body}")).exits(2);
    assert!(ran.stderr.contains(cause), "{}", ran.stderr);
}

#[test]
fn abbreviations_cannot_hide_an_enormous_term() {
    let doubling: String = (1..80).map(|n| format!("com $c{n} = $c{0}; $c{0}\n", n - 1)).collect();
    let ran = juicio("verify -", format!("{HEADER}com $c0 = skip\n{doubling}")).exits(2);
    assert!(ran.stderr.contains("too large to check"), "{}", ran.stderr);
}

#[test]
fn every_wrong_step_is_reported_at_its_own_line() {
    let derivation = juicio("derive examples/factorial.imp --set X=2", "").exits(0).stdout;
    let forged = derivation.replacen("by E_Asgn", "by E_Skip", 2);
    let report = juicio("verify - --json", &forged).exits(1).json();
    let lines: Vec<_> = report["errors"]
        .as_array()
        .unwrap()
        .iter()
        .map(|error| error["line"].as_u64().unwrap())
        .collect();
    let changed: Vec<_> = (1..)
        .zip(forged.lines())
        .filter(|(_, line)| line.ends_with("E_Skip"))
        .map(|(n, _)| n)
        .collect();
    assert_eq!((report["verdict"].as_str(), lines), (Some("fail"), changed));
}

#[test]
fn the_domain_is_part_of_a_derivation() {
    let derivation = juicio("derive - --lang imp", "X := 2 - 5").exits(0).stdout;
    juicio("verify -", &derivation).exits(0);
    juicio("verify -", derivation.replace("numbers nat", "numbers int")).exits(1);
    let newer = juicio("verify -", derivation.replace("derivation 1", "derivation 2")).exits(2);
    assert!(newer.stderr.contains("version 2"));
}

#[test]
fn files_stored_in_every_released_format_still_open() {
    let mut opened = 0;
    for entry in std::fs::read_dir(format!("{ROOT}/tests/data/stored")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        match name.split(['-', '.']).collect::<Vec<_>>()[..] {
            ["derivation", ..] => juicio(&format!("verify tests/data/stored/{name}"), "").exits(0),
            [_, _, language, role, ..] => {
                juicio(&format!("test {language} --replay tests/data/stored/{name} --against false --role {role}"), "").exits(1)
            }
            _ => panic!("{name} is of no known format"),
        };
        opened += 1;
    }
    assert!(opened >= 20);
}

fn countdown(engine: Engine, rounds: i64) -> juicio::kernel::Checked<Claim> {
    let program = imp::parse("while 1 <= X do X := X - 1 end").unwrap();
    let case = imp::Case::new(program, State::new().with("X", rounds), Numbers::Nat);
    engine.derive(&case, Budget::default()).unwrap()
}

#[test]
fn ten_million_nodes_build_check_and_drop() {
    on_a_small_stack(|| assert_eq!(countdown(Engine::BigStep, 5_000_000).size(), 10_000_001));
}

#[test]
fn deep_derivations_are_written_read_and_converted() {
    on_a_small_stack(|| {
        for engine in Engine::ALL {
            let (proof, mut text) = (countdown(*engine, 3_000), Vec::new());
            stored::write_text(&proof, Numbers::Nat, &mut text).unwrap();
            assert!(text.len() < 300 * proof.size());
            let read = stored::read::<Claim>(std::str::from_utf8(&text).unwrap()).unwrap();
            assert_eq!(read.derivation.check(Numbers::Nat).unwrap().size(), proof.size());
        }
        let big = countdown(Engine::BigStep, 30_000);
        let small = imp::big_to_small(&big, usize::MAX).unwrap().check(Numbers::Nat).unwrap();
        assert_eq!(
            imp::small_to_big(&small).unwrap().check(Numbers::Nat).unwrap().conclusion(),
            big.conclusion()
        );
    });
}

#[test]
fn a_name_in_a_state_cannot_pass_for_two() {
    let forged = r#"{"format":"juicio-derivation","version":1,"language":"imp","numbers":"nat","root":0,
        "definitions":[],"nodes":[{"judgment":"ceval","rule":"E_Asgn","premises":[],"conclusion":
        {"command":["assign","Y",["var","X"]],"from":{"X = 1, Z":"1"},"to":{"X = 1, Z":"1"}}}]}"#;
    assert!(juicio("verify -", forged).exits(2).stderr.contains("cannot name a variable"));
    juicio("verify -", forged.replace("X = 1, ", "")).exits(0);
}
