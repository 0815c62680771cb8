//! `juicio equiv`

use rstest::rstest;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::{Ran, juicio_in};

fn equiv(extension: &str, a: &str, b: &str, flags: &str) -> Ran {
    let folder = TempDir::new().unwrap();
    [("a", a), ("b", b)].iter().for_each(|(name, text)| {
        std::fs::write(folder.path().join(format!("{name}.{extension}")), text).unwrap()
    });
    juicio_in(&folder, &format!("equiv a.{extension} b.{extension} {flags}"), "")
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
#[case::closed_programs("peal", "newvar x int in x := 1", "newvar x int in loop skip", json!({}))]
fn a_difference_is_found_and_shrunk(
    #[case] extension: &str,
    #[case] a: &str,
    #[case] b: &str,
    #[case] state: Value,
) {
    let found = equiv(extension, a, b, "--json").exits(1).json()["counterexample"].take();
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
