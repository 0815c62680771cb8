//! Exported programs, built and run by other people's compilers. A disagreement is a bug in one of us.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use rstest::rstest;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::support::juicio_in;

/// Names that are keywords or helpers of some target, or that differ only beyond ASCII.
const AWKWARD: &str = "int := 1; main := 2; monus := int - main; input := 4; class := 5; x' := 6; x_ := 7; \
                       é := 8; è := 9; v0_int := 10; None := 11; fn := hidden + 12; NULL := fn / int";
const AWKWARD_ML: &str = "let input = 1 in let monus = fun result -> result - 3 in let x' = 2 in let x_ = 4 in \
                          let Some = 5 in let type = 6 in monus (input + x' * x_ + Some * type)";

/// Shell scripts: one builds the files that it is given, and one runs the program `$1`.
#[derive(Clone, Copy)]
struct Toolchain {
    target: &'static str,
    build: &'static str,
    run: &'static str,
}

const fn toolchain(target: &'static str, build: &'static str, run: &'static str) -> Toolchain {
    Toolchain { target, build, run }
}

/// The sanitiser traps on any undefined behaviour.
const GCC_O0: Toolchain = toolchain(
    "c",
    "for f; do gcc -std=c11 -pedantic-errors -w -O0 -fsanitize=undefined -fsanitize-undefined-trap-on-error $f -o ${f%.c} || exit; done",
    "./$1",
);
const GCC_O2: Toolchain =
    toolchain("c", "for f; do gcc -w -O2 $f -o ${f%.c} || exit; done", "./$1");
const C89: Toolchain = toolchain(
    "c89",
    "for f; do gcc -std=c89 -pedantic-errors -fsyntax-only $f && tcc $f -o ${f%.c} || exit; done",
    "./$1",
);
const RUSTC: Toolchain = toolchain(
    "rust",
    "for f; do rustc -O -C overflow-checks -C prefer-dynamic -C rpath $f -o ${f%.rs} || exit; done",
    "./$1",
);
const JAVA: Toolchain =
    toolchain("java", "javac \"$@\"", "java -Xshare:auto -XX:TieredStopAtLevel=1 $1");
const NODE: Toolchain = toolchain("javascript", "", "node $1.js");
const DUKTAPE: Toolchain = toolchain("es5", "", "duk $1.js");
const LUA: Toolchain = toolchain("lua", "", "lua5.4 $1.lua");
const PYTHON: Toolchain = toolchain("python", "", "python3 -S $1.py");
const WABT: Toolchain =
    toolchain("wat", "for f; do wat2wasm $f || exit; done", "wasm-interp $1.wasm");
const OCAML: Toolchain = toolchain("ocaml", "", "ocaml -w -a $1.ml");

fn shell(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.current_dir(folder).args(["-c", script, "sh"]).stdin(Stdio::null());
    command
}

impl Toolchain {
    /// Builds every program in a folder, and gives the command that runs each.
    fn programs(self, folder: &Path) -> Vec<Command> {
        let files = sources(folder);
        if files.is_empty() {
            return Vec::new();
        }
        let built = shell(folder, self.build)
            .args(files.iter().map(|file| file.file_name().unwrap()))
            .output()
            .unwrap();
        assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        let run = |file: &PathBuf| {
            let mut command = shell(folder, &format!("exec {}", self.run));
            command.arg(file.file_stem().unwrap());
            command
        };
        files.iter().map(run).collect()
    }

    fn export(self, folder: &Path, arguments: &str) {
        juicio_in(folder, &format!("corpus export out --as {} {arguments}", self.target), "")
            .exits(0);
    }

    /// Exports a program of its own kind, with awkward names.
    fn export_awkward(self, folder: &Path) {
        let (lang, program) =
            if self.target == "ocaml" { ("miniml", AWKWARD_ML) } else { ("imp", AWKWARD) };
        juicio_in(folder, &format!("corpus add - --lang {lang} --name clase-ñ"), program).exits(0);
        self.export(folder, "--dir juicio-corpus");
    }
}

fn sources(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.is_file()).collect()
}

#[rstest]
#[ignore = "needs the targets' compilers"]
fn other_compilers_agree(
    #[values(GCC_O0, GCC_O2, C89, RUSTC, JAVA, NODE, DUKTAPE, PYTHON, LUA, WABT, OCAML)]
    tools: Toolchain,
) {
    let folder = TempDir::new().unwrap();
    tools.export(folder.path(), "");
    tools.export(folder.path(), "--cases 30 --seed 1");
    tools.export_awkward(folder.path());
    let programs = tools.programs(&folder.path().join("out"));
    assert!(programs.len() > 80, "{}", programs.len());
    for mut program in programs {
        let ran = program.output().unwrap();
        assert!(ran.status.success(), "{program:?}: {ran:?}");
    }

    let mut endless = tools.programs(&folder.path().join("out/diverges"));
    assert_eq!(endless.is_empty(), ["c", "c89", "ocaml"].contains(&tools.target));
    for batch in endless.chunks_mut(4) {
        let children: Vec<_> = batch.iter_mut().map(|program| program.spawn().unwrap()).collect();
        thread::sleep(Duration::from_millis(500));
        let stop = |mut child: std::process::Child| {
            let status = child.try_wait().unwrap();
            _ = (child.kill(), child.wait());
            status
        };
        let statuses: Vec<_> = children.into_iter().map(stop).collect();
        assert!(statuses.iter().all(Option::is_none), "{batch:?}: {statuses:?}");
    }
}

