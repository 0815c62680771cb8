//! Campaigns through the presets of host languages, against their real implementations.

use std::fs;

use rstest::rstest;
use serde_json::Value;
use tempfile::TempDir;

use crate::support::juicio_in;

/// The first hundred or so are the smallest programs, and generated ones follow.
const CASES: u64 = 250;

/// `script` runs the program `$1`. Without one, the preset's own command does.
fn campaign(preset: &str, script: Option<&str>, status: i32) -> Value {
    let folder = TempDir::new().unwrap();
    let mut arguments = format!(
        "test --profile {preset} --cases {CASES} --seed 1 --timeout 60 --no-failures --json"
    );
    // A divergent case is watched for several times as long as the command takes to start.
    if ["rust", "java", "javascript", "python"].contains(&preset) {
        arguments += " --without diverges";
    }
    if let Some(script) = script {
        fs::write(folder.path().join("subject.sh"), script).unwrap();
        arguments += " --against 'sh subject.sh {}'";
    }
    juicio_in(&folder, &arguments, "").exits(status).json()
}

const GCC_O2: &str = "gcc -w -O2 $1 -o $1.out && $1.out";

/// The sanitiser traps on any undefined behaviour.
const GCC_O0: &str = "gcc -std=c99 -pedantic-errors -O0 -fsanitize=undefined \
                      -fsanitize-undefined-trap-on-error $1 -o $1.out && $1.out";

#[rstest]
#[case("c", Some(GCC_O0))]
#[case("c", Some(GCC_O2))]
#[case("c89", None)]
#[case("c89", Some("tcc -run $1"))]
#[case("rust", None)]
#[case("java", None)]
#[case("javascript", None)]
#[case("es5", Some("exec duk $1"))]
#[case("python", None)]
#[case("lua", None)]
#[case("wat", None)]
#[case("ocaml", None)]
#[ignore = "needs the host languages' compilers"]
fn a_real_implementation_passes(#[case] preset: &str, #[case] script: Option<&str>) {
    let report = campaign(preset, script, 0);
    assert!(report["laws"]["interpreter"]["held"].as_u64().unwrap() * 10 >= CASES * 9, "{report}");
    assert!(report["looped"].as_u64().unwrap() > 20, "{report}");
}

/// Each subject is a real implementation behind an edit of the source.
#[rstest]
#[case("c", "s/<=/</", GCC_O2, " <= ")]
#[case("python", "s/<=/</", "exec python3 $1", " <= ")]
#[case(
    "wat",
    "s/div_s/div_u/",
    "wat2wasm $1 -o $1.wasm && exec wasm-interp --host-print $1.wasm",
    "div_s"
)]
// A parser that groups a difference to the right: only text without full parentheses shows it.
#[case("lua", r"s/ - (\w+) ([-+]) (\w+)$/ - (\1 \2 \3)/", "exec lua5.4 $1", " - ")]
#[ignore = "needs the host languages' compilers"]
fn a_fault_is_found_and_shrunk(
    #[case] preset: &str,
    #[case] edit: &str,
    #[case] run: &str,
    #[case] culprit: &str,
) {
    let report = campaign(preset, Some(&format!("sed -E -i '{edit}' $1 && {run}")), 1);
    let found = &report["counterexample"];
    assert!(found["given"].as_str().unwrap().contains(culprit), "{found}");
    assert!(found["size"].as_u64().unwrap() <= 10, "{found}");
}
