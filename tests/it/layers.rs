//! Imports point one way: down the layers that `docs/architecture.md` lists.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// The layer of each module, from rows such as ``| 2 | `src/kernel` | … |``.
fn layers() -> BTreeMap<String, u32> {
    let page = fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let row = |line: &str| {
        let (layer, rest) = line.strip_prefix("| ")?.split_once(" | `src/")?;
        Some((rest.split(['`', '.']).next()?.to_owned(), layer.parse().ok()?))
    };
    page.lines().filter_map(row).collect()
}

/// The Rust files at or under a path, but not the tests, which may use anything.
fn sources(path: PathBuf) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|name| name == "tests") {
        Vec::new()
    } else if path.is_dir() {
        fs::read_dir(path).unwrap().flat_map(|entry| sources(entry.unwrap().path())).collect()
    } else {
        Vec::from_iter(path.extension().is_some_and(|it| it == "rs").then_some(path))
    }
}

/// The first name of each path that starts with `crate::`, outside comments and tests.
fn imports(file: &Path) -> Vec<String> {
    let text = fs::read_to_string(file).unwrap();
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code: String = before_tests.lines().filter(|line| !line.trim().starts_with("//")).collect();
    code.split("crate::").skip(1).flat_map(first_names).collect()
}

/// `a` of `a::b`, and both `a` and `c` of `{a::b, c}`.
fn first_names(path: &str) -> Vec<String> {
    let paths = match path.strip_prefix('{') {
        Some(group) => group.split(';').next().unwrap().split(',').collect(),
        None => vec![path],
    };
    let is_in_name = |c: &char| c.is_alphanumeric() || *c == '_';
    paths.iter().map(|path| path.trim().chars().take_while(is_in_name).collect()).collect()
}

#[test]
fn a_module_imports_only_from_lower_layers() {
    let (layers, src) = (layers(), Path::new(ROOT).join("src"));
    let mut faults = Vec::new();
    for file in sources(src.clone()) {
        let name = file.strip_prefix(&src).unwrap().to_str().unwrap();
        let module = name.split(['/', '\\', '.']).next().unwrap();
        if ["lib", "main"].contains(&module) {
            continue;
        }
        let own = layers.get(module).unwrap_or_else(|| panic!("`{module}` is in no layer"));
        for import in imports(&file) {
            if import != module && layers.get(&import).is_some_and(|layer| layer >= own) {
                faults.push(format!("{name} imports `{import}`"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
