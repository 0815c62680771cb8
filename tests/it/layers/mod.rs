//! The code is laid out as `docs/architecture.md` says.

mod imports;
mod trusted;

use std::collections::BTreeSet;
use std::path::Path;

use imports::{Imports, imports, sources};
use rstest::rstest;

use crate::support::ROOT;

const PAGE: &str = include_str!("../../../docs/architecture.md");

/// The language of a file, and the part of the plan that it is in, such as `syntax`.
fn language_and_part(file: &str) -> Option<(&str, &str)> {
    let (language, rest) = file.strip_prefix("languages/")?.split_once('/')?;
    (language != "interface").then(|| (language, rest.split(['/', '.']).next().unwrap()))
}

fn languages() -> BTreeSet<String> {
    sources().keys().filter_map(|file| Some(language_and_part(file)?.0.to_owned())).collect()
}

/// The imports of `src`, with a line added to one file.
fn imports_with(file: &str, line: &str) -> Imports {
    let mut sources = sources();
    *sources.get_mut(file).unwrap() += line;
    imports(&sources)
}

/// Each import that is not `allowed`.
fn faults(imports: &Imports, allowed: fn(&str, &str) -> bool) -> Vec<String> {
    let mut faults = Vec::new();
    for (file, imported) in imports {
        let wrong = imported.iter().filter(|other| !allowed(file, other));
        faults.extend(wrong.map(|other| format!("{file} imports {other}")));
    }
    faults
}

/// The layer of a file and its folder there, from a row such as ``| 2 | `src/kernel` | … |``.
fn layer(file: &str) -> (u32, &'static str) {
    let row = |line: &'static str| {
        let (layer, rest) = line.strip_prefix("| ")?.split_once(" | `src/")?;
        Some((layer.parse().ok()?, rest.split('`').next()?))
    };
    let rows = PAGE.lines().filter_map(row).filter(|(_, folder)| file.starts_with(folder));
    rows.max_by_key(|(_, folder)| folder.len()).unwrap_or_else(|| panic!("{file} is in no layer"))
}

fn points_down(file: &str, imported: &str) -> bool {
    layer(file) == layer(imported) || layer(imported).0 < layer(file).0
}

/// Some files that import each other in a circle, if any do.
fn circle(imports: &Imports) -> Option<Vec<&str>> {
    let mut left: BTreeSet<&str> = imports.keys().map(String::as_str).collect();
    let next = |file: &str, left: &BTreeSet<&str>| {
        imports[file].iter().map(String::as_str).find(|other| left.contains(other))
    };
    while let Some(leaf) = left.iter().copied().find(|file| next(file, &left).is_none()) {
        left.remove(leaf);
    }
    // Each file that is left imports another, so a walk among them must come round.
    let mut walk = vec![*left.first()?];
    loop {
        let file = next(walk[walk.len() - 1], &left)?;
        match walk.iter().position(|earlier| *earlier == file) {
            Some(start) => return Some(walk.split_off(start)),
            None => walk.push(file),
        }
    }
}

#[test]
fn a_folder_imports_only_from_lower_layers() {
    assert_eq!(faults(&imports(&sources()), points_down), [""; 0]);
}

#[test]
fn no_files_import_each_other() {
    assert_eq!(circle(&imports(&sources())), None);
}

#[rstest]
#[case::through_a_reexport("use crate::imp::Com;")]
#[case::in_a_group("use crate::{base::Budget, imp::{self, compile as translate}};")]
#[case::in_an_expression("fn f() { crate::imp::parse(\"\"); }")]
#[case::through_a_module("use crate::imp; fn f() { imp::parse(\"\"); }")]
fn an_import_that_points_up_is_noticed(#[case] line: &str) {
    let faults = faults(&imports_with("base/num.rs", line), points_down);
    assert!(
        matches!(&faults[..], [only] if only.starts_with("base/num.rs imports languages/imp/"))
    );
}

#[test]
fn a_circle_inside_a_folder_is_noticed() {
    let imports = imports_with("oracle/plan.rs", "use super::Campaign;");
    assert!(circle(&imports).unwrap().contains(&"oracle/plan.rs"));
}

#[test]
fn every_language_follows_the_plan() {
    let in_the_plan = |part: &str| PAGE.contains(&format!("\n| `{part}"));
    for file in sources().keys() {
        assert!(
            language_and_part(file)
                .is_none_or(|(_, part)| in_the_plan(part) || ["am", "il"].contains(&part)),
            "{file}"
        );
    }
    for language in languages() {
        let folder = Path::new(ROOT).join("src/languages").join(&language);
        assert!(folder.join("syntax").is_dir() && folder.join("semantics").is_dir(), "{language}");
    }
}
