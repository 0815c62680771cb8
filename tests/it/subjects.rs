//! Commands as subjects: well behaved, faulty and unruly.
#![cfg(unix)]

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use pretty_assertions::assert_eq;
use rstest::rstest;
use tempfile::TempDir;

use crate::support::{JUICIO, ROOT, Ran, juicio_in};

fn against(folder: &Path, command: &str, flags: &str) -> Ran {
    juicio_in(
        folder,
        &format!("test imp --seed 1 --json --against {} {flags}", shell_words::quote(command)),
        "",
    )
}

fn shell(script: &str) -> String {
    shell_words::join(["sh", "-c", script])
}

#[rstest]
#[case("interpreter", "run {} --fuel 1000000")]
#[case("compiler", "compile {}")]
#[case("optimizer", "compile {} --dce --to source")]
fn our_own_command_passes_in_the_files_style(#[case] role: &str, #[case] arguments: &str) {
    let command = format!("{} {arguments}", shell_words::quote(JUICIO));
    let report = against(
        TempDir::new().unwrap().path(),
        &command,
        &format!("--role {role} --cases 200 --extensions"),
    )
    .exits(0)
    .json();
    assert_eq!(report["cases"], 200);
}

#[rstest]
#[case::dies("echo it went wrong >&2; exit 7", "it crashes", "exit status: 7")]
#[case::babbles(
    "while read -r line; do echo hello; done",
    "its reply is malformed",
    "malformed JSON"
)]
#[case::omits_a_field(
    "while read -r line; do echo '{ }'; done",
    "its reply is malformed",
    "the field `code`"
)]
#[case::hangs("sleep 600", "it does not answer in time", "no answer after")]
#[case::floods("cat /dev/zero", "it floods its output", "more than")]
#[case::floods_its_errors("cat /dev/zero >&2", "it does not answer in time", "no answer after")]
#[case::leaves_a_child_holding_the_pipe("sleep 600 & exit 0", "it crashes", "without a reply")]
#[case::fails_on_a_file("exit 1 # {}", "it crashes", "exit status: 1")]
#[case::hangs_on_a_file("sleep 600 # {}", "it does not answer in time", "no answer after")]
#[case::prints_nothing_for_a_file(
    "true {}",
    "it gets stuck where the source terminates",
    "left the code"
)]
fn an_unruly_subject_fails(#[case] script: &str, #[case] kind: &str, #[case] detail: &str) {
    let folder = TempDir::new().unwrap();
    let report =
        against(folder.path(), &shell(script), "--role compiler --timeout 2 --junit out.xml")
            .exits(1)
            .json();
    let failure = &report["counterexample"];
    assert_eq!((failure["kind"].as_str(), failure["source"].as_str()), (Some(kind), Some("skip")));
    assert!(failure["got"].to_string().contains(detail), "{failure}");
    assert!(!script.contains("went wrong") || failure["stderr"] == "it went wrong\n", "{failure}");

    let xml = std::fs::read_to_string(folder.path().join("out.xml")).unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let element = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(element.attribute("message"), Some(kind));
}

#[test]
fn a_failure_is_saved_replayed_first_and_replayable_by_its_command() {
    let folder = TempDir::new().unwrap();
    let broken =
        shell(&format!("{} compile \"$0\" | sed s/bgt/ble/", shell_words::quote(JUICIO))) + " {}";
    let first = against(folder.path(), &broken, "--role compiler").exits(1).json();
    let failure = &first["counterexample"];
    assert!(folder.path().join(failure["file"].as_str().unwrap()).is_file());

    let again = against(folder.path(), &broken, "--role compiler --cases 1").exits(1).json();
    assert_eq!(
        (&again["replayed"], &again["counterexample"]["source"]),
        (&1.into(), &failure["source"])
    );
    against(folder.path(), &broken, "--role compiler --cases 1 --no-failures").exits(0);
    let replay = failure["replay"].as_str().unwrap().strip_prefix("juicio ").unwrap();
    juicio_in(folder.path(), replay, "").exits(1);

    let mended = format!("{} compile {{}}", shell_words::quote(JUICIO));
    assert_eq!(
        against(folder.path(), &mended, "--role compiler --cases 5").exits(0).json()["replayed"],
        1
    );
    let replay = format!("--replay {}", failure["file"].as_str().unwrap());
    juicio_in(folder.path(), &format!("test {replay}"), "").exits(2);
    against(folder.path(), &mended, &format!("--role optimizer {replay}")).exits(2);
    let elsewhere =
        against(folder.path(), &mended, "--role compiler --cases 0 --numbers int").json();
    assert!(elsewhere["notes"][0].as_str().unwrap().contains("leaves out 1 saved failure"));
}

fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(60), "never happened: {what}");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[rstest]
#[case("INT", Some(3))]
#[case("TERM", Some(3))]
#[case("KILL", None)]
fn an_interrupted_campaign_is_no_pass_and_leaves_no_process(
    #[case] signal: &str,
    #[case] status: Option<i32>,
) {
    let folder = TempDir::new().unwrap();
    // A grandchild keeps rewriting a file for as long as it lives.
    let subject = shell("(while true; do echo alive > pulse; sleep 0.02; done) & wait");
    let campaign = Command::new(JUICIO)
        .args(["test", "--json", "--role", "compiler", "--timeout", "600", "--against", &subject])
        .current_dir(&folder)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let pulse = folder.path().join("pulse");
    eventually("the subject starts", || pulse.exists());
    Command::new("sh")
        .args(["-c", &format!("kill -s {signal} {}", campaign.id())])
        .status()
        .unwrap();
    let output = campaign.wait_with_output().unwrap();
    assert_eq!(output.status.code(), status);
    assert_eq!(String::from_utf8_lossy(&output.stdout).contains("inconclusive"), status.is_some());
    eventually("the subject is gone", || {
        _ = std::fs::remove_file(&pulse);
        std::thread::sleep(Duration::from_millis(500));
        !pulse.exists()
    });
}

#[rstest]
#[ignore = "needs python3"]
fn the_python_example_passes(
    #[values("interpreter", "compiler", "optimizer", "allocator")] role: &str,
    #[values("nat", "int")] numbers: &str,
) {
    let command = shell_words::join(["python3", &format!("{ROOT}/examples/subject.py"), role]);
    against(
        TempDir::new().unwrap().path(),
        &command,
        &format!("--role {role} --numbers {numbers} --extensions --cases 500"),
    )
    .exits(0);
}

#[test]
#[ignore = "needs python3"]
fn the_python_example_fails_with_its_bug_whatever_the_jobs() {
    let command = shell_words::join([
        "python3",
        &format!("{ROOT}/examples/subject.py"),
        "optimizer",
        "--bug",
    ]);
    let run = |jobs| {
        against(Path::new(ROOT), &command, &format!("--role optimizer --no-failures --jobs {jobs}"))
            .exits(1)
            .json()
    };
    assert_eq!(run(1), run(4));
}
