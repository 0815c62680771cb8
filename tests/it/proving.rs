//! Campaigns that prove their translations, and what a translation owes.

use std::num::NonZeroUsize;
use std::sync::Arc;

use juicio::equivalence::{Problem, Verdict};
use juicio::imp::{self, Case, Com, Mapping, parse, subject};
use juicio::oracle::{Campaign, Report};
use juicio::{Budget, Numbers, State, Var, while_lang};
use rstest::rstest;
use serde_json::json;

use crate::support::juicio;

#[rstest]
#[case("imp", "compile")]
#[case("imp", "dce")]
#[case("imp", "regalloc")]
#[case("while --with ''", "compile")]
fn our_own_translations_are_proved(#[case] language: &str, #[case] law: &str) {
    let run = |flags| {
        let line = format!("test {language} --law {law} --cases 60 --seed 1 --no-failures {flags}");
        juicio(&line, "").exits(0)
    };
    let report = run("--json --prove --jobs 1").json();
    let [tried, proved] = ["tried", "proved"].map(|key| report["proofs"][key].as_u64().unwrap());
    assert_eq!(report["laws"][law]["held"], tried);
    assert!(tried > 50 && 10 * proved >= 9 * tried, "{report}");
    assert_eq!(run("--json --prove --jobs 3").json(), report);
    assert!(run("--prove").stdout.contains(&format!("proofs: {proved} of {tried} translations")));
    assert_eq!(run("--json").json().get("proofs"), None);
}

#[test]
#[cfg(unix)]
fn a_command_is_proved_too() {
    let line =
        "test --role optimizer --against 'cat {}' --prove --cases 20 --seed 1 --no-failures --json";
    assert_eq!(juicio(line, "").exits(0).json()["proofs"], json!({"tried": 20, "proved": 20}));
}

#[rstest]
#[case("miniml --law compile", "not for miniml")]
#[case("imp --law round-trip", "`compile`, `dce` or `regalloc`")]
#[case("imp --role interpreter --against cat", "not `interpreter`")]
#[case("imp --role allocator --against cat", "not `allocator`")]
fn it_is_an_error_where_there_is_nothing_to_prove(#[case] flags: &str, #[case] said: &str) {
    let error = juicio(&format!("test {flags} --prove"), "").exits(2).stderr;
    assert!(error.replace('`', "").contains(&said.replace('`', "")), "{error}");
}

/// Where the program has `X` and `Y`, it spoils `X` for one pair of values, which no run comes near.
fn spoiled(program: &Com) -> Arc<Com> {
    let has_both = ["X", "Y"].iter().all(|name| program.variables().contains(&Var::new(name)));
    let trap =
        "if 7 * X + 3 * Y = 13000000000052 && 5 * X + 11 * Y = 27000000000046 then X := 0 end;";
    parse(&format!("{} {program}", if has_both { trap } else { "" })).unwrap()
}

fn one_case(campaign: Campaign<Case>) -> Report<Case> {
    let case = Case::new(parse("X := X + Y").unwrap(), State::new(), Numbers::Nat);
    campaign.check(case, Budget::fuel(100_000)).unwrap()
}

#[test]
fn a_state_that_only_the_prover_finds_is_a_counterexample() {
    let campaign =
        || Campaign::against(subject::compiler(|program| imp::compile(&spoiled(program))));
    assert!(one_case(campaign()).passed());
    let report = one_case(campaign().prove().unwrap());
    assert_eq!(report.proofs().map(|proofs| (proofs.tried, proofs.proved)), Some((1, 0)));
    let found = report.counterexample().unwrap().case.clone();
    assert!(!campaign().check(found, Budget::fuel(100_000)).unwrap().passed());

    let run =
        |jobs| campaign().prove().unwrap().jobs(NonZeroUsize::new(jobs).unwrap()).run().unwrap();
    let report = run(1);
    assert!(report.counterexample().unwrap().case.program.size() <= 5, "{report}");
    assert_eq!(run(3).to_json(), report.to_json());
}

#[test]
fn a_state_outside_the_bounds_is_none() {
    let campaign = Campaign::against(subject::compiler(|program| imp::compile(&spoiled(program))));
    let report = one_case(campaign.bits(32).prove().unwrap());
    assert!(report.passed() && report.proofs().unwrap().proved == 0, "{report}");
}

#[test]
fn so_it_is_for_am() {
    let compile = |program: &while_lang::Stm| {
        let spoiled = spoiled(&parse(&program.to_string()).unwrap()).to_string();
        while_lang::compile(&while_lang::parse(&spoiled).unwrap()).unwrap()
    };
    let case =
        while_lang::Case::new(while_lang::parse("X := X + Y").unwrap(), State::new(), Numbers::Int);
    let campaign = Campaign::against(while_lang::subject::compiler(compile)).prove().unwrap();
    let report = campaign.check(case, Budget::fuel(100_000)).unwrap();
    assert!(!report.counterexample().unwrap().case.state.get("Y").is_zero());
}

fn is_proved(problem: Problem) -> bool {
    match problem.prove() {
        Verdict::Unknown(reason) => panic!("{reason}"),
        verdict => matches!(verdict, Verdict::Proved(_)),
    }
}

/// Only `X` is live.
fn case(source: &str) -> Case {
    let mut case = Case::new(parse(source).unwrap(), State::new(), Numbers::Nat);
    case.live = ["X".into()].into();
    case
}

#[rstest]
#[case::a_temporary_starts_at_zero("X := Y", "T := T + Y; X := T", true, true)]
#[case::a_dead_variable("Y := 1; X := 2", "X := 2", false, true)]
#[case::a_stuck_source("X := 0 * (1 / X)", "X := 0", false, true)]
#[case::a_stuck_translation("X := 0", "X := 0 * (1 / X)", false, false)]
#[case::a_loop_that_is_dropped("while Y = 1 do skip end", "skip", false, false)]
fn a_compiler_owes_more_than_an_optimiser(
    #[case] source: &str,
    #[case] result: &str,
    #[case] is_compiled: bool,
    #[case] is_optimised: bool,
) {
    let (case, result) = (case(source), parse(result).unwrap());
    assert_eq!(is_proved(Problem::compiled(&case, imp::compile(&result))), is_compiled);
    assert_eq!(is_proved(Problem::optimised(&case, result)), is_optimised);
}

#[rstest]
#[case("r", "s", true)]
#[case::two_inputs_in_one_register("r", "r", false)]
fn an_allocation_must_hold_its_inputs(#[case] x: &str, #[case] y: &str, #[case] is_right: bool) {
    let case = case("X := X + Y");
    let mapping: Mapping = [("X".into(), x.into()), ("Y".into(), y.into())].into_iter().collect();
    let renamed = imp::rename(&case.program, &case.live, &mapping);
    let verdict = Problem::allocated(&case, renamed, &mapping).prove();
    assert_eq!(matches!(verdict, Verdict::Proved(_)), is_right);
}
