//! The small languages in `examples`, tested through their profiles with and without their faults.

use std::process::Command;

use serde_json::Value;

use crate::support::{ROOT, Ran, juicio};

struct Subject {
    profile: &'static str,
    script: &'static str,
}

const TINY: Subject = Subject { profile: "tiny.toml", script: "examples/tiny.py" };
const TINY_ML: Subject = Subject { profile: "tiny-ml.toml", script: "examples/tiny_ml.py" };

/// The interpreter itself. `python3` may be a wrapper that takes five times as long to start.
fn python() -> String {
    let asked = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(asked.unwrap().stdout).unwrap().trim().to_owned()
}

impl Subject {
    fn campaign(&self, flags: &str, options: &str) -> Ran {
        let (Subject { profile, script }, python) = (self, python());
        juicio(
            &format!(
                "test --profile examples/profiles/{profile} {options} --seed 1 \
                 --against '{python} -S {script} {flags} {{}}' --timeout 30 --no-failures --json"
            ),
            "",
        )
    }

    fn passes(&self) {
        let report = self.campaign("", "--cases 300").exits(0).json();
        let held = report["laws"]["interpreter"]["held"].as_u64();
        assert!(held >= Some(270), "too few cases were usable: {report:#}");
    }

    /// The text that shows the fault, which must have been shrunk to `most_nodes`.
    #[track_caller]
    fn shown(&self, bug: &str, most_nodes: u64) -> String {
        // A fault can make a loop endless, and then every step of shrinking waits for the timeout.
        let options = "--cases 2000 --without while,diverges";
        let report = self.campaign(&format!("--bug {bug}"), options).exits(1).json();
        let found: &Value = &report["counterexample"];
        assert!(found["size"].as_u64().unwrap() <= most_nodes, "{found:#}");
        let given = found["given"].as_str().unwrap();
        // The text alone must tell the faulty language from the sound one.
        assert_ne!(self.prints(&["--bug", bug], given), self.prints(&[], given), "{found:#}");
        given.to_owned()
    }

    fn prints(&self, flags: &[&str], program: &str) -> Vec<u8> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, program).unwrap();
        let mut python = Command::new("python3");
        python.current_dir(ROOT).arg(self.script).args(flags).arg(file.path());
        python.output().unwrap().stdout
    }
}

#[test]
#[ignore = "needs python3"]
fn tiny_passes_without_a_fault() {
    TINY.passes();
}

#[test]
#[ignore = "needs python3"]
fn minimal_parentheses_show_the_faults_of_a_parser() {
    assert!(TINY.shown("precedence", 8).contains(" % "));
    assert!(TINY.shown("grouping", 8).contains(" - "));
}

#[test]
#[ignore = "needs python3"]
fn awkward_names_show_a_lexers_fault_and_a_clash_with_a_temporary() {
    TINY.shown("keyword", 3);
    assert!(TINY.shown("temporary", 8).contains('t'));
}

#[test]
#[ignore = "needs python3"]
fn values_at_the_edges_show_the_faults_of_arithmetic() {
    assert!(TINY.shown("compare", 8).contains('<'));
    assert!(TINY.shown("rounding", 6).contains(['/', '%']));
}

#[test]
#[ignore = "needs python3"]
fn tiny_ml_accepts_every_inferred_type_and_passes_without_a_fault() {
    TINY_ML.passes();
}

#[test]
#[ignore = "needs python3"]
fn a_fault_of_shadowing_is_shrunk_to_a_well_typed_program() {
    assert!(TINY_ML.shown("shadowing", 10).contains("let val"));
}

#[test]
#[ignore = "needs python3"]
fn a_command_that_prints_only_its_usage_is_an_error_and_gets_no_verdict() {
    // Given no file, the first fails on standard error. The second succeeds on standard output.
    for command in ["python3 examples/tiny.py", r#"python3 -c "print(\"usage: tiny FILE\")" {}"#] {
        for verb in ["test --no-failures", "corpus run"] {
            let line =
                format!("{verb} --profile examples/profiles/tiny.toml --against '{command}'");
            let ran = juicio(&line, "").exits(2);
            assert!(ran.stderr.contains("usage: tiny"), "{}", ran.stderr);
        }
    }
}

#[test]
fn every_example_profile_writes_a_program() {
    for entry in std::fs::read_dir(format!("{ROOT}/examples/profiles")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let path = format!("examples/profiles/{name}");
        let text = std::fs::read_to_string(format!("{ROOT}/{path}")).unwrap();
        assert!(text.lines().count() <= 30, "{name} is longer than the docs say");
        let (language, program) = if text.contains(r#"lang = "imp""#) {
            ("imp", "x := 20 + 22")
        } else {
            ("miniml", "20 + 22")
        };
        let ran = juicio(&format!("fmt - --lang {language} --profile {path}"), program).exits(0);
        assert!(ran.stdout.contains("20 + 22"), "{name}: {}", ran.stdout);
    }
}
