//! The trusted code stands by itself, and is as long as the docs say.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::imports::{Sources, imports, sources};
use super::{PAGE, faults, imports_with, language_and_part, languages};
use crate::support::ROOT;

/// `base`, `kernel`, or for a language's file its part of the plan.
fn part(file: &str) -> &str {
    language_and_part(file).map_or(file.split('/').next().unwrap(), |(_, part)| part)
}

/// Rules are about syntax trees, and have no use for the readers of programs.
fn is_a_reader(file: &str) -> bool {
    part(file) == "syntax"
        && ["/parser", "/dialect", "/reader"].iter().any(|name| file.contains(name))
}

fn keeps_to_trusted_code(file: &str, imported: &str) -> bool {
    let allowed: &[&str] = match part(file) {
        "base" => &["base"],
        "kernel" => &["base", "kernel"],
        "syntax" => &["base", "syntax"],
        "semantics" if is_a_reader(imported) => &[],
        "semantics" => &["base", "kernel", "syntax", "semantics"],
        _ => return true,
    };
    allowed.contains(&part(imported))
}

#[test]
fn trusted_code_imports_nothing_untrusted() {
    assert_eq!(faults(&imports(&sources()), keeps_to_trusted_code), [""; 0]);
}

#[test]
fn a_rule_that_imports_the_compiler_is_noticed() {
    let imports = imports_with("languages/imp/semantics/big_step.rs", "use crate::imp::compile;");
    assert_eq!(faults(&imports, keeps_to_trusted_code).len(), 1);
}

/// The kernel needs some search for certificates to be linked in, and this one finds none.
const NO_SEARCH: &str = "use kernel::arithmetic::*; impl Search for Untrusted {
    fn search(_: Question<'_>, _: &mut Effort) -> Result<Finding, Undecided> {
        Err(Undecided::TooLarge)
    }
}";

#[test]
fn only_a_semantics_says_what_it_is_to_diverge() {
    let says_so = |(file, text): (&String, &String)| {
        (text.contains("MayDiverge for") && !file.ends_with("tests.rs"))
            .then(|| part(file).to_owned())
    };
    let mut parts = Vec::from_iter(sources().iter().filter_map(says_so));
    parts.dedup();
    assert_eq!(parts, ["semantics"]);
}

/// What the compiler says of a crate that has only `base`, `kernel`, and each syntax and semantics.
fn check_alone(sources: &Sources) -> Result<(), String> {
    let (root, folder) = (Path::new(ROOT), Path::new(env!("CARGO_TARGET_TMPDIR")).join("trusted"));
    let write = |name: &str, text: &str| {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    };
    _ = fs::remove_dir_all(folder.join("src"));
    let is_kept = |file: &str| ["base", "kernel", "syntax", "semantics"].contains(&part(file));
    for (file, text) in sources.iter().filter(|(file, _)| is_kept(file)) {
        let beside_the_rules = format!("{ROOT:?}");
        write(
            &format!("src/{file}"),
            &text.replace("env!(\"CARGO_MANIFEST_DIR\")", &beside_the_rules),
        );
    }
    let module = |name| format!("pub mod {name} {{ pub mod syntax; pub mod semantics; }}\n");
    let modules: String = languages().iter().map(module).collect();
    let skeleton =
        "#![allow(warnings)] mod base; mod kernel; use base::InputError; use languages::*;";
    write("src/lib.rs", &format!("{skeleton} mod languages {{ {modules} }} {NO_SEARCH}"));
    let ours = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let dependencies = ours.split("\n[").find(|table| table.starts_with("dependencies]")).unwrap();
    let package = "[workspace]\n[package]\nname = \"trusted\"\nedition = \"2024\"";
    write("Cargo.toml", &format!("{package}\n[{dependencies}"));
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    let ran = cargo.args(["check", "--offline"]).current_dir(folder).output().unwrap();
    ran.status.success().then_some(()).ok_or(String::from_utf8_lossy(&ran.stderr).into_owned())
}

/// A method can be called with no import, so only the compiler can tell that none is.
#[test]
#[ignore = "compiles a second crate"]
fn trusted_code_compiles_alone() {
    let mut sources = sources();
    check_alone(&sources).unwrap_or_else(|errors| panic!("{errors}"));

    *sources.get_mut("languages/imp/semantics/big_step.rs").unwrap() +=
        "fn cheat() { let _ = crate::imp::syntax::Code::run; }";
    assert!(check_alone(&sources).unwrap_err().contains("`run`"));
}

#[test]
fn the_docs_give_the_size_of_the_trusted_code() {
    let sources = sources();
    let lines = |folder: String| {
        let files = sources.iter().filter(|(file, _)| file.starts_with(&folder));
        let hundreds = (files.map(|(_, text)| text.lines().count()).sum::<usize>() + 50) / 100;
        let thousands = if hundreds < 10 { String::new() } else { format!("{},", hundreds / 10) };
        format!(" `{folder}` | {thousands}{}00 |", hundreds % 10)
    };
    let of_languages = languages().into_iter().map(|name| format!("languages/{name}/semantics"));
    let rows = ["base", "kernel", "kernel/arithmetic", "kernel/simulation"]
        .map(str::to_owned)
        .into_iter()
        .chain(of_languages)
        .map(lines);
    let missing: Vec<_> = rows.filter(|row| !PAGE.contains(row)).collect();
    assert!(missing.is_empty(), "docs/architecture.md should say {missing:#?}");
}
