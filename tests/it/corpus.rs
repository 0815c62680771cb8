//! The corpus: each built-in case, and the commands on a corpus of one's own.

use std::fs;
use std::path::{Path, PathBuf};

use juicio::corpus::{Corpus, Entry};
use juicio::oracle::{Campaign, Conclusion, SourceCase};
use juicio::{Numbers, Outcome, imp, miniml, peal, while_lang};
use pretty_assertions::assert_eq;
use rstest::rstest;
use serde_json::json;
use tempfile::TempDir;

use crate::support::{JUICIO, ROOT, Ran, juicio, juicio_in};

fn juicio_at(folder: impl AsRef<Path>, arguments: &str) -> Ran {
    juicio_in(folder, arguments, "")
}

/// The kernel certifies the expectation, every law holds, and the header lists the right features.
#[rstest]
fn a_case_is_certified(
    #[base_dir = "spec/corpus"]
    #[files("*/*/*")]
    file: PathBuf,
) {
    fn certify<C: SourceCase>(entry: Entry) {
        Corpus::from_iter([entry]).assert_passes(&Campaign::<C>::laws());
    }
    let (name, text) = (file.to_str().unwrap(), fs::read_to_string(&file).unwrap());
    let entry = Entry::parse(name, &text).unwrap();
    let needs = format!("// needs: {}", Vec::from_iter(entry.needs()).join(", "));
    assert!(text.lines().any(|line| line == needs.trim_end()), "{needs}");
    assert!(!entry.about().is_empty() && entry.tags().count() > 0);
    match entry.language() {
        "imp" => certify::<imp::Case>(entry),
        "while" => certify::<while_lang::Case>(entry),
        "miniml" => certify::<miniml::Case>(entry),
        _ => certify::<peal::Case>(entry),
    }
}

#[test]
fn the_builtin_corpus_is_the_folder_and_is_small_and_uses_every_rule() {
    let (builtin, folder) =
        (Corpus::builtin(), Corpus::open(format!("{ROOT}/spec/corpus")).unwrap());
    assert!(builtin.entries().iter().map(Entry::text).eq(folder.entries().iter().map(Entry::text)));
    assert!(builtin.entries().iter().all(|entry| entry.name().matches('/').count() == 2));
    assert!(builtin.entries().iter().map(|entry| entry.text().len()).sum::<usize>() < 2_000_000);
    let unused = [
        builtin.unused_rules::<imp::Case>(),
        builtin.unused_rules::<while_lang::Case>(),
        builtin.unused_rules::<miniml::Case>(),
        builtin.unused_rules::<peal::Case>(),
    ];
    assert_eq!(unused.concat(), [""; 0]);
}

fn corpus_of(name: &str, header: &str, program: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    let header: String = header.lines().map(|line| format!("// {line}\n")).collect();
    fs::write(folder.path().join(name), format!("// juicio case 1\n{header}\n{program}")).unwrap();
    folder
}

#[rstest]
#[case("a.imp", "expect: terminates with {X = 2}", "X := 1")]
#[case("a.imp", "expect: terminates with {}", "X := 1")]
#[case("a.imp", "expect: terminates with {X = 1, Y = 0}", "X := 1")]
#[case("a.imp", "expect: diverges", "X := 1 / 0")]
#[case("a.imp", "expect: stuck", "while true do skip end")]
#[case("a.imp", "expect: invalid syntax", "skip")]
#[case("a.imp", "expect: invalid type", "X := ")]
#[case("a.imp", "expect: stuck", "X := ")]
#[case("a.while", "expect: terminates with {x = 1}", "x := 1 or x := 2")]
#[case("a.while", "expect: terminates with {x = 1}\nexpect: stuck", "x := 1 par skip")]
#[case("a.mml", "expect: terminates with true", "1")]
#[case("a.peal", "expect: terminates with {r = 0}", "newvar r real in skip")]
fn a_wrong_expectation_fails(#[case] name: &str, #[case] header: &str, #[case] program: &str) {
    let folder = corpus_of(name, header, program);
    let report = juicio_at(&folder, "corpus run --dir . --json").exits(1).json();
    assert_eq!(report["counterexample"]["law"], "expectation");
    juicio_at(&folder, &format!("corpus add {name} --dir other")).exits(2);
}

#[test]
fn an_unknown_outcome_is_no_pass() {
    let folder =
        corpus_of("a.imp", "expect: diverges", "X := 100000000; while 1 <= X do X := X - 1 end");
    assert_eq!(juicio_at(&folder, "corpus run --dir . --json").exits(3).json()["undecided"], 1);
}

