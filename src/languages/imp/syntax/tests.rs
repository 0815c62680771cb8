use pretty_assertions::assert_eq;
use rstest::rstest;

use super::*;
use crate::base::{Names, Numbers, Term};

#[rstest]
#[case("X := 1 - (2 - 3) - 4", "X := 1 - (2 - 3) - 4")]
#[case("X := ((1 + 2)) * 3 + (4 * 5)", "X := (1 + 2) * 3 + 4 * 5")]
#[case("X := A / (B % C) - -1", "X := A / (B % C) - -1")]
#[case("X := X-1", "X := X - 1")]
#[case("if ~X = 0 && true then skip end", "if ~(X = 0) && true then skip else skip end")]
#[case("while (X + 1) * 2 < Y do skip; end;", "while ~(Y <= (X + 1) * 2) do skip end")]
#[case("while X > 1 || X <> 2 do skip end", "while ~(~~(X <= 1) && ~~(X = 2)) do skip end")]
#[case(
    "while true && (X >= 1 && false) do skip end",
    "while true && (1 <= X && false) do skip end"
)]
#[case("(skip; skip); (skip; skipped := 1) // note", "(skip; skip); skip; skipped := 1")]
fn reads_and_prints(#[case] text: &str, #[case] canonical: &str) {
    let program = parse(text).unwrap();
    assert_eq!(program.to_string(), canonical);
    assert_eq!(parse(canonical).unwrap(), program);
}

#[test]
fn lays_out_a_statement_a_line() {
    let text = "\
Y := 1;
while ~(X = 0) && true do
  if X <= 1 then skip else Y := Y * X end;
  X := X - 1
end";
    assert_eq!(format!("{:#}", parse(text).unwrap()), text);
}

#[rstest]
#[case("", (1, 1), "expected a command, but the text ends here")]
#[case("X := 1 Y := 2", (1, 8), "expected `;` or the end of the program, found `Y`")]
#[case("while X do skip end", (1, 7), "expected a condition here, but this is a number")]
#[case("X := 1 + (2 <= 3)", (1, 10), "expected a number here, but this is a condition")]
#[case("while 1 <= X <= 2 do skip end", (1, 7), "expected a number here")]
#[case("while true do skip end; while true do\n  skip\n", (2, 7), "the `end` of this `while`")]
#[case("é := 12x", (1, 6), "`12x` is not a whole decimal number")]
#[case("end := 1", (1, 1), "expected a command, found `end`")]
#[case("X := -1", (1, 6), "a negative number is not a natural")]
fn errors_name_the_place_and_the_cause(
    #[case] text: &str,
    #[case] position: (usize, usize),
    #[case] cause: &str,
) {
    let error = parse_in(text, Numbers::Nat).unwrap_err();
    assert_eq!(error.position(), Some(position));
    assert!(error.message().contains(cause), "{error}");
}

#[test]
fn an_error_shows_its_source_line() {
    let error = parse("skip;\nX := * 2").unwrap_err().in_file("a.imp");
    let expected = "a.imp:2:6: expected an expression, found `*`\n 2 | X := * 2\n   |      ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_long_program_is_compared_printed_and_dropped_without_recursion() {
    let text = "X := X + 1;\n".repeat(200_000);
    let (program, copy) = (parse(&text).unwrap(), parse(&text).unwrap());
    assert!(program == copy);
    assert_eq!(format!("{program:#};\n").len(), text.len());
    assert_eq!(program.to_json(&Names::default()).as_array().unwrap().len(), 200_001);
}

#[rstest]
#[case::parentheses(format!("X := {}1{}", "(".repeat(100_000), ")".repeat(100_000)))]
#[case::sum(format!("X := 1{}", " + 1".repeat(100_000)))]
#[case::negations(format!("if {}true then skip end", "~".repeat(100_000)))]
#[case::loops("while true do ".repeat(100_000))]
fn absurd_nesting_is_refused(#[case] text: String) {
    assert!(parse(&text).unwrap_err().message().contains("nested more than 2000 levels"));
}
