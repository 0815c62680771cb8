use rstest::rstest;
use serde_json::json;

use super::*;
use crate::base::InputError;

const PEANO: &str = "\
sort nat: n
  Zero: 0
  Succ: S n
  Plus: n1 + n2
inductive even: n is even
  ------ even_zero
  0 is even
";

fn with_rule(rule: &str) -> Result<RuleBook, InputError> {
    RuleBook::read(&[("peano.rules", &format!("{PEANO}{rule}"))])
}

#[test]
fn a_rule_is_read_into_terms() {
    let book = with_rule("  n is even\n  --- even_step\n  S S (n) is even").unwrap();
    let expected = json!({
        "name": "even_step",
        "judgment": "even",
        "premises": [["even", "n"]],
        "conclusion": ["even", ["Succ", ["Succ", "n"]]],
    });
    assert_eq!(book.to_json()["rules"][1], expected);
}

#[rstest]
#[case("  --- r\n  S n + n is even", 9, "two readings")]
#[case("  --- r\n  m is even", 9, "fits no judgment")]
#[case("  n is even", 8, "no rule under it")]
#[case("  --- r", 8, "no conclusion")]
#[case("  --- even_zero\n  0 is even", 8, "another rule of this name")]
#[case("function f: f(n) gives int", 8, "no sort `int`")]
#[case("inductive odd: n is odd\n  --- r\n  0 is even", 10, "must conclude `odd`")]
#[case("condition c:", 8, "expected a notation")]
#[case("condition c: n ok means", 8, "fits no judgment")]
fn a_malformed_file_is_refused_at_its_line(
    #[case] rule: &str,
    #[case] line: usize,
    #[case] cause: &str,
) {
    let error = with_rule(rule).err().unwrap();
    assert_eq!(error.position().unwrap().0, line);
    assert!(error.message().contains(cause), "{error}");
}
