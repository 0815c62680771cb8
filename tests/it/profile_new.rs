//! `profile new`, `profile check`, `profile list`, and the textbook presets.

use std::fs;

use juicio::profile::Profile;
use rstest::rstest;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::{JUICIO, ROOT, Ran, juicio, juicio_in};

fn quoted(command: &str) -> String {
    shell_words::quote(command).into_owned()
}

/// juicio itself, as the command under test.
fn ourselves(arguments: &str) -> String {
    format!("{} run {arguments}", quoted(JUICIO))
}

/// The interpreter whose syntax and numbers are switches.
fn switchable(arguments: &str) -> String {
    format!("python3 -S {} {arguments}", quoted(&format!("{ROOT}/tests/data/dialects.py")))
}

/// A profile that was worked out, in the file `found.toml` of a folder.
struct Found {
    folder: TempDir,
    report: Value,
}

impl Found {
    fn new(command: &str, flags: &str, sample: Option<&str>) -> Found {
        let folder = TempDir::new().unwrap();
        let mut arguments = format!("profile new --json --against {} {flags}", quoted(command));
        if let Some(sample) = sample {
            fs::write(folder.path().join("sample.src"), sample).unwrap();
            arguments += " --sample sample.src";
        }
        let found = Found { report: juicio_in(&folder, &arguments, "").exits(0).json(), folder };
        fs::write(found.folder.path().join("found.toml"), found.text()).unwrap();
        let lines = found.text().lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        assert!(
            lines.count() <= 30 && found.report["runs"].as_u64() < Some(400),
            "{}",
            found.text()
        );
        found
    }

    fn text(&self) -> &str {
        self.report["profile"].as_str().unwrap()
    }

    #[track_caller]
    fn says(&self, settings: &[&str]) -> &Found {
        for setting in settings {
            assert!(self.text().contains(setting), "no {setting} in\n{}", self.text());
        }
        self
    }

    fn run(&self, arguments: &str) -> Ran {
        juicio_in(&self.folder, arguments, "")
    }

    fn campaign(&self) -> Ran {
        self.run("test --profile found.toml --cases 100 --seed 1 --no-failures --json")
    }

    #[track_caller]
    fn passes(&self) {
        assert_eq!(self.report["generated"]["right"], 20, "{}", self.text());
        self.run("profile check found.toml").exits(0);
        self.campaign().exits(0);
    }
}

#[rstest]
#[case("{} --numbers int", "", &["while {0} do {1} end", "left mul div mod", "division by zero"])]
#[case("- --lang imp --numbers nat", "", &["domain = \"nat\""])]
#[case("{} --numbers int", "--lang miniml", &["fun {0} -> {1}", "let rec", "<closure>"])]
fn our_own_languages_are_worked_out(
    #[case] arguments: &str,
    #[case] flags: &str,
    #[case] settings: &[&str],
) {
    let found = Found::new(&ourselves(arguments), flags, None);
    found.says(settings).passes();
    assert_eq!(found.report["unsettled"], Value::Array(Vec::new()));
    assert!(!found.text().contains("bits") && !found.text().contains("depth"), "{}", found.text());
}

#[test]
fn a_sample_gives_its_spellings_and_its_extension() {
    let sample = "n = 5; while (!(n == 0)) { if (n <= 2) { f = 1; } else { f = 2; } n = n - 1; }";
    Found::new(&ourselves("{} --lang imp --numbers int"), "", Some(sample))
        .says(&["extension = \"src\"", "\"{0} = {1}", "!({0})", "{ {1} }"])
        .passes();
}

#[rstest]
#[case("{} --bits 16 --floor --strict", &["bits = 16", "\"floor\"", "\"strict\"", "{2} fi", "{1} od"])]
#[case("--bodies braces --declared --output print --words ':=>= =>== not>! and>&&' --bits 64",
    &["var {0}; ", "print({0});", "{0} = {1};", "values = ", "bits = 64"])]
#[case("{} --bodies parentheses --output trace --names '[A-Z]+' --naturals", &["do ({1})", "after = ", "[A-Z]", "\"nat\""])]
#[case("{} --output nonzero --status 3 --variables 40", &["Final store:", "status = \"ignore\"", "variables = 16", "divide by zero"])]
#[ignore = "needs python3"]
fn other_languages_are_worked_out(#[case] switches: &str, #[case] settings: &[&str]) {
    Found::new(&switchable(switches), "", None).says(settings).passes();
}

#[test]
#[ignore = "needs python3"]
fn a_sample_gives_words_that_no_table_has() {
    let words = "if>si then>entonces else>sino fi>finsi while>mientras do>hacer od>fin not>no :=><- print>escribir";
    let sample = "n <- 5; mientras no (n = 0) hacer si n <= 2 entonces f <- 1 sino f <- 2 finsi; n <- n - 1 fin; escribir(f)";
    Found::new(&switchable(&format!("{{}} --output print --words '{words}'")), "", Some(sample))
        .says(&[
            "si {0} entonces {1} sino {2} finsi",
            "mientras {0} hacer {1} fin\"",
            "no ({0})",
            "escribir({0})",
        ])
        .passes();
}

