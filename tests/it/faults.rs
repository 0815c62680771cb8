//! The planted faults of the benchmark, on one seed, and closures as subjects.

#[path = "../../benches/faults/planted/mod.rs"]
#[expect(dead_code, reason = "the benchmark reads more of each detection")]
mod planted;

use std::time::Duration;

use juicio::corpus::Corpus;
use juicio::imp::{self, Com, Mapping, subject};
use juicio::oracle::{Campaign, Role};
use juicio::{Numbers, Outcome};
use planted::imp::Host;
use rstest::rstest;
use serde_json::Value;

#[test]
fn a_sample_of_the_planted_faults_is_found_and_shrunk() {
    let faults = planted::all();
    assert!(faults.len() >= 101);
    // The others, and those that take seconds to shrink, are left to the benchmark.
    let small = faults.iter().filter(|fault| fault.witness_size() < 16).step_by(4);
    let misses: Vec<_> = small
        .filter_map(|fault| Some((fault.name(), fault.miss(fault.hunt(11).as_ref())?)))
        .collect();
    assert_eq!(misses, []);
}

#[test]
fn the_corpus_has_a_witness_of_every_planted_fault() {
    let builtin = Corpus::builtin();
    for fault in planted::all() {
        let witness = fault.witness();
        let alone = builtin.clone().filter(|entry| entry.text() == witness.text());
        assert_eq!(fault.shown_by(&alone), [witness.name()], "{}", fault.name());
    }
}

#[rstest]
fn the_same_implementations_pass_without_their_faults(
    #[values(
        Host::Interpreter,
        Host::Compiler,
        Host::DeadCode,
        Host::Propagation,
        Host::Allocator
    )]
    host: Host,
    #[values(Numbers::Nat, Numbers::Int)] numbers: Numbers,
) {
    host.campaign("", numbers).generator(|core| core.extensions(true)).cases(400).assert_passes();
    Corpus::builtin().numbers(numbers).assert_passes(&host.campaign("", numbers));
}

#[rstest]
fn so_do_those_of_mini_ml(
    #[values(Role::Interpreter, Role::Compiler)] role: Role,
    #[values(Numbers::Nat, Numbers::Int)] numbers: Numbers,
) {
    planted::miniml::campaign(role, "")
        .generator(|core| core.numbers(numbers).extensions(true))
        .cases(400)
        .assert_passes();
    Corpus::builtin().numbers(numbers).assert_passes(&planted::miniml::campaign(role, ""));
}

#[test]
fn and_those_of_while() {
    use planted::while_lang::Host;
    for host in juicio::Scoping::ALL
        .map(Host::Procedures)
        .into_iter()
        .chain([Host::Choices, Host::Compiler])
    {
        host.campaign("").cases(300).assert_passes();
        host.subset(Corpus::builtin()).assert_passes(&host.campaign(""));
    }
}

#[rstest]
fn and_those_of_peal(#[values(Role::Interpreter, Role::Compiler)] role: Role) {
    planted::peal::campaign(role, "").cases(400).assert_passes();
    Corpus::builtin().assert_passes(&planted::peal::campaign(role, ""));
}

fn has_loop(program: &Com) -> bool {
    program.to_string().contains("while")
}

#[test]
#[should_panic(
    expected = "while false do skip end\n\nexpected: an answer\ngot:      panicked at tests/it/faults.rs"
)]
fn a_panic_in_a_closure_is_a_counterexample() {
    let no_loops_yet = |program: &Com| {
        assert!(!has_loop(program), "loops are not done");
        imp::compile(program)
    };
    Campaign::against(subject::compiler(no_loops_yet)).assert_passes();
}

#[test]
fn a_closure_that_hangs_is_a_counterexample() {
    let hangs_on_loops = |program: &Com| {
        while has_loop(program) {
            std::thread::park();
        }
        imp::compile(program)
    };
    let campaign =
        Campaign::against(subject::compiler(hangs_on_loops)).timeout(Duration::from_secs(2));
    assert_eq!(
        campaign.run().unwrap().counterexample().unwrap().refutation.kind(),
        "it does not answer in time"
    );
}

#[test]
fn an_interpreter_that_always_gives_up_fails() {
    let report = Campaign::against(subject::interpreter(|_, _| Outcome::Unknown("no".into())))
        .run()
        .unwrap();
    assert_eq!(
        report.counterexample().unwrap().refutation.kind(),
        "it gives up where the source terminates"
    );
}

#[test]
fn code_that_dawdles_fails_at_the_stated_limit() {
    let dawdling = |rounds: u64| {
        let wait =
            imp::parse(&format!("Wait := {rounds}; while 1 <= Wait do Wait := Wait - 1 end"))
                .unwrap();
        let compile =
            move |program: &Com| imp::compile(&Com::Seq(wait.clone(), program.clone().into()));
        Campaign::against(subject::compiler(compile)).cases(100).run().unwrap()
    };
    assert!(dawdling(100).passed());
    assert_eq!(
        dawdling(1_000_000).counterexample().unwrap().refutation.kind(),
        "it takes more steps than the limit allows"
    );
}

#[test]
fn the_identity_passes_but_is_seen_to_achieve_nothing() {
    let optimiser = subject::optimizer(|program, _| program.clone().into());
    for subject in [optimiser, subject::allocator(|_, _| Mapping::default())] {
        let report = Campaign::against(subject).cases(300).run().unwrap();
        assert!(report.passed(), "{report}");
        let json: Value = serde_json::from_str(&report.to_json()).unwrap();
        let [before, theirs, ours] =
            ["before", "theirs", "ours"].map(|whose| json["achievement"][whose].as_u64().unwrap());
        assert!(theirs == before && ours < before, "{report}");
    }
}