#[rstest]
#[case("expcet: stuck", "a.imp:2:1: a key is about,")]
#[case("numbers: nat", "no `// expect:` line")]
#[case("numbers: real\nexpect: stuck", "a.imp:2:1: numbers are `nat` or `int`")]
#[case("set: X = 1\nset: Y = 2", "a.imp:3:1: `set` is given twice")]
#[case("expect: terminates with {X = 1", "no `}`")]
#[case("expect: ends", "expected `terminates with …`")]
#[case("a remark", "a blank line ends the header")]
fn a_malformed_header_is_an_input_error(#[case] header: &str, #[case] message: &str) {
    let folder = corpus_of("a.imp", header, "skip");
    let errors = juicio_at(&folder, "corpus run --dir .").exits(2).stderr;
    assert!(errors.contains(message), "{errors}");
}

#[rstest]
#[case("corpus run --tag lopo", "no case has the tag or feature `lopo`")]
#[case("corpus run peal --tag pass", "no case is selected")]
#[case("corpus run --dir spec/rules", "there is no case in")]
#[case("corpus run --dir examples", "a case starts with `// juicio case 1`")]
#[case("corpus run imp --role compiler --against ./no-such-command", "cannot start")]
#[case("corpus run miniml --role allocator --against true", "has no role")]
#[case("corpus add examples/cycle.imp --name ../up", "only letters, digits")]
fn a_run_that_could_show_nothing_is_refused(#[case] arguments: &str, #[case] message: &str) {
    let errors = juicio(arguments, "").exits(2).stderr;
    assert!(errors.contains(message), "{errors}");
}

#[test]
fn neither_a_stale_line_nor_a_wrong_extension_hides_a_case() {
    let folder = corpus_of("a.imp", "needs: add\nexpect: stuck", "X := 1 / 0");
    juicio_at(&folder, "corpus list --dir . --tag div").exits(0);
    fs::copy(folder.path().join("a.imp"), folder.path().join("b.txt")).unwrap();
    assert!(
        juicio_at(&folder, "corpus run --dir .").exits(2).stderr.contains("b.txt: the extension")
    );
}

#[test]
fn a_case_of_the_first_version_opens_and_a_later_one_is_refused() {
    assert_eq!(
        juicio("corpus run --dir tests/data/corpus --json", "").exits(0).json()["passed"],
        5
    );
    let error = Entry::parse("a.imp", "// juicio case 2\n// expect: stuck\n\nskip").unwrap_err();
    assert!(error.message().contains("version 2"), "{error}");
}

#[test]
fn a_case_survives_another_editor_and_runs_by_itself() {
    let text = "\u{FEFF}// juicio case 1\r\n//  set:X=-5\r\n// numbers: int\r\n// expect:  terminates with {Y=-6,X=-5}\r\n\r\nY := X - 1\r\n";
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.IMP"), text).unwrap();
    juicio_at(&folder, "corpus run --dir .").exits(0);
    assert_eq!(juicio_at(&folder, "run a.IMP").exits(0).stdout, "X = -5\nY = -6\n");
    assert_eq!(juicio_at(&folder, "run a.IMP --set X=1").exits(0).stdout, "X = 1\nY = 0\n");
}

fn ours(arguments: &str) -> String {
    shell_words::quote(&format!("{} {arguments}", shell_words::quote(JUICIO))).into_owned()
}

#[rstest]
#[case("imp --role interpreter --invalid --tag invalid,rule", "run {} --numbers nat")]
#[case("imp --role interpreter --numbers int --tag negative", "run {} --numbers int")]
#[case("while --role compiler --tag classic,boundary", "compile {}")]
#[case("miniml --role compiler --invalid --tag invalid,scope", "compile {} --numbers nat")]
#[case("peal --role interpreter --invalid --tag invalid,classic", "run {}")]
fn our_own_command_passes(#[case] selection: &str, #[case] arguments: &str) {
    let report =
        juicio(&format!("corpus run {selection} --against {} --json", ours(arguments)), "")
            .exits(0)
            .json();
    assert!(report["passed"].as_u64().unwrap() >= 4, "{report}");
}

