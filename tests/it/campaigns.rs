//! Campaigns against commands that have limits, or a language of their own. The shell plays the
//! part, since its arithmetic is that of 64 bits.
#![cfg(unix)]

use std::fs;

use juicio::oracle::Campaign;
use juicio::profile::Profile;
use juicio::{imp, miniml};
use rstest::rstest;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{JUICIO, Ran, juicio_in};

const SHELL: &str = r#"version = 1
lang = "imp"
extension = "sh"
[numbers]
bits = 32
[syntax]
init = "{0}=$(({1}))\n"
show = "\necho {0} is ${0}"
name = "v_{0}"
negative = "(-{0})"
skip = ":"
assign = "{0}=$(({1}))"
seq = "{0}\n{1}"
if = "if [ $(({0})) = 1 ]; then\n{1}\nelse\n{2}\nfi"
while = "while [ $(({0})) = 1 ]; do\n{1}\ndone"
true = "1"
false = "0"
add = "({0} + {1})"
sub = "({0} - {1})"
mul = "({0} * {1})"
div = "({0} / {1})"
eq = "({0} == {1})"
le = "({0} <= {1})"
not = "(!{0})"
and = "({0} && {1})"
[output]
binding = '(\w+) is (-?\d+)'
"#;

const WRONG_ORDER: (&str, &str) = ("{0} <= {1}", "{0} < {1}");
const WRONG_PRODUCT: (&str, &str) = ("{0} * {1}", "{0} + {1}");
/// No fault. It keeps the shrinking of a dozen failures short.
const SMALL_PROGRAMS: (&str, &str) = ("[numbers]", "[limits]\nsize = 50\n[numbers]");

/// A folder with the profile `sh.toml`. A wrong template does for a fault in the command.
fn with_profile(faults: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    let profile = faults.iter().fold(SHELL.to_owned(), |text, (right, wrong)| {
        assert!(text.contains(right));
        text.replace(right, wrong)
    });
    fs::write(folder.path().join("sh.toml"), profile).unwrap();
    folder
}

fn test(folder: &TempDir, arguments: &str) -> Ran {
    juicio_in(folder, &format!("test --seed 1 --no-failures --json {arguments}"), "")
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no text"))
}

#[rstest]
#[case::as_a_file("'sh {}'")]
#[case::as_its_input("sh")]
fn a_right_command_passes_in_its_own_syntax(#[case] command: &str) {
    let arguments = format!("--profile sh.toml --cases 150 --against {command}");
    let report = test(&with_profile(&[]), &arguments).exits(0).json();
    assert!(report["laws"]["interpreter"]["held"].as_u64().unwrap() >= 135, "{report}");
}

#[test]
fn a_report_has_what_was_given_and_printed_and_replays() {
    let folder = with_profile(&[WRONG_ORDER]);
    let arguments = "test --seed 1 --json --profile sh.toml --against 'sh -x {}'";
    let report = juicio_in(&folder, arguments, "").exits(1).json();
    let found = &report["counterexample"];
    assert!(found["size"].as_u64().unwrap() <= 8, "{found}");
    assert!(text(&found["given"]).contains(" < ") && text(&found["reply"]).contains(" is "));
    assert!(text(&found["stderr"]).contains("+ echo"), "{found}");

    let replay = text(&found["replay"]).strip_prefix("juicio ").unwrap();
    juicio_in(&folder, replay, "").exits(1);
    fs::write(folder.path().join("sh.toml"), SHELL).unwrap();
    juicio_in(&folder, replay, "").exits(0);
}

#[rstest]
#[case::silence("true")]
#[case::usage("'echo usage: imp FILE'")]
#[case::failure("false")]
#[case::hang("'sleep 9' --timeout 0.2")]
fn a_command_that_cannot_run_a_trivial_program_is_not_accused(#[case] command: &str) {
    for action in ["test --no-failures", "corpus run"] {
        let arguments = format!("{action} --profile sh.toml --against {command}");
        let ran = juicio_in(with_profile(&[]), &arguments, "").exits(2);
        assert!(ran.stderr.contains("trivial program") && ran.stderr.contains("given:"));
    }
}

#[rstest]
#[case("miniml --against sh", "is for imp")]
#[case("--role compiler --against sh", "the role is `interpreter`")]
#[case("", "has no `run`")]
#[case("--against sh --without wings", "wings")]
fn what_does_not_go_with_a_profile_is_an_error(#[case] arguments: &str, #[case] cause: &str) {
    let ran = test(&with_profile(&[]), &format!("--profile sh.toml {arguments}")).exits(2);
    assert!(ran.stderr.contains(cause), "{}", ran.stderr);
}

/// The report, and how many times the command was run.
fn packed(faults: &[(&str, &str)], pack: usize) -> (Value, usize) {
    let folder = with_profile(faults);
    let command = "sh -c \"echo >>runs; exec sh {}\"";
    let arguments = "--profile sh.toml --cases 260 --without diverges,stuck";
    let report = test(&folder, &format!("{arguments} --pack {pack} --against '{command}'")).json();
    (report, fs::read(folder.path().join("runs")).unwrap().len())
}

