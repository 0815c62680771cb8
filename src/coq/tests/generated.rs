//! The definitions that rule files give.

use pretty_assertions::assert_eq;
use rstest::rstest;

use super::{SPEC, check};
use crate::coq::{development, rule_book};
use crate::kernel::Claims;
use crate::rules::RuleFiles;
use crate::{InputError, expr, hoare, imp, miniml, peal, while_lang};

const RETRY: &str = include_str!("../../../examples/rules/retry.rules");

fn of_files(language: &str, files: RuleFiles<'_>) -> Result<String, InputError> {
    development(&rule_book(language, files)?)
}

fn of<S: Claims>() -> String {
    of_files(S::CALCULUS.name, S::CALCULUS.rule_files).unwrap()
}

#[rstest]
#[case("Expr", of::<expr::Claim>())]
#[case("Imp", of::<imp::Claim>())]
#[case("While", of::<while_lang::Claim>())]
#[case("MiniML", of::<miniml::Claim>())]
fn the_stored_definitions_are_those_of_the_rules(#[case] name: &str, #[case] fresh: String) {
    let stored = std::fs::read_to_string(format!("{SPEC}/generated/{name}.v")).unwrap();
    assert_eq!(stored, fresh, "`juicio rules LANG --format coq` writes it afresh");
}

#[rstest]
#[case(of::<peal::Claim>())]
#[case(of::<hoare::Claim>())]
#[ignore = "needs coqc"]
fn coqc_accepts_the_definitions_of_the_other_languages(#[case] text: String) {
    check(&text).unwrap();
}

#[test]
#[ignore = "needs coqc"]
fn coqc_runs_the_interpreter_and_the_compiler_of_a_users_language() {
    let definitions = of_files("retry.rules", &[("retry.rules", RETRY)]).unwrap();
    let holds =
        |fact| check(&format!("{definitions}Goal {fact}. Proof. reflexivity. Qed.")).is_ok();
    let program = "(Sum (Literal 2) (Retry (Pred (Literal 1))))";
    assert!(holds(format!(
        "(evaluates_run 9 {program}, evaluates_run 9 (Retry (Literal 1)), \
          bind (compiles_run {program}) (runs_run 9 Bottom)) = (Done 2, Timeout, Done (Top 2 Bottom))"
    )));
    assert!(!holds(format!("evaluates_run 9 {program} = Done 3")));
}

#[rstest]
#[case("coq nothing: nat", "is not declared")]
#[case("coq number", "expected a name and a `:`")]
#[case("coq number:", "expected some Coq")]
#[case("deterministic evaluates: e", "expected its results")]
#[case("deterministic loops: e", "no inductive judgment")]
#[case("divergence loops: runs", "must have the first places")]
#[case("correctness empty:", "expected premises")]
#[case("postfix other: append", "there is no `correctness other`")]
#[case("postfix compiler: less", "joins two pieces of code")]
fn a_malformed_directive_is_refused_at_its_line(#[case] line: &str, #[case] message: &str) {
    let text = format!("{RETRY}\n{line}\n");
    let error = of_files("mine.rules", &[("mine.rules", &text)]).unwrap_err().to_string();
    let place = format!("mine.rules:{}:", RETRY.lines().count() + 2);
    assert!(error.contains(&place) && error.contains(message), "{error}");
}

#[test]
fn judgments_of_both_kinds_may_not_rest_on_each_other() {
    let text = "sort nat: n\n  Zero: 0\ninductive a: n is a\ncoinductive b: n is b\n  n is a\n  --- r\n  n is b\n";
    let mixed = text.replace("is a\nco", "is a\n  n is b\n  --- s\n  n is a\nco");
    assert!(of_files("mine.rules", &[("mine.rules", text)]).unwrap().contains("CoInductive b"));
    let error = of_files("mine.rules", &[("mine.rules", &mixed)]).unwrap_err().to_string();
    assert!(error.contains("mine.rules:7:") && error.contains("rest on each other"), "{error}");
}