#[rstest]
#[ignore = "needs the targets' compilers"]
fn other_compilers_see_an_altered_program_fail(
    #[values(GCC_O2, C89, RUSTC, JAVA, NODE, DUKTAPE, PYTHON, LUA, WABT, OCAML)] tools: Toolchain,
) {
    let folder = TempDir::new().unwrap();
    tools.export_awkward(folder.path());
    let file = sources(&folder.path().join("out")).remove(0);
    let (text, (old, new)) = (
        fs::read_to_string(&file).unwrap(),
        if tools.target == "ocaml" { ("input 5", "input 7") } else { ("12", "13") },
    );
    // The first is in the program proper, and not in a name or a check.
    let place = text
        .match_indices(old)
        .map(|(place, _)| place)
        .find(|place| !text[..*place].ends_with('v'))
        .unwrap();
    fs::write(&file, format!("{}{new}{}", &text[..place], &text[place + old.len()..])).unwrap();
    assert!(!tools.programs(&folder.path().join("out"))[0].output().unwrap().status.success());
}

#[rstest]
#[case("c", "X := 9223372036854775807", None)]
#[case("c", "X := 9223372036854775807 + 1 - 1", Some("not known to fit"))]
#[case("c", "if false then X := 9223372036854775808 end", Some("not known to fit"))]
#[case("wat", "X := -9223372036854775808 % -1", Some("not known to fit"))]
#[case("rust", "while 4294967296 * 4294967296 = 0 do skip end", Some("not known to fit"))]
#[case("python", "X := 18446744073709551616", None)]
#[case("java", "X := 1 / 0", Some("stuck"))]
#[case("c", "while true do skip end", Some("keep the loop"))]
#[case("rust", "while true do X := 1 - X end", None)]
#[case("rust", "while true do X := X + 1 end", Some("not known to fit"))]
#[case("javascript", "while true do X := X + 1 end", None)]
#[case("javascript", "while true do X := X * X + 2 end", Some("fill the memory"))]
#[case("c89", "X := 2147483647", None)]
#[case("c89", "X := 2147483647 + 1", Some("not known to fit"))]
#[case("es5", "X := 4503599627370495", None)]
#[case("es5", "X := 4503599627370495 + 1", Some("not known to fit"))]
#[case("python", "X := -7 / 2", None)]
#[case("lua", "X := -7 / 2", Some("round a quotient"))]
#[case("ocaml", "4611686018427387903", None)]
#[case("ocaml", "4611686018427387903 + 1", Some("not known to fit"))]
#[case("ocaml", "if true then 1 else false", Some("no ML type"))]
fn only_what_a_target_must_get_right_is_exported(
    #[case] target: &str,
    #[case] program: &str,
    #[case] reason: Option<&str>,
) {
    let (folder, lang) =
        (TempDir::new().unwrap(), if target == "ocaml" { "miniml" } else { "imp" });
    juicio_in(&folder, &format!("corpus add - --lang {lang}"), program).exits(0);
    let ran =
        juicio_in(&folder, &format!("corpus export out --as {target} --dir juicio-corpus"), "");
    let errors = ran.exits(if reason.is_some() { 2 } else { 0 }).stderr;
    assert!(errors.contains(reason.unwrap_or_default()), "{errors}");
    assert_eq!(
        folder.path().join("out/diverges").exists(),
        reason.is_none() && program.starts_with("while")
    );
}

#[test]
fn as_many_programs_are_generated_as_are_asked_for() {
    let folder = TempDir::new().unwrap();
    let written = juicio_in(&folder, "corpus export out --as c --cases 40 --lang while --json", "")
        .exits(0)
        .json();
    assert_eq!(
        (written["files"].as_array().unwrap().len(), sources(&folder.path().join("out")).len()),
        (40, 40)
    );
}

const SMALL_LANGUAGE: &str = r#"version = 1
lang = "imp"
extension = "txt"
[syntax]
name = "v{0}"
init = "{0} = {1}; "
show = "; print {0}"
assign = "{0} = {1}"
seq = "{0}; {1}"
while = "while {0} do {1} end"
le = "{0} <= {1}"
add = "({0} + {1})"
div = "({0} / {1})"
"#;