#[rstest]
#[case("true {}", "--tag invalid --invalid", "it accepts an invalid program")]
#[case("sh -c 'kill -9 $$' {}", "--tag invalid --invalid", "it crashes")]
#[case(
    r#"sh -c 'while read -r l; do echo "{\"outcome\":\"stuck\"}"; done'"#,
    "--tag invalid --invalid",
    "it accepts an invalid program"
)]
#[case("sh -c 'kill -9 $$' {}", "--tag stuck", "it crashes")]
#[case("sleep 600", "--tag classic --timeout 0.2", "it does not answer in time")]
#[case("sh -c 'echo stuck' {}", "--tag classic", "it gets stuck where the source terminates")]
fn a_wrong_command_fails(#[case] command: &str, #[case] selection: &str, #[case] kind: &str) {
    let (folder, command) = (TempDir::new().unwrap(), shell_words::quote(command));
    let arguments = format!(
        "corpus run imp --role interpreter --against {command} {selection} --json --junit out.xml"
    );
    let report = juicio_at(&folder, &arguments).exits(1).json();
    assert_eq!(
        json!([report["passed"], report["counterexample"]["kind"]]),
        json!([0, kind]),
        "{report}"
    );

    let xml = fs::read_to_string(folder.path().join("out.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let count = |tag| document.descendants().filter(|node| node.has_tag_name(tag)).count();
    assert_eq!(
        json!([count("failure"), count("error")]),
        json!([report["failed"], report["undecided"]])
    );
}

#[test]
fn a_run_in_which_everything_is_skipped_is_inconclusive() {
    juicio("corpus run imp --tag invalid --role compiler --against false", "").exits(3);
}

#[test]
fn a_subset_needs_only_the_features_that_are_named() {
    let straight = Corpus::builtin()
        .supporting(&["add", "mul"])
        .unwrap()
        .filter(|entry| entry.language() == "imp");
    let no_jumps_yet = |program: &imp::Com| {
        assert!(
            !["while ", "if ", " - ", " / "].iter().any(|word| program.to_string().contains(word))
        );
        imp::compile(program)
    };
    assert!(straight.entries().len() >= 10);
    straight.assert_passes(&Campaign::against(imp::subject::compiler(no_jumps_yet)));
    let report =
        Corpus::builtin().run(&Campaign::against(imp::subject::compiler(no_jumps_yet))).unwrap();
    assert_eq!(report.conclusion(), Conclusion::Fail);
}

#[test]
fn a_counterexample_becomes_a_case_that_fails_until_the_fault_is_mended() {
    let (folder, wrong) = (TempDir::new().unwrap(), ours("run {} --numbers int"));
    let against = format!("--role interpreter --against {wrong}");
    let report = juicio_at(&folder, &format!("test imp --seed 1 {against} --json")).exits(1);
    let saved = report.json()["counterexample"]["file"].as_str().unwrap().to_owned();
    let added = juicio_at(&folder, &format!("corpus add {saved} --about 'one\ntwo' --tag mine"))
        .exits(0)
        .stdout;
    assert!(
        fs::read_to_string(folder.path().join(added.trim()))
            .unwrap()
            .contains("// about: one two\n")
    );
    juicio_in(&folder, "corpus add - --name again", report.stdout).exits(0);
    assert_eq!(
        juicio_at(&folder, &format!("corpus run --dir juicio-corpus {against} --json"))
            .exits(1)
            .json()["failed"],
        2
    );
    juicio_at(
        &folder,
        &format!("corpus run --dir juicio-corpus --role interpreter --against {}", ours("run {}")),
    )
    .exits(0);
}

#[test]
fn a_printed_counterexample_keeps_its_state_and_nothing_is_replaced() {
    let folder = TempDir::new().unwrap();
    let add = |flags: &str, text: &str| {
        juicio_in(&folder, &format!("corpus add - --lang imp --name a --dir . {flags}"), text)
    };
    let printed = "    // --numbers int --set X=-1,Y'=2 --live ''\n    X := X * Y'";
    let expected = "// juicio case 1\n// numbers: int\n// set: X = -1, Y' = 2\n// live:\n// needs: mul, negative\n\
                    // expect: terminates with {X = -2, Y' = 2}\n\nX := X * Y'\n";
    let stored = || fs::read_to_string(folder.path().join("imp/a.imp")).unwrap();
    add("", printed).exits(0);
    add("", printed).exits(0);
    add("", "skip").exits(2);
    assert_eq!(stored(), expected);
    add("--force", "skip").exits(0);
    assert!(stored().ends_with("skip\n"));
}

#[test]
fn an_export_is_a_corpus_with_an_index() {
    let folder = TempDir::new().unwrap();
    juicio_at(&folder, "corpus export out --tag invalid,rule").exits(0);
    let index = fs::read_to_string(folder.path().join("out/index.json")).unwrap();
    assert_eq!(index, juicio_at(&folder, "corpus list --dir out --json").exits(0).stdout);
    assert_eq!(index, juicio("corpus list --tag invalid,rule --json", "").stdout);
}

#[test]
fn a_closure_is_given_only_the_cases_of_its_domain() {
    let over_the_integers = || {
        Campaign::against(imp::subject::interpreter(|case, fuel| {
            let case = imp::Case::new(case.program.clone(), case.state.clone(), Numbers::Int);
            match imp::Engine::BigStep.run(&case, juicio::Budget::fuel(fuel)) {
                Outcome::Diverges => Outcome::Unknown("it is still running".to_owned()),
                outcome => outcome,
            }
        }))
    };
    let corpus = Corpus::builtin().tagged(&["boundary"]).unwrap();
    assert!(!corpus.run(&over_the_integers()).unwrap().passed());
    corpus.numbers(Numbers::Int).assert_passes(&over_the_integers());
}