#[rstest]
#[ignore = "needs python3"]
fn a_fault_is_doubted_and_then_found(#[values("le", "sub")] fault: &str) {
    let found = Found::new(&switchable(&format!("{{}} --fault {fault}")), "", None);
    found.says(&[&format!("# Not settled: either `{fault}` is wrong"), &format!("\n{fault} = ")]);
    found.run("profile check found.toml").exits(1);
    found.campaign().exits(1);
}

#[cfg(unix)]
#[rstest]
#[case("echo usage: imp FILE", "usage: imp FILE")]
#[case("true", "(nothing)")]
#[case("cat {}", "given:   u := 0")]
#[case("./no-such-command {}", "no-such-command")]
fn what_runs_no_program_gets_no_profile(#[case] command: &str, #[case] shown: &str) {
    let ran = juicio(&format!("profile new --against {}", quoted(command)), "").exits(2);
    assert!(ran.stdout.is_empty() && ran.stderr.contains(shown), "{}", ran.stderr);
}

#[test]
fn only_two_languages_have_profiles() {
    assert!(
        juicio("profile new --against x --lang peal", "")
            .exits(2)
            .stderr
            .contains("`imp` or `miniml`")
    );
}

/// Checks a preset in which one text is replaced.
fn check_edited(preset: &str, old: &str, new: &str) -> Ran {
    let (folder, text) = (
        TempDir::new().unwrap(),
        fs::read_to_string(format!("{ROOT}/spec/profiles/{preset}.toml")).unwrap(),
    );
    assert!(text.contains(old));
    fs::write(folder.path().join("edited.toml"), text.replace(old, new)).unwrap();
    let command = quoted(&ourselves("{} --numbers int"));
    juicio_in(&folder, &format!("profile check edited.toml --json --against {command}"), "")
}

#[rstest]
#[case("imp", "while", "while {0} do", "whilst {0} do")]
#[case("imp", "le", "{0} <= {1}", "{0} < {1}")]
#[case("imp", "ge", "{0} >= {1}", "{0} > {1}")]
#[case("imp", "gt", "{0} > {1}", "{0} >= {1}")]
#[case("imp", "or", "{0} || {1}", "{0} && {1}")]
#[case("imp", "not", "~{0}", "({0})")]
#[case("imp", "mod", "{0} % {1}", "{1} % {0}")]
#[case("imp", "program", r"(\w+) = ", r"(\w+) is ")]
#[case("miniml", "mu", "mu {0}.", "fix {0}.")]
fn a_wrong_template_is_named(
    #[case] preset: &str,
    #[case] key: &str,
    #[case] old: &str,
    #[case] new: &str,
) {
    let report = check_edited(preset, old, new).exits(1).json();
    let failed = Vec::from_iter(
        report["templates"].as_array().unwrap().iter().filter(|row| row["verdict"] == "fail"),
    );
    assert!(
        failed.iter().any(|row| row["template"] == key
            && row["given"].is_string()
            && row["printed"].is_string()),
        "{report}"
    );
}

#[test]
fn a_check_needs_a_profile_and_a_command() {
    assert!(check_edited("imp", "skip =", "skipp =").exits(2).stderr.contains("edited.toml:"));
    assert!(juicio("profile check sf", "").exits(2).stderr.contains("--against"));
    juicio("profile check sf --against ./no-such-command", "").exits(2);
}

#[rstest]
#[case("imp", "int")]
#[case("miniml", "int")]
#[case("nielson", "int")]
#[case("winskel", "int")]
#[case("sf", "nat")]
#[case("k", "int")]
fn we_read_the_textbooks_with_the_same_outcome(#[case] preset: &str, #[case] numbers: &str) {
    let command = quoted(&ourselves(&format!("{{}} --numbers {numbers}")));
    let checked =
        juicio(&format!("profile check {preset} --against {command}"), "").exits(0).stdout;
    assert!(
        checked.contains("\nif              pass\n") && !checked.contains("untried"),
        "{checked}"
    );
    juicio(
        &format!("test --profile {preset} --against {command} --cases 150 --seed 1 --no-failures"),
        "",
    )
    .exits(0);
}

#[test]
fn every_preset_is_listed_with_a_summary() {
    let (json, text) =
        (juicio("profile list --json", "").exits(0).json(), juicio("profile list", "").stdout);
    let rows = json["presets"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["name"].as_str().unwrap())),
        Profile::presets()
    );
    for (row, line) in rows.iter().zip(text.lines()) {
        let summary = row["summary"].as_str().unwrap();
        assert!(summary.ends_with('.') && line.ends_with(summary), "{line}");
    }
}