/// A folder with `my.toml`, and a corpus of these programs.
fn workspace(profile: &str, programs: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("my.toml"), profile).unwrap();
    for (name, program) in programs {
        juicio_in(&folder, &format!("corpus add - --lang imp --name {name}"), program).exits(0);
    }
    folder
}

fn exported(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join("out").join(file)).unwrap()
}

#[test]
fn a_profile_gets_its_own_text_and_an_index_in_its_own_names() {
    let programs = [
        ("ends", "x := x + 2"),
        ("loops", "while x <= 1 do x := 0 end"),
        ("stops", "x := 1 / x"),
        ("product", "x := 2 * 3"),
        ("square", "x := x * x"),
    ];
    let folder = workspace(SMALL_LANGUAGE, &programs);
    let ran = juicio_in(&folder, "corpus export out --profile my.toml --dir juicio-corpus", "");
    assert_eq!(ran.exits(0).stderr, "note: left out 2 cases: it needs `mul`\n");
    assert_eq!(exported(&folder, "case_imp_ends.txt"), "vx = 0; vx = (vx + 2); print vx\n");
    let index: Value = serde_json::from_str(&exported(&folder, "index.json")).unwrap();
    let cases = json!([
        {"file": "case_imp_ends.txt", "name": "imp/ends.imp",
            "expected": {"outcome": "terminates", "state": {"vx": "2"}}},
        {"file": "diverges/case_imp_loops.txt", "name": "imp/loops.imp", "expected": {"outcome": "diverges"}},
        {"file": "stuck/case_imp_stops.txt", "name": "imp/stops.imp", "expected": {"outcome": "stuck"}},
    ]);
    assert_eq!(index["cases"], cases);
}

#[test]
#[ignore = "needs lua5.4"]
fn generated_programs_print_what_the_index_says() {
    let folder = TempDir::new().unwrap();
    juicio_in(&folder, "corpus export out --profile lua --cases 60", "").exits(0);
    let index: Value = serde_json::from_str(&exported(&folder, "index.json")).unwrap();
    let cases = index["cases"].as_array().unwrap();
    let ending = Vec::from_iter(cases.iter().filter(|case| case["expected"]["state"].is_object()));
    assert!(cases.len() == 60 && ending.len() > 30);
    for case in ending {
        let file = folder.path().join("out").join(case["file"].as_str().unwrap());
        let printed = Command::new("lua5.4").arg(file).output().unwrap().stdout;
        let expected = case["expected"]["state"].as_object().unwrap().values();
        assert!(expected.eq(String::from_utf8(printed).unwrap().lines()), "{case}");
    }
}

#[test]
fn a_users_profile_can_export_programs_that_check_themselves() {
    let export = r#"[export.syntax]
program = "{name}: {init}{body}{show}"
show = "; assert {0} is {expected}"
fail = "; abort"
"#;
    let programs = [("ends", "x := x + 2"), ("loops", "while x <= 1 do x := 0 end")];
    let folder = workspace(&format!("{SMALL_LANGUAGE}{export}"), &programs);
    juicio_in(&folder, "corpus export out --as my.toml --dir juicio-corpus", "").exits(0);
    assert_eq!(
        exported(&folder, "case_imp_ends.txt"),
        "case_imp_ends: vx = 0; vx = (vx + 2); assert vx is 2\n"
    );
    assert_eq!(
        exported(&folder, "diverges/case_imp_loops.txt"),
        "case_imp_loops: vx = 0; while vx <= 1 do vx = 0 end; abort\n"
    );
}

#[rstest]
#[case("", "has no [export] table")]
#[case("[export.syntax]\nshow = 'print {0}'", "lacks its hole {expected}")]
#[case("[export.syntax]\nfail = 'abort'", "lacks its hole {expected}")]
#[case("[export.syntax]\nshwo = ''", "did you mean `show`?")]
#[case("[export]\nshow = ''", "[export] has no key `show`")]
#[case("fail = 'abort'", "[syntax] has no key `fail`")]
fn an_export_that_would_check_nothing_is_refused(#[case] ending: &str, #[case] complaint: &str) {
    let folder = workspace(&format!("{SMALL_LANGUAGE}{ending}"), &[]);
    let errors = juicio_in(&folder, "corpus export out --as my.toml", "").exits(2).stderr;
    assert!(errors.contains(complaint), "{errors}");
}

#[test]
fn so_is_one_of_mini_ml() {
    let profile = "version = 1\nlang = 'miniml'\n[syntax]\nadd = '({0} + {1})'\n[export.syntax]\n";
    let folder = workspace(profile, &[]);
    let ran = juicio_in(&folder, "corpus export out --as my.toml", "");
    assert!(ran.exits(2).stderr.contains("needs the hole {expected}"));
}