#[test]
fn packs_give_the_same_report_in_a_tenth_of_the_runs() {
    let ((alone, many), (together, few)) = (packed(&[], 1), packed(&[], 64));
    assert_eq!((&alone["verdict"], &alone), (&"pass".into(), &together));
    assert!(few * 10 <= many, "{few} runs, against {many}");
}

#[rstest]
#[case(WRONG_ORDER)]
#[case(WRONG_PRODUCT)]
#[case(("{0} / {1}", "{0} % {1}"))]
fn a_failing_pack_is_taken_apart(#[case] fault: (&str, &str)) {
    let (alone, together) = (packed(&[fault], 1).0, packed(&[fault], 64).0);
    assert_eq!((&alone["verdict"], &alone), (&"fail".into(), &together));
}

#[test]
fn keeping_going_gives_each_fault() {
    let arguments = "--profile sh.toml --against sh --cases 150 --timeout 0.5";
    let arguments = format!("{arguments} --without diverges,stuck");
    let folder = with_profile(&[WRONG_ORDER, WRONG_PRODUCT, SMALL_PROGRAMS]);
    assert!(test(&folder, &arguments).exits(1).json().get("counterexamples").is_none());

    let report = test(&folder, &format!("{arguments} --keep-going")).exits(1).json();
    let found = report["counterexamples"].as_array().unwrap();
    let has = |operator| found.iter().any(|it| text(&it["source"]).contains(operator));
    assert!(has("<") && has("*") && found.len() <= 5, "{report}");
    assert_eq!((&report["cases"], &found[0]), (&150.into(), &report["counterexample"]));
}

#[test]
fn the_corpus_runs_in_the_commands_syntax() {
    let arguments = "corpus run --profile sh.toml --against sh --without diverges --json";
    let folder = with_profile(&[]);
    let report = juicio_in(&folder, &format!("{arguments} --junit j.xml"), "").exits(0).json();
    assert!(report["passed"].as_u64().unwrap() > 50 && report["skipped"] != 0, "{report}");
    let junit = fs::read_to_string(folder.path().join("j.xml")).unwrap();
    assert!(junit.contains(r#"classname="juicio.corpus.imp.interpreter""#));
    juicio_in(with_profile(&[WRONG_PRODUCT]), arguments, "").exits(1);
}

#[test]
fn a_profile_serves_a_test_in_rust() {
    let campaign = |profile: &str| {
        let profile = Profile::parse(profile).unwrap();
        Campaign::<imp::Case>::against_profile(&profile, Some("sh")).unwrap().cases(100)
    };
    campaign(SHELL).assert_passes();
    let wrong = SHELL.replace(WRONG_PRODUCT.0, WRONG_PRODUCT.1);
    assert!(campaign(&wrong).run().unwrap().counterexample().is_some());
    let profile = Profile::parse(SHELL).unwrap();
    assert!(Campaign::<miniml::Case>::against_profile(&profile, Some("sh")).is_err());
}

#[rstest]
#[case::silence("'true {}'")]
#[case::a_comment("'echo // usage {}'")]
#[case::usage_as_a_complaint("\"sh -c 'echo usage >&2' {}\"")]
fn silence_is_never_a_pass(#[case] command: &str) {
    let folder = with_profile(&[]);
    let arguments = format!("--role interpreter --against {command}");
    let corpus = juicio_in(&folder, &format!("corpus run imp --json {arguments}"), "").exits(1);
    assert!(corpus.stdout.contains(r#""passed":0,"#));
    let report = test(&folder, &arguments).exits(1).json();
    assert_eq!(report["laws"]["interpreter"]["held"], 0);
    assert!(text(&report["counterexample"]["hint"]).contains("juicio profile new"));
}

#[test]
fn an_interpreter_may_still_leave_out_its_zeros() {
    let command = format!("sh -c \"{JUICIO} run {{}} | grep -v ' = 0$'; true\"");
    let arguments = "--cases 60 --without diverges --role interpreter --against";
    test(&with_profile(&[]), &format!("{arguments} {}", shell_words::quote(&command))).exits(0);
}

#[rstest]
#[case::in_a_line(r#"'sed -u s/.*/{\"outcome\":\"unsupported\"\\x7d/'"#)]
#[case::for_a_file("'echo unsupported: {}'")]
fn what_is_unsupported_counts_for_nothing(#[case] command: &str) {
    let arguments = format!("--cases 20 --role interpreter --against {command}");
    let report = test(&with_profile(&[]), &arguments).exits(3).json();
    assert_eq!(report["laws"]["interpreter"]["inapplicable"], 20);
}

#[test]
fn bounds_keep_a_limited_implementation_from_being_accused() {
    let campaign = || {
        let within_sixteen_bits = |case: &imp::Case, _| {
            let source = case.program.to_string();
            let mut literals = source.split(|next: char| !next.is_ascii_digit());
            assert!(literals.all(|digits| digits.is_empty() || digits.parse::<i16>().is_ok()));
            imp::Engine::BigStep.run(case, juicio::Budget::fuel(100_000))
        };
        Campaign::against(imp::subject::interpreter(within_sixteen_bits)).cases(300)
    };
    assert!(!campaign().run().unwrap().passed());
    campaign().bits(16).assert_passes();
}
