//! Every law, on thousands of generated programs.

use juicio::imp::Case;
use juicio::oracle::{Campaign, Conclusion, Generator, Law, TestCase, Verdict, cases};
use juicio::{Budget, OutcomeKind};
use proptest::prelude::*;
use proptest::test_runner::FileFailurePersistence;
use serde_json::Value;

/// Runs every law, and gives the report as JSON.
fn every_law_holds_and_every_rule_is_used<C: TestCase>(cases: u64) -> Value {
    let report = Campaign::<C>::laws().seed(1).cases(cases).run().unwrap();
    assert!(report.passed(), "{report}");
    assert_eq!(report.unused_rules(), Vec::<String>::new());
    let json: Value = serde_json::from_str(&report.to_json()).unwrap();
    for (law, counts) in json["laws"].as_object().unwrap() {
        assert!(counts["held"].as_u64().unwrap() >= cases / 25, "{law} held too seldom: {counts}");
    }
    json
}

#[test]
fn the_laws_of_imp() {
    every_law_holds_and_every_rule_is_used::<Case>(2_000);
}

#[test]
fn the_laws_of_while_on_programs_that_are_nearly_all_decided() {
    let report = every_law_holds_and_every_rule_is_used::<juicio::while_lang::Case>(1_200);
    assert!(report["outcomes"]["unknown"].as_u64().unwrap() <= 12, "{report}");
}

#[test]
fn the_laws_of_peal_on_programs_that_are_nearly_all_decided() {
    let report = every_law_holds_and_every_rule_is_used::<juicio::peal::Case>(1_000);
    let count = |outcome: &str| report["outcomes"][outcome].as_u64().unwrap();
    assert!(count("unknown") <= 10 && count("diverges") >= 20, "{report}");
}

#[test]
fn the_laws_of_the_expression_compiler() {
    every_law_holds_and_every_rule_is_used::<juicio::expr::Case>(1_000);
}

#[test]
fn the_laws_of_mini_ml_on_programs_that_are_nearly_all_decided() {
    let report = every_law_holds_and_every_rule_is_used::<juicio::miniml::Case>(1_200);
    let count = |outcome: &str| report["outcomes"][outcome].as_u64().unwrap();
    assert!(count("unknown") <= 24 && (12..=120).contains(&count("stuck")), "{report}");
    assert!(count("terminates") > 800 && report["looped"].as_u64().unwrap() > 300, "{report}");
}

#[test]
fn generated_imp_programs_do_real_work_and_are_nearly_all_decided() {
    for generator in [Generator::core(), Generator::full()] {
        let campaign = Campaign::<Case>::named_laws(&["compile"]).unwrap();
        let report = campaign.generator(|_| generator).seed(2).cases(5_000).run().unwrap();
        assert!(report.passed(), "{report}");
        assert!(report.count(OutcomeKind::Unknown) <= 50, "{report}");
        assert!((250..=1_000).contains(&report.count(OutcomeKind::Diverges)), "{report}");
        let json: Value = serde_json::from_str(&report.to_json()).unwrap();
        assert!(2 * json["looped"].as_u64().unwrap() > report.count(OutcomeKind::Terminates));
        assert!(json["mean_size"].as_f64().unwrap() >= 35.0, "{report}");
    }
}

#[test]
fn the_laws_hold_of_unconstrained_programs() {
    Campaign::<Case>::laws().generator(|full| full.unconstrained(true)).cases(600).assert_passes();
    Campaign::<juicio::while_lang::Case>::laws()
        .generator(|full| full.unconstrained(true))
        .cases(300)
        .assert_passes();
    Campaign::<juicio::miniml::Case>::laws()
        .generator(|full| full.unconstrained(true))
        .cases(400)
        .assert_passes();
}

#[test]
fn a_campaign_with_too_few_cases_reports_unused_rules() {
    let report = Campaign::<Case>::laws().cases(5).run().unwrap();
    assert!(report.unused_rules().contains(&"ceval/E_WhileTrue".to_owned()));
}

#[test]
fn a_campaign_that_decides_nothing_is_inconclusive() {
    for campaign in [Campaign::<Case>::laws().cases(0), Campaign::laws().cases(50).fuel(0)] {
        assert_eq!(campaign.run().unwrap().conclusion(), Conclusion::Inconclusive);
    }
}

/// Tests the laws on cases from a new seed, or from the one that `PROPTEST_RNG_SEED` gives.
///
/// Little fuel stops runs everywhere, and a law may then be undecided but not refuted.
fn no_law_is_refuted_at_any_fuel<C: TestCase>(language: &str, laws: &[Law<C>]) {
    let file = format!("proptest-regressions/{language}.txt").leak();
    let config = ProptestConfig::with_failure_persistence(FileFailurePersistence::Direct(file));
    let fuel = prop_oneof![0..60_u64, Just(2_000)];
    proptest!(config, |(case in cases::<C>(Generator::full()), fuel in fuel)| {
        for law in laws {
            let verdict = law.check(&case, Budget::fuel(fuel).max_bits(512).max_nodes(5_000));
            prop_assert!(!matches!(verdict, Verdict::Refuted(_)), "{}: {verdict:?}\n{case}", law.name());
        }
    });
}

#[test]
fn the_chain_of_a_loop_that_the_fuel_only_just_reaches_is_not_refuted() {
    use juicio::while_lang::{Case, LAWS, parse};
    let program = parse("X := X; X := 0; while false do skip end").unwrap();
    let case = Case::new(program, juicio::State::new(), juicio::Numbers::Nat);
    let chain = LAWS.iter().find(|law| law.name() == "chain").unwrap();
    let verdicts = Vec::from_iter((0..40).map(|fuel| chain.check(&case, Budget::fuel(fuel))));
    assert!(!verdicts.iter().any(|verdict| matches!(verdict, Verdict::Refuted(_))), "{verdicts:?}");
    assert_eq!(verdicts[39], Verdict::Held);
}

#[test]
fn imp_under_proptest() {
    no_law_is_refuted_at_any_fuel("imp", juicio::imp::LAWS);
}

#[test]
fn while_under_proptest() {
    no_law_is_refuted_at_any_fuel("while", juicio::while_lang::LAWS);
}

#[test]
fn mini_ml_under_proptest() {
    no_law_is_refuted_at_any_fuel("miniml", juicio::miniml::LAWS);
}

#[test]
fn peal_under_proptest() {
    no_law_is_refuted_at_any_fuel("peal", juicio::peal::LAWS);
}

#[test]
fn the_expression_compiler_under_proptest() {
    no_law_is_refuted_at_any_fuel("expr", juicio::expr::LAWS);
}
